"""Builds, updates and maintains data sets. `linprobe.Dataset` reads them.

A data set is a folder or an s3:// prefix. Each write is atomic and makes a new numbered version. If
a function raises an error, it has committed nothing, unless the message says otherwise.

Every function takes the URL keywords of `HashFile`: `endpoint`, `instance_credentials`, `headers`,
`requests` and `timeout`. Those that write also take:

expect_version: commit only if this is the newest version, and otherwise raise `ReplacedError`.
single_writer: accept a server that ignores conditional writes. Nothing else may write meanwhile.

>>> linprobe.dataset.build("capitals", {"Peru": "Lima"}).version
1
"""

import os
from collections.abc import Sequence
from datetime import timedelta
from typing import Any, Unpack

from . import _keys, _native
from ._dataset import period
from ._locations import PathOrUrl
from ._writing import Committing, Files, Network, Report, Rows, key_columns, target

__all__ = ["Report", "build", "compact", "log", "rollback", "stats", "update", "vacuum", "verify"]

Report.__module__ = __name__


def build(
    dataset: PathOrUrl,
    records: Any,
    *,
    key: str | Sequence[str] | None = None,
    value: str | None = None,
    shards: int | None = None,
    allow_empty: bool = False,
    **options: Unpack[Rows],
) -> Report:
    """Creates a data set, or replaces all its records in a new version.

    `records` is the path of a Parquet file or folder, or a table with Arrow's stream interface,
    such as one from PyArrow, pandas, Polars or DuckDB. It is read a batch at a time, and its rows
    keep their types. A mapping or an iterable of pairs is stored as plain bytes instead.

    key: the column, or the list of columns, that identifies a row.
    value: store only this column, with the key's, as plain bytes.
    shards: the number of files, a power of two. By default there is one for every 256 MiB.
    allow_empty: make a new version of an existing data set even if there are no records.
    duplicates: what to do if a key is repeated: "error" (the default), "first" or "last".
    min_records: raise `ValueError`, and commit nothing, if there are fewer records.
    compress, memory, read_size, page_size, hit, seed: see `linprobe.build`. Later writes reuse
        all but `memory`.

    >>> cities = pyarrow.table({"id": [7], "name": ["Lima"], "founded": [1535]})
    >>> _ = linprobe.dataset.build("cities", cities, key="id")
    >>> linprobe.Dataset("cities")[7]
    {'name': 'Lima', 'founded': 1535}
    """
    where = target(dataset, options, Rows, shards=shards, allow_empty=allow_empty)
    write = _native.Write(*where, "build", _name(records))
    _add(write, records, key_columns(key), value, is_plain=False)
    return Report(write.commit(), "")


def update(
    dataset: PathOrUrl,
    records: Any = None,
    *,
    remove: Any = None,
    key: str | Sequence[str] | None = None,
    value: str | None = None,
    no_compact: bool = False,
    **options: Unpack[Rows],
) -> Report:
    """Sets the `records` and removes the keys in `remove`, in one new version.

    A table must have all the data set's columns, in any order, and may add nullable ones. A key
    that is both set and removed is removed. `remove` takes keys as `Dataset.lookup` does.

    no_compact: only add a delta, and leave all merging to `compact`.
    The other keywords are those of `build`.

    >>> news = pyarrow.table({"id": [3], "name": ["Cy"], "score": [0.9], "city": ["Oslo"]})
    >>> _ = linprobe.dataset.update("users", news, remove=[2])
    >>> [row and row["city"] for row in linprobe.Dataset("users").get_many([1, 2, 3])]
    [None, None, 'Oslo']
    """
    if records is None and remove is None:
        raise TypeError("give records to set, keys to remove, or both")
    where = target(dataset, options, Rows, no_compact=no_compact)
    write = _native.Write(*where, "update", _name(records))
    if records is not None:
        _add(write, records, key_columns(key), value, is_plain=not write.key())
    if remove is not None:
        write.remove(_keys.prepared(remove, write.key()))
    return Report(write.commit(), "")


def _name(records: object) -> str:
    if isinstance(records, str | os.PathLike):
        return f"'{os.fsdecode(records)}'"
    return "the table" if _keys.is_table(records) else "the iterable"


def _add(
    write: _native.Write, records: Any, key: list[str], value: str | None, is_plain: bool
) -> None:
    """`is_plain` says that the data set is known to hold plain bytes."""
    if isinstance(records, str | os.PathLike):
        if value is not None or "://" in (path := os.fsdecode(records)):
            raise ValueError("a Parquet path must be local, and its rows are stored whole")
        write.add_parquet(path, key)
    elif not _keys.is_table(records):
        if key or value is not None:
            raise TypeError(f"a {type(records).__name__} has no columns to choose from")
        write.add_pairs(records.items() if hasattr(records, "items") else records)
    elif value is not None or is_plain:
        if len(key) > 1:
            raise ValueError("a key of several columns needs typed rows, so leave out value=")
        write.add_columns(records, [key[0] if key else None, value])
    else:
        write.add_table(_keys.with_index(records), key)


def rollback(dataset: PathOrUrl, version: int, **options: Unpack[Committing]) -> Report:
    """Restores the records of an earlier `version`, as a new version. No data is copied.

    >>> _ = linprobe.dataset.update("users", remove=[1])
    >>> linprobe.dataset.rollback("users", 1).version, 1 in linprobe.Dataset("users")
    (3, True)
    """
    if version < 1:
        raise ValueError(f"there is no version {version}; versions are numbered from 1")
    return Report(_native.maintain(*target(dataset, options, Committing), "rollback", version), "")


def compact(dataset: PathOrUrl, *, shards: int | None = None, **options: Unpack[Files]) -> Report:
    """Merges all the deltas into a new base. Updates do this by themselves when they need to.

    The keywords are those of `build`. Settings that are left out stay as they are.

    >>> linprobe.dataset.compact("users", shards=2, compress="zstd").shards
    2
    """
    return Report(
        _native.maintain(*target(dataset, options, Files, shards=shards), "compact", 0), ""
    )


def vacuum(
    dataset: PathOrUrl,
    *,
    older_than: timedelta | str | None = None,
    dry_run: bool = False,
    **options: Unpack[Committing],
) -> Report:
    """Deletes old versions, and the files that only they need.

    A reader or a writer that is still using a deleted version raises `ReplacedError`.

    older_than: delete the versions that were replaced longer ago than this, "7d" by default.
    dry_run: only report what would be deleted.

    >>> linprobe.dataset.vacuum("users").files
    []
    """
    # A plain number is passed on as it is, and is refused for lacking a unit.
    age = period(older_than) if isinstance(older_than, timedelta) else older_than
    where = target(dataset, options, Committing, older_than=age, dry_run=dry_run)
    return Report(_native.maintain(*where, "vacuum", 0), "")


def log(dataset: PathOrUrl, *, version: int | None = None, **options: Unpack[Network]) -> Report:
    """Lists the versions that are kept, from the newest or from `version` backwards.

    >>> [(it.version, it.operation) for it in linprobe.dataset.log("users").versions]
    [(1, 'build')]
    """
    return Report(_native.inspect(*target(dataset, options, Network, version=version), "log"), "")


def stats(dataset: PathOrUrl, *, version: int | None = None, **options: Unpack[Network]) -> Report:
    """Describes a version's keys, layers and columns.

    >>> stats = linprobe.dataset.stats("users")
    >>> stats.keys, [column.type for column in stats.columns]
    (2, ['int64', 'string', 'float64'])
    """
    return Report(_native.inspect(*target(dataset, options, Network, version=version), "stats"), "")


def verify(dataset: PathOrUrl, *, version: int | None = None, **options: Unpack[Network]) -> Report:
    """Checks every byte and every row of a version. Damage raises `DamagedFileError`.

    >>> linprobe.dataset.verify("users").version
    1
    """
    return Report(
        _native.inspect(*target(dataset, options, Network, version=version), "verify"), ""
    )
