"""Writing a hash file. The keywords are the long names of the command's flags."""

import os
from collections.abc import Iterable, Sequence
from typing import Any, Protocol, TypeAlias

from . import _native
from ._answers import FileStats
from ._flags import Place, flags, place
from ._hash_file import Bytes
from ._keywords import Number


class ArrowStream(Protocol):
    def __arrow_c_stream__(self, requested_schema: Any = None) -> object: ...


class HasItems(Protocol):
    def items(self) -> Iterable[tuple[Bytes, Bytes]]: ...


Records: TypeAlias = HasItems | Iterable[Sequence[Bytes]] | ArrowStream


def build(
    out: Place,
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
    allow_empty: bool = False,
    force: bool = False,
    endpoint: str | None = None,
    instance_credentials: bool = False,
    requests: Number | None = None,
    timeout: Number | None = None,
) -> FileStats:
    """Writes a hash file at a path or an s3:// URL. If anything raises, the old file stays.

    `records` is a mapping or an iterable of pairs, of bytes or `str`. Or it is a table with Arrow's
    stream interface, such as those of PyArrow, pandas, Polars and DuckDB, which is read a batch at
    a time. In a table of over two columns, choose them by name or by number from 1.

    >>> linprobe.build("squares.lp", ((str(n), str(n * n)) for n in range(1000))).records
    1000
    """
    settings = flags(
        duplicates=duplicates,
        compress=compress,
        memory=memory,
        read_size=read_size,
        page_size=page_size,
        hit=hit,
        seed=seed,
        force=force,
        endpoint=endpoint,
        instance_credentials=instance_credentials,
        requests=requests,
        timeout=timeout,
    )
    columns = [key_column, value_column]
    source: object = records
    # A pandas Series has Arrow's interface, but for its values alone.
    is_table = hasattr(type(records), "__arrow_c_stream__") and not _is_series(records)
    if not is_table and columns != [None, None]:
        raise TypeError(f"a {type(records).__name__} has no columns to choose from")
    if not is_table and hasattr(records, "items"):
        source = records.items()
    reply = _native.build(place(out), settings, allow_empty, source, columns if is_table else None)
    return FileStats(reply, "")


def _is_series(records: object) -> bool:
    return hasattr(records, "items") and getattr(records, "ndim", None) == 1


def merge(
    out: Place,
    inputs: Iterable[Place],
    *,
    remove: Iterable[Bytes] | None = None,
    duplicates: str | None = None,
    compress: str | None = None,
    memory: Number | None = None,
    read_size: Number | None = None,
    page_size: Number | None = None,
    hit: str | Iterable[str] | None = None,
    seed: Number | None = None,
    force: bool = False,
    endpoint: str | None = None,
    instance_credentials: bool = False,
    requests: Number | None = None,
    timeout: Number | None = None,
) -> FileStats:
    """Joins hash files into one, which may be one of them, and leaves out the keys in `remove`.

    With `duplicates="last"`, a later input's value replaces an earlier one's.

    >>> _ = linprobe.build("news.lp", {"two": "II", "three": "III"})
    >>> _ = linprobe.merge("digits.lp", ["digits.lp", "news.lp"], duplicates="last")
    >>> linprobe.HashFile("digits.lp").get_many(["one", "two", "three"])
    [b'1', b'II', b'III']
    """
    if isinstance(inputs, str | bytes | os.PathLike):
        raise TypeError(f"inputs must be an iterable of files, not one {type(inputs).__name__}")
    places = [place(file) for file in inputs]
    if not places:
        raise ValueError("inputs is empty, but must have at least one file")
    settings = flags(
        duplicates=duplicates,
        compress=compress,
        memory=memory,
        read_size=read_size,
        page_size=page_size,
        hit=hit,
        seed=seed,
        force=force,
        endpoint=endpoint,
        instance_credentials=instance_credentials,
        requests=requests,
        timeout=timeout,
    )
    return FileStats(_native.merge(place(out), settings, places, remove), "")
