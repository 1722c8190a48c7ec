"""The package beside lmdb, sqlite3 and pure-cdb, the command, and a loop in Rust."""

import random
import sqlite3
import subprocess
import tempfile
from collections.abc import Callable
from functools import partial
from pathlib import Path

import cdblib
import lmdb
import numpy
import pyarrow

import linprobe
import stores
from timing import least_seconds

LOOKUPS = 200_000


def compare_lookups(folder: Path, records: stores.Records) -> None:
    linprobe.build(folder / "lp", records)
    stores.build_cdb(folder / "cdb", records)
    stores.build_lmdb(folder / "lmdb", records)
    stores.build_sqlite(folder / "sqlite", records)
    mapped, safe = (linprobe.HashFile(folder / "lp", mmap=mmap) for mmap in [True, False])
    transaction = lmdb.open(str(folder / "lmdb"), readonly=True).begin()
    cursor = sqlite3.connect(f"file:{folder}/sqlite?immutable=1", uri=True).cursor()

    keys = random.Random(1957).choices(list(records), k=LOOKUPS)

    def each(get: Callable[[bytes], object]) -> Callable[[], object]:
        return lambda: [get(key) for key in keys]

    works: dict[str, Callable[[], object]] = {
        "lmdb": each(transaction.get),
        "lmdb, `getmulti`": lambda: [value for _, value in transaction.cursor().getmulti(keys)],
        "sqlite3": lambda: [cursor.execute(stores.SELECT, (key,)).fetchone()[0] for key in keys],
        "pure-cdb": each(cdblib.Reader.from_file_path(str(folder / "cdb")).get),
        "linprobe, `mmap=True`": each(mapped.get),
        "linprobe, `mmap=True`, `get_many`": partial(mapped.get_many, keys),
        "linprobe": each(safe.get),
        "linprobe, `get_many`": partial(safe.get_many, keys),
    }
    expected = [records[key] for key in keys]
    for name, work in works.items():
        assert work() == expected, name
    seconds = least_seconds(works)
    print("| Store | A hit | Over lmdb's |\n|---|---:|---:|")
    for name, taken in seconds.items():
        print(f"| {name} | {1e9 * taken / LOOKUPS:.0f} ns | {taken / seconds['lmdb']:.2f} |")


def compare_builds(folder: Path, records: stores.Records) -> None:
    """The command reads cdb text, which is its quickest input."""
    table = pyarrow.table({"key": list(records), "value": list(records.values())})
    rows = (b"+%d,%d:%s->%s\n" % (len(k), len(v), k, v) for k, v in records.items())
    (folder / "text").write_bytes(b"".join(rows) + b"\n")
    command = ["target/release/linprobe", "file", "build", f"{folder}/a", f"{folder}/text"]
    seconds = least_seconds(
        {
            "the command": partial(subprocess.check_output, command),
            "Arrow": partial(linprobe.build, folder / "b", table),
            "a dict": partial(linprobe.build, folder / "c", records),
        }
    )
    print("\n| Build from | Time | Over the command's |\n|---|---:|---:|")
    for name, taken in seconds.items():
        print(f"| {name} | {1e3 * taken:.0f} ms | {taken / seconds['the command']:.2f} |")


def compare_sf() -> None:
    """The Rust side builds the command too."""
    printed = subprocess.check_output(["scripts/bench", "command", "sf"], text=True)
    rust = float(printed.splitlines()[-1].split()[0])
    law = linprobe.Model(bucket_size=20, buckets=500, keys=9000).distribution("displacement-fcfs")
    points = numpy.arange(1_000_000) % 400
    own = 1e3 * least_seconds({"sf": lambda: law.sf(points)}, rounds=20)["sf"]
    print(f"sf on a million points: {own:.2f} ms, or {own / rust:.2f} of the Rust loop's time")


def main() -> None:
    compare_sf()
    for name, records in stores.data_sets():
        print(f"\n{name}: {len(records):,} records\n")
        with tempfile.TemporaryDirectory(dir="target") as folder:
            compare_lookups(Path(folder), records)
            compare_builds(Path(folder), records)


if __name__ == "__main__":
    main()
