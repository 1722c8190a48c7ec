"""A data set beside SlateDB on one S3 server, and beside a single hash file on a disk."""

import asyncio
import multiprocessing
import sys
import tempfile
import time
from collections.abc import Callable, Coroutine, Iterator
from concurrent.futures import ProcessPoolExecutor
from functools import partial
from pathlib import Path
from typing import Any

import numpy
import pyarrow
from slatedb import uniffi as slatedb

import linprobe
import s3
from timing import least_seconds

RECORDS = 10_000_000
CHANGED = RECORDS // 1000
UPDATES = 200
# The deltas are near their largest here, a few updates before the base is rewritten.
READ_AFTER = 95
LOOKUPS = 3000
URL = "s3://bench/linprobe"


def binary(rows: Any) -> Any:
    kind = pyarrow.binary(rows.nbytes // len(rows))
    column = pyarrow.FixedSizeBinaryArray.from_buffers(
        kind, len(rows), [None, pyarrow.py_buffer(rows)]
    )
    return column.cast(pyarrow.large_binary())


def keys_of(numbers: Any) -> Any:
    """Keys of 16 bytes, in no order."""
    odd = numpy.array([0x9E3779B97F4A7C15, 0xD1342543DE82EF95], "u8")
    return binary(numbers.astype("u8")[:, None] * odd)


def records(numbers: Any, random: numpy.random.Generator) -> Any:
    values = numpy.frombuffer(random.bytes(100 * len(numbers)), "u1").reshape(-1, 100)
    return pyarrow.table({"key": keys_of(numbers), "value": binary(values)})


def updates() -> Iterator[Any]:
    random = numpy.random.default_rng(1)
    for _ in range(UPDATES):
        yield records(random.choice(RECORDS, CHANGED, replace=False), random)


def some_keys(seed: int, count: int = LOOKUPS, absent: bool = False) -> list[bytes]:
    numbers = numpy.random.default_rng(seed).integers(RECORDS, size=count)
    return list(keys_of(numbers + absent * RECORDS).to_pylist())


def own_memory() -> int:
    """The resident bytes that are not pages of files."""
    return 1024 * int(Path("/proc/self/status").read_text().partition("RssAnon:")[2].split()[0])


def run(work: Callable[[], Coroutine[Any, Any, Any]]) -> Any:
    async def in_loop() -> Any:
        return await work()

    return LOOP.run_until_complete(in_loop())


class Linprobe:
    name = "linprobe"

    def build(self, table: Any) -> None:
        linprobe.dataset.build(URL, table, key="key", value="value")

    def update(self, table: Any) -> None:
        linprobe.dataset.update(URL, table)

    def settle(self) -> None:
        """A write has no work left when it returns."""

    @staticmethod
    def reader(cached: bool) -> Callable[[bytes], object]:
        return (linprobe.Dataset(URL) if cached else linprobe.Dataset(URL, cache_size=0)).get


class SlateDb:
    """With its default settings, but without its write-ahead log, which would double its writes."""

    name = "SlateDB"

    def __init__(self, relay: s3.Relay) -> None:
        self.relay = relay

    def build(self, table: Any) -> None:
        builder = slatedb.DbBuilder("slatedb", slatedb.ObjectStore.resolve("s3://bench"))
        settings = slatedb.Settings.default()
        settings.set("wal_enabled", "false")
        builder.with_settings(settings)
        self.database = run(builder.build)
        for batch in table.to_batches(100_000):
            self.write(batch)
        self.flush()

    def write(self, table: Any) -> None:
        batch = slatedb.WriteBatch()
        for key, value in zip(*table.to_pydict().values(), strict=True):
            batch.put(key, value)
        run(partial(self.database.write, batch))

    def flush(self) -> None:
        options = slatedb.FlushOptions(flush_type=slatedb.FlushType.MEM_TABLE)
        run(partial(self.database.flush_with_options, options))

    def update(self, table: Any) -> None:
        self.write(table)
        self.flush()

    def settle(self) -> None:
        """Waits until its compactions have stopped."""
        before = -1e9
        while self.relay.counts.uploaded > before + 1e5:
            before = self.relay.counts.uploaded
            time.sleep(12)

    @staticmethod
    def reader(cached: bool) -> Callable[[bytes], object]:
        builder = slatedb.DbReaderBuilder("slatedb", slatedb.ObjectStore.resolve("s3://bench"))
        builder.with_reader_mode(slatedb.ReaderMode.FOLLOW_LATEST())
        if not cached:
            builder.with_db_cache_disabled()
        reader = run(builder.build)
        return lambda key: run(partial(reader.get, key))


Store = Linprobe | SlateDb
LOOP = asyncio.new_event_loop()


def read(kind: type[Store], server_port: int) -> dict[str, str]:
    """Runs in a new process, with its own relay, so that the writer's requests do not count."""
    relay = s3.Relay(server_port)
    s3.use(relay.port)
    first, hits, misses = some_keys(2), some_keys(3), some_keys(4, absent=True)

    def requests(get: Callable[[bytes], object], keys: list[bytes]) -> str:
        relay.take()
        assert all((get(key) is None) == (keys is misses) for key in keys)
        return f"{relay.take().requests / len(keys):.3f}"

    before, relay.delay = own_memory(), 0.05
    get = kind.reader(cached=True)
    assert get(some_keys(5)[0])
    figures, relay.delay = {"Round trips to the first answer": f"{relay.take().round_trips}"}, 0
    figures["Requests for each of the next 100 hits"] = requests(get, first[:100])
    requests(get, first)
    figures["Requests for a hit after that"] = requests(get, hits)
    figures["Requests for a miss"] = requests(get, misses)
    figures["The reader's memory, with its cache"] = f"{(own_memory() - before) / 1e6:.1f} MB"
    return figures


def memory_without_cache() -> int:
    keys, before = some_keys(2), own_memory()
    get = Linprobe.reader(cached=False)
    assert all(map(get, keys))
    return own_memory() - before


def in_new_process(work: Callable[..., Any], *arguments: object) -> Any:
    with ProcessPoolExecutor(1, multiprocessing.get_context("spawn")) as process:
        return process.submit(work, *arguments).result()


def measure(store: Store, relay: s3.Relay, table: Any) -> dict[str, str]:
    relay.take()
    store.build(table)
    store.settle()
    figures = {"Bytes written by the build": f"{relay.take().uploaded / 1e6:,.0f} MB"}
    for done, changes in enumerate(updates(), 1):
        store.update(changes)
        if done == 1:
            figures["Bytes written by the first update"] = f"{relay.counts.uploaded / 1e6:.2f} MB"
        if done == READ_AFTER:
            store.settle()
            reads = in_new_process(read, type(store), relay.server_port)
            if isinstance(store, Linprobe):
                stats, memory = linprobe.dataset.stats(URL), in_new_process(memory_without_cache)
                print(
                    f"After {done} updates: {stats.deltas} deltas, {stats.filter_bytes:,} bytes",
                    f"of filters, and {memory / 1e6:.1f} MB for a reader without a cache\n",
                )
    store.settle()
    average = relay.take().uploaded / UPDATES / 1e6
    return {**figures, f"The same, averaged over {UPDATES} updates": f"{average:.2f} MB", **reads}


def time_update(where: str, table: Any) -> None:
    changes = updates()
    seconds = least_seconds(
        {
            "build": lambda: linprobe.dataset.build(where, table, key="key", value="value"),
            "update": lambda: linprobe.dataset.update(where, next(changes)),
        },
        rounds=2,
    )
    build, update = seconds.values()
    print(
        f"{where}: a build takes {build:.2f} s, and an update {update:.3f} s ({update / build:.1%})"
    )


def compare_local_hits(folder: Path, table: Any) -> None:
    linprobe.build(folder / "file", table)
    linprobe.dataset.build(folder / "set", table, key="key", value="value")
    for _, changes in zip(range(8), updates(), strict=False):
        linprobe.dataset.update(folder / "set", changes, no_compact=True)
    keys = some_keys(2, 300_000)
    print("\n| Local hits | One file | 8 deltas | Ratio |\n|---|---:|---:|---:|")
    for mmap in [False, True]:
        both = (
            linprobe.HashFile(folder / "file", mmap=mmap),
            linprobe.Dataset(folder / "set", mmap=mmap),
        )
        calls: dict[str, Callable[[Any], object]] = {
            "get": lambda store: list(map(store.get, keys)),
            "get_many": lambda store: store.get_many(keys),
        }
        for name, call in calls.items():
            works = {"file": partial(call, both[0]), "set": partial(call, both[1])}
            one, layered = (1e9 * it / len(keys) for it in least_seconds(works, 5).values())
            label = f"`{name}`" + mmap * ", `mmap=True`"
            print(f"| {label} | {one:.0f} ns | {layered:.0f} ns | {layered / one:.2f} |")


def on_a_disk(table: Any) -> None:
    with tempfile.TemporaryDirectory(dir="target") as folder:
        time_update(f"{folder}/timed", table)
        compare_local_hits(Path(folder), table)


def on_s3(table: Any) -> None:
    with tempfile.TemporaryDirectory(dir="target") as folder, s3.seaweedfs(Path(folder)) as port:
        time_update("s3://bench/timed", table)
        relay = s3.Relay(port)
        s3.use(relay.port)
        ours, theirs = (measure(store, relay, table) for store in (Linprobe(), SlateDb(relay)))
        print("| | linprobe | SlateDB |\n|---|---:|---:|")
        for name, figure in ours.items():
            print(f"| {name} | {figure} | {theirs[name]} |")


def main() -> None:
    table = records(numpy.arange(RECORDS), numpy.random.default_rng(0))
    parts = {"disk": on_a_disk, "s3": on_s3}
    for name in sys.argv[1:] or parts:
        parts[name](table)


if __name__ == "__main__":
    main()
