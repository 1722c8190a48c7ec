"""Builds and merges hash files."""

import os
from collections.abc import Iterable, Mapping, Sequence
from typing import Any, Protocol, TypeAlias

from . import _native
from ._answers import FileStats
from ._hash_file import Bytes
from ._keywords import Number, keywords
from ._locations import PathOrUrl, header_pairs, location


class ArrowStream(Protocol):
    def __arrow_c_stream__(self, requested_schema: Any = None) -> object: ...


class HasItems(Protocol):
    def items(self) -> Iterable[tuple[Bytes, Bytes]]: ...


Records: TypeAlias = HasItems | Iterable[Sequence[Bytes]] | ArrowStream


def build(
    out: PathOrUrl,
    records: Records,
    *,
    key_column: str | int | None = None,
    value_column: str | int | None = None,
    duplicates: str | None = None,
    compress: str | None = None,
    memory: Number | None = None,
    read_size: Number | None = None,
    page_size: Number | None = None,
    hit: str | Iterable[str] | None = None,
    seed: Number | None = None,
    min_records: Number | None = None,
    allow_empty: bool = False,
    force: bool = False,
    endpoint: str | None = None,
    instance_credentials: bool = False,
    headers: Mapping[str, str] | None = None,
    requests: Number | None = None,
    timeout: Number | None = None,
) -> FileStats:
    """Writes a hash file at a path or an s3:// URL. If an error is raised, the old file is kept.

    `records` is a mapping, or an iterable of (key, value) pairs, of `bytes` or `str`. It can also
    be a table with Arrow's stream interface, such as one from PyArrow, pandas, Polars or DuckDB,
    which is read one batch at a time.

    key_column, value_column: a table's columns, by name or by number from 1. They are needed if
        it has more than two.
    duplicates: what to do if a key is repeated: "error" (the default), or keep the "first", the
        "last" or "all" of its values.
    compress: "zstd", or "zstd:LEVEL" with a level from 1 to 22, to compress each value.
    memory: the memory limit for sorting, "256MiB" by default.
    read_size: how much a lookup reads at once. By default it is chosen from the records.
    page_size: the size of one bucket of the table, 4096 by default.
    hit: limits on the reads needed to find a key, "mean<=1.03" by default.
    seed: the first seed to try for the hash function.
    min_records: raise `ValueError`, and keep the old file, if the new one would have fewer records.
    allow_empty: replace an existing file even if there are no records.
    force: replace `out` even if it is not a hash file.
    endpoint, instance_credentials, headers, requests, timeout: for URLs; see `HashFile`.

    >>> linprobe.build("squares.lp", ((str(n), str(n * n)) for n in range(1000))).records
    1000
    """
    settings = keywords(
        locals(), "out", "records", "key_column", "value_column", "allow_empty", "headers"
    )
    columns = [key_column, value_column]
    source: object = records
    # A pandas Series has Arrow's interface, but for its values alone.
    is_table = hasattr(type(records), "__arrow_c_stream__") and not _is_series(records)
    if not is_table and columns != [None, None]:
        raise TypeError(f"a {type(records).__name__} has no columns to choose from")
    if not is_table and hasattr(records, "items"):
        source = records.items()
    reply = _native.build(
        location(out),
        settings,
        header_pairs(headers),
        allow_empty,
        source,
        columns if is_table else None,
    )
    return FileStats(reply, "")


def _is_series(records: object) -> bool:
    return hasattr(records, "items") and getattr(records, "ndim", None) == 1


def merge(
    out: PathOrUrl,
    inputs: Iterable[PathOrUrl],
    *,
    remove: Iterable[Bytes] | None = None,
    duplicates: str | None = None,
    compress: str | None = None,
    memory: Number | None = None,
    read_size: Number | None = None,
    page_size: Number | None = None,
    hit: str | Iterable[str] | None = None,
    seed: Number | None = None,
    min_records: Number | None = None,
    force: bool = False,
    endpoint: str | None = None,
    instance_credentials: bool = False,
    headers: Mapping[str, str] | None = None,
    requests: Number | None = None,
    timeout: Number | None = None,
) -> FileStats:
    """Writes the records of several hash files as one, and leaves out the keys in `remove`.

    To update a file, give it both as `out` and as an input. If another writer replaces it during
    the merge, `ReplacedError` is raised and nothing is changed. If `out` is not an input, its old
    records are lost, and a `Note` warning says how many.

    With `duplicates="last"`, a later input's value replaces an earlier one's. By default, values
    are compressed as in the first input. The other keywords are those of `build`.

    >>> _ = linprobe.build("news.lp", {"two": "II", "three": "III"})
    >>> _ = linprobe.merge("digits.lp", ["digits.lp", "news.lp"], duplicates="last")
    >>> linprobe.HashFile("digits.lp").get_many(["one", "two", "three"])
    [b'1', b'II', b'III']
    """
    settings = keywords(locals(), "out", "inputs", "remove", "headers")
    if isinstance(inputs, str | bytes | os.PathLike):
        raise TypeError(f"inputs must be an iterable of files, not one {type(inputs).__name__}")
    files = [location(file) for file in inputs]
    if not files:
        raise ValueError("inputs is empty, but must have at least one file")
    reply = _native.merge(location(out), settings, header_pairs(headers), files, remove)
    return FileStats(reply, "")
