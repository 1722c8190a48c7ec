"""Typed rows beside lmdb with msgpack, SQLite, DuckDB and Lance, each with its index."""

import sqlite3
import tempfile
from collections.abc import Callable, Iterator
from functools import partial
from itertools import islice
from pathlib import Path
from typing import Any, Protocol

import duckdb
import lance
import lmdb
import msgpack
import numpy
import pyarrow

import linprobe
from timing import least_seconds

ROWS = 10_000_000
BATCH = 100_000
WIDTH = 64
ROUNDS = 5
EMBEDDING = pyarrow.list_(pyarrow.float32(), WIDTH)
VALUES = pyarrow.schema(
    {
        "age": pyarrow.int32(),
        "score": pyarrow.float64(),
        "active": pyarrow.bool_(),
        "name": pyarrow.string(),
        "items": pyarrow.list_(pyarrow.int64()),
        "embedding": EMBEDDING,
    }
)


def ids(numbers: Any) -> Any:
    """Distinct numbers of 40 bits, in no order."""
    return numbers * 0x9E3779B97F % 2**40


def batches() -> Iterator[Any]:
    random = numpy.random.default_rng(0)
    for start in range(0, ROWS, BATCH):
        ends = numpy.append(0, random.integers(6, size=BATCH).cumsum()).astype("i4")
        columns = [
            random.integers(100, size=BATCH, dtype="i4"),
            random.random(BATCH),
            random.random(BATCH) < 0.5,
            pyarrow.array(random.integers(10**15, size=BATCH)).cast("string"),
            pyarrow.ListArray.from_arrays(ends, random.integers(10**6, size=ends[-1])),
            pyarrow.FixedSizeListArray.from_arrays(random.random(BATCH * WIDTH, "f4"), WIDTH),
        ]
        values = pyarrow.record_batch(columns, VALUES)
        yield values.add_column(0, "id", ids(numpy.arange(start, start + BATCH)))


def packed_rows(table: Any) -> Iterator[tuple[Any, ...]]:
    """In the order of their keys, as trees like them, and with the embedding as raw bytes."""
    for batch in table.sort_by("id").to_batches(BATCH):
        embeddings = batch["embedding"].flatten().to_numpy().view(f"V{4 * WIDTH}").tolist()
        yield from zip(
            *batch.drop_columns("embedding").to_pydict().values(), embeddings, strict=True
        )


def table_of(rows: list[Any]) -> Any:
    *columns, embeddings = zip(*rows, strict=True)
    floats = numpy.frombuffer(b"".join(embeddings), "f4")
    arrays = [pyarrow.array(it, kind) for it, kind in zip(columns, VALUES.types, strict=False)]
    return pyarrow.table(
        [*arrays, pyarrow.FixedSizeListArray.from_arrays(floats, WIDTH)], schema=VALUES
    )


def dict_of(row: Any) -> dict[str, Any]:
    age, score, active, name, items, raw = row
    embedding = memoryview(raw).cast("f").tolist()
    return dict(age=age, score=score, active=active, name=name, items=items, embedding=embedding)


class Store(Protocol):
    def many(self, keys: Any) -> Any:
        """An Arrow table, whose rows may be in any order."""

    def one(self, key: int) -> Any: ...


class Linprobe:
    def __init__(self, path: Path, mmap: bool) -> None:
        self.dataset = linprobe.Dataset(path, mmap=mmap)
        self.many, self.one = self.dataset.lookup, self.dataset.__getitem__


class Lmdb:
    def __init__(self, path: Path, table: Any) -> None:
        store = lmdb.open(str(path), map_size=1 << 36, readahead=False)
        with store.begin(write=True) as transaction:
            pairs = ((row[0].to_bytes(8), msgpack.packb(row[1:])) for row in packed_rows(table))
            transaction.cursor().putmulti(pairs, append=True)
        self.get = store.begin().get

    def many(self, keys: Any) -> Any:
        get, unpack = self.get, msgpack.unpackb
        return table_of([unpack(get(key)) for key in keys.astype(">i8").view("V8").tolist()])

    def one(self, key: int) -> Any:
        return dict_of(msgpack.unpackb(self.get(key.to_bytes(8))))


class Sqlite:
    SELECT = "select age, score, active, name, items, embedding from rows where id"

    def __init__(self, path: Path, table: Any) -> None:
        path.mkdir()
        self.database = sqlite3.connect(path / "rows")
        self.database.execute("pragma mmap_size = 1000000000000")
        self.database.execute("pragma locking_mode = exclusive")
        self.database.execute(
            f"create table rows (id integer primary key, {', '.join(VALUES.names)})"
        )
        rows = ((*row[:5], msgpack.packb(row[5]), row[6]) for row in packed_rows(table))
        with self.database:
            self.database.executemany("insert into rows values (?, ?, ?, ?, ?, ?, ?)", rows)

    def select(self, condition: str, values: list[int]) -> list[Any]:
        rows = self.database.execute(f"{self.SELECT} {condition}", values)
        return [
            (a, s, on == 1, name, msgpack.unpackb(items), raw)
            for a, s, on, name, items, raw in rows
        ]

    def many(self, keys: Any) -> Any:
        return table_of(self.select(f"in ({','.join('?' * len(keys))})", keys.tolist()))

    def one(self, key: int) -> Any:
        return dict_of(self.select("= ?", [key])[0])


class DuckDb:
    def __init__(self, path: Path, table: Any) -> None:
        path.mkdir()
        self.database = duckdb.connect(
            path / "rows", config={"autoinstall_known_extensions": False}
        )
        self.database.register("given", table)
        self.database.execute("create table rows as from given")
        self.database.execute("create unique index by_id on rows (id); checkpoint")

    def many(self, keys: Any) -> Any:
        query = f"select * exclude id from rows where id in ({','.join(map(str, keys))})"
        return pyarrow.table(self.database.sql(query))

    def one(self, key: int) -> Any:
        return self.many([key]).to_pylist()[0]


class Lance:
    def __init__(self, path: Path, table: Any) -> None:
        lance.write_dataset(table, path).create_scalar_index("id", "BTREE")
        self.dataset = lance.dataset(path)

    def many(self, keys: Any) -> Any:
        return self.dataset.to_table(VALUES.names, f"id in ({','.join(map(str, keys))})")

    def one(self, key: int) -> Any:
        return self.many([key]).to_pylist()[0]


def megabytes(folder: Path) -> float:
    return sum(it.stat().st_blocks * 512 for it in folder.rglob("*")) / 1e6


def compare_builds(folder: Path, table: Any) -> None:
    """The untyped records have as many bytes as the encoded rows."""
    build = partial(linprobe.dataset.build, folder / "typed", table, key="id")
    typed = least_seconds({"typed": build}, 1)["typed"]
    shard = linprobe.HashFile(next((folder / "typed").rglob("*.lp")))
    raw = round(numpy.mean([len(key + row) for key, row in islice(shard.items(), 10_000)])) - 8
    keys = table["id"].combine_chunks().view(pyarrow.binary(8))
    values = numpy.tile(
        numpy.frombuffer(numpy.random.default_rng(0).bytes(raw * BATCH), "u1"), ROWS // BATCH
    )
    column = pyarrow.FixedSizeBinaryArray.from_buffers(
        pyarrow.binary(raw), ROWS, [None, pyarrow.py_buffer(values)]
    )
    pairs = pyarrow.table({"key": keys, "value": column})
    with tempfile.TemporaryDirectory(dir=folder) as plain:
        build = partial(linprobe.dataset.build, plain, pairs, key="key", value="value")
        untyped = least_seconds({"untyped": build}, 1)["untyped"]
    print(f"A build takes {typed:.1f} s, or {typed / untyped:.2f} of the same bytes untyped")
    print(f"The Arrow data has {table.nbytes / 1e6:,.0f} MB\n")


def read_into_page_cache(folder: Path) -> None:
    for path in filter(Path.is_file, folder.rglob("*")):
        with path.open("rb") as file:
            while file.read(1 << 20):
                pass


def report(name: str, store: Store, table: Any, folder: Path) -> None:
    """Each round asks for new keys."""
    read_into_page_cache(folder)
    random = numpy.random.default_rng(1)
    numbers = random.choice(ROWS, 10_000, replace=False)
    expected = pyarrow.concat_tables(table.slice(it, 1) for it in numbers[:500]).select(
        VALUES.names
    )
    found = store.many(ids(numbers[:500])).cast(VALUES)
    assert found.sort_by("score").equals(expected.sort_by("score")), name
    assert store.one(int(ids(numbers[0]))) == expected.to_pylist()[0], name

    def many() -> None:
        assert len(store.many(next(keys))) == len(numbers)

    keys = iter([ids(random.choice(ROWS, len(numbers), replace=False)) for _ in range(ROUNDS)])
    batch = least_seconds({name: many}, ROUNDS)[name]
    singles = ids(
        random.choice(ROWS, (ROUNDS, 100 if isinstance(store, DuckDb | Lance) else 10_000))
    ).tolist()
    count = len(singles[0])
    one = least_seconds({name: lambda: all(map(store.one, singles.pop()))}, ROUNDS)[name] / count
    print(
        f"| {name} | {1e3 * batch:,.1f} ms | {1e6 * one:,.1f} µs | {megabytes(folder):,.0f} MB |",
        flush=True,
    )


def main() -> None:
    table = pyarrow.Table.from_batches(batches())
    with tempfile.TemporaryDirectory(dir="target") as name:
        folder = Path(name)
        compare_builds(folder, table)
        print("| Store | 10,000 keys | One row | Size |\n|---|---:|---:|---:|")
        for mmap in [False, True]:
            store = Linprobe(folder / "typed", mmap)
            report("linprobe" + mmap * ", `mmap=True`", store, table, folder)
    peers: dict[str, Callable[[Path, Any], Store]] = {
        "lmdb with msgpack": Lmdb,
        "SQLite": Sqlite,
        "DuckDB": DuckDb,
        "Lance": Lance,
    }
    for peer, kind in peers.items():
        with tempfile.TemporaryDirectory(dir="target") as name:
            built = kind(Path(name) / "store", table)
            report(peer, built, table, Path(name))


if __name__ == "__main__":
    main()
