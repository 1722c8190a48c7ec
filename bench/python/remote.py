"""Lookups through range requests to a server on loopback, which waits 30 ms before each reply."""

import http.client
import multiprocessing
import random
import struct
import tempfile
import threading
import time
from collections.abc import Callable, Iterator
from concurrent.futures import ThreadPoolExecutor
from multiprocessing.connection import Connection
from pathlib import Path
from typing import Any
from urllib.parse import urlsplit

import apsw
import cdblib

import linprobe
import stores
from range_server import serving

LATENCY = 0.03
LOOKUPS = 3000
UNDER_WAY = 32

GetMany = Callable[[list[bytes]], list[bytes | None]]


def serve(folder: Path, parent: Connection) -> None:
    """Answers each message with the requests and the bytes since the last."""
    lengths: list[int] = []

    def count_and_wait(length: int) -> None:
        lengths.append(length)
        time.sleep(LATENCY)

    with serving(folder, count_and_wait) as url:
        parent.send(url)
        while parent.recv():
            parent.send((len(lengths), sum(lengths)))
            lengths.clear()


class Ranges:
    """One connection to a file. It keeps the first `header` bytes, and nothing else."""

    def __init__(self, url: str, header: int) -> None:
        parts = urlsplit(url)
        self.path, self.connection = parts.path, http.client.HTTPConnection(parts.netloc)
        self.header = b""
        self.header = self.read(0, header)

    def read(self, offset: int, length: int) -> bytes:
        if offset + length <= len(self.header):
            return self.header[offset : offset + length]
        asked = f"bytes={offset}-{offset + length - 1}"
        self.connection.request("GET", self.path, headers={"Range": asked})
        reply = self.connection.getresponse()
        self.size = int(reply.headers["Content-Range"].partition("/")[2])
        return reply.read()


class Cdb:
    """In as few requests as the format allows: 4 KiB of slots, and then 4 KiB of the record."""

    def __init__(self, url: str) -> None:
        self.file = Ranges(url, 2048)

    def slots(self, hashed: int) -> Iterator[tuple[int, int]]:
        table, count = struct.unpack("<II", self.file.read(hashed % 256 * 8, 8))
        slot = (hashed >> 8) % count
        while True:
            some = min(512, count - slot)
            yield from struct.iter_unpack("<II", self.file.read(table + 8 * slot, 8 * some))
            slot = (slot + some) % count

    def get(self, key: bytes) -> bytes | None:
        hashed = cdblib.djb_hash(key)
        for stored, offset in self.slots(hashed):
            if offset == 0:
                break
            if stored == hashed:
                record = self.file.read(offset, 4096)
                key_length, value_length = struct.unpack_from("<II", record)
                end = 8 + key_length + value_length
                if end > len(record):
                    record += self.file.read(offset + len(record), end - len(record))
                if record[8 : 8 + key_length] == key:
                    return record[8 + key_length : end]
        return None


class SqliteFile:
    """What SQLite asks of a file that never changes."""

    def __init__(self, file: Ranges) -> None:
        self.xRead: Callable[[int, int], bytes] = lambda length, offset: file.read(offset, length)
        self.xFileSize = lambda: file.size

    def __getattr__(self, name: str) -> Callable[..., bool]:
        return lambda *_: False


class Sqlite:
    """SQLite itself, which forgets its pages after each lookup. Its first page is kept."""

    def __init__(self, url: str) -> None:
        file = SqliteFile(Ranges(url, int(url.rpartition("-")[2])))
        self.system = type("System", (apsw.VFS,), {"xOpen": lambda *_: file})(str(id(self)), "")
        flags = apsw.SQLITE_OPEN_READONLY | apsw.SQLITE_OPEN_URI
        self.database = apsw.Connection("file:remote?immutable=1", flags, str(id(self)))

    def get(self, key: bytes) -> bytes | None:
        rows: Any = self.database.execute(stores.SELECT, (key,)).fetchall()
        self.database.release_memory()
        return rows[0][0] if rows else None


def in_threads(kind: type[Cdb | Sqlite], url: str) -> GetMany:
    readers, own = [kind(url) for _ in range(UNDER_WAY)], threading.local()
    pool = ThreadPoolExecutor(UNDER_WAY, initializer=lambda: setattr(own, "reader", readers.pop()))
    return lambda keys: list(pool.map(lambda key: own.reader.get(key), keys))


def files(folder: Path, url: str, records: stores.Records) -> Iterator[tuple[str, str, GetMany]]:
    for name, compress in [("linprobe", "none"), ("linprobe, zstd", "zstd")]:
        linprobe.build(folder / compress, records, compress=compress)
        yield name, compress, linprobe.HashFile(f"{url}/{compress}", cache_size=0).get_many
    stores.build_cdb(folder / "cdb", records)
    yield "cdb", "cdb", in_threads(Cdb, f"{url}/cdb")
    for size in [4096, 65536]:
        stores.build_sqlite(folder / (file := f"sqlite-{size}"), records, size)
        yield f"SQLite, pages of {size >> 10} KiB", file, in_threads(Sqlite, f"{url}/{file}")


def compare(folder: Path, records: stores.Records) -> None:
    server, its_end = multiprocessing.Pipe()
    multiprocessing.get_context("spawn").Process(target=serve, args=(folder, its_end)).start()
    url, hits = server.recv(), random.Random(1957).sample(list(records), LOOKUPS)

    def served() -> tuple[int, int]:
        server.send(True)
        requests, length = server.recv()
        return requests, length

    print("| Store | File | Requests a hit | A miss | Bytes a hit | Hits a second |")
    print("|---|---:|---:|---:|---:|---:|")
    try:
        for name, file, get_many in files(folder, url, records):
            served()
            start = time.perf_counter()
            values = get_many(hits)
            seconds, (requests, length) = time.perf_counter() - start, served()
            assert values == [records[key] for key in hits]
            assert not any(get_many([key + b"#" for key in hits]))
            print(
                f"| {name} | {(folder / file).stat().st_size / 1e6:.1f} MB",
                f"| {requests / LOOKUPS:.3f} | {served()[0] / LOOKUPS:.3f}",
                f"| {length / LOOKUPS / 1024:.0f} KiB | {LOOKUPS / seconds:.0f} |",
            )
    finally:
        server.send(False)


def main() -> None:
    for name, records in stores.data_sets():
        print(f"\n{name}: {len(records):,} records\n")
        with tempfile.TemporaryDirectory(dir="target") as folder:
            compare(Path(folder), records)


if __name__ == "__main__":
    main()
