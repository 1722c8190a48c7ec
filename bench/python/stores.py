"""The data sets, and each store's file of one."""

import contextlib
import os
import sqlite3
import subprocess
from collections.abc import Iterator
from pathlib import Path

import cdblib
import lmdb

Records = dict[bytes, bytes]

SELECT = "select value from records where key = ?"


def data_sets() -> Iterator[tuple[str, Records]]:
    words = Path(os.environ.get("WORDS", "/usr/share/dict/american-english-insane")).read_bytes()
    yield "words", {word: b"%d" % line for line, word in enumerate(words.splitlines(), 1)}
    if "PACKAGES" in os.environ:
        packages = Path(os.environ["PACKAGES"]).read_bytes()
    else:
        packages = subprocess.check_output(["apt-cache", "dumpavail"])
    yield "Debian", {it.split(maxsplit=2)[1]: it for it in packages.strip().split(b"\n\n")}


def build_cdb(path: Path, records: Records) -> None:
    with path.open("wb") as file, cdblib.Writer(file) as writer:
        for key, value in records.items():
            writer.put(key, value)


def build_lmdb(path: Path, records: Records) -> None:
    with lmdb.open(str(path), map_size=1 << 32) as store, store.begin(write=True) as transaction:
        transaction.cursor().putmulti(records.items())


def build_sqlite(path: Path, records: Records, page_size: int = 4096) -> None:
    with contextlib.closing(sqlite3.connect(path)) as database, database:
        database.execute(f"pragma page_size = {page_size}")
        database.execute("create table records (key blob primary key, value blob) without rowid")
        database.executemany("insert into records values (?, ?)", records.items())
