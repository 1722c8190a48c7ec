"""Builds, updates, compacts and joins data sets on a Dask cluster. It needs `linprobe[dask]`.

Workers encode their partitions, shuffle the records by shard, and write one file for each shard.
The driver sees only the files' names and sizes, and commits once. A worker holds about one
partition at a time. A task that fails or runs twice leaves only unused files, which `vacuum`
deletes. The location must be an s3:// URL, or a folder that every worker can reach.

>>> import dask.dataframe, linprobe.dask
>>> frame = dask.dataframe.from_dict({"id": [1, 2], "age": [36, 41]}, npartitions=2)
>>> linprobe.dask.build(frame, "ages", key="id").shards
2
"""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from functools import lru_cache
from typing import Any, Unpack

try:
    import dask
    import dask.dataframe
    import pandas
    import pyarrow
    from dask.delayed import delayed
except ImportError as error:
    raise ImportError("linprobe.dask needs Dask: pip install 'linprobe[dask]'") from error

from . import _keys, _native
from ._dataset import Dataset
from ._errors import ReplacedError, warn
from ._locations import PathOrUrl
from ._writing import Files, Network, Report, Rows, Target, for_workers, key_columns, target

__all__ = ["build", "compact", "join", "update"]

_compute: Any = dask.base.compute
_concat: Any = dask.dataframe.concat
_delayed: Any = delayed

# With more filters than this, a join asks the oldest deltas for every key instead.
_FILTER_MEMORY = "256MiB"


@dataclass(frozen=True, repr=False)
class _Job:
    """What a worker needs to take part in one write."""

    target: Target
    saved: str

    def resume(self) -> _native.Write:
        return _native.Write(*self.target, self.saved, "the frame")


@dataclass(frozen=True)
class _Encoding:
    """How a partition becomes records."""

    schema: Any
    key: list[str]
    value: str | None
    is_plain: bool

    def add(self, write: _native.Write, table: Any) -> None:
        if self.is_plain:
            write.add_columns(table, [self.key[0] if self.key else None, self.value])
        else:
            write.add_table(table, self.key)


def build(
    frame: Any,
    dataset: PathOrUrl,
    *,
    key: str | Sequence[str],
    value: str | None = None,
    schema: Any = None,
    shards: int | None = None,
    allow_empty: bool = False,
    **options: Unpack[Rows],
) -> Report:
    """Does what `linprobe.dataset.build` does, for a Dask data frame.

    schema: a `pyarrow.Schema` for the frame. Without it, a frame that has columns of Python objects
        is computed one extra time to find their types.
    shards: by default, the number of partitions rounded up to a power of two.

    >>> linprobe.dask.build(frame, "ages", key="id", shards=4).set
    2
    """
    where = target(dataset, options, Rows, shards=shards, allow_empty=allow_empty)
    write = _native.Write(*where, "build", "the frame")
    encoding = _Encoding(_schema(frame, schema), key_columns(key), value, value is not None)
    return _write(write, for_workers(where), frame, encoding, None)


def update(
    frame: Any,
    dataset: PathOrUrl,
    *,
    remove: Any = None,
    key: str | Sequence[str] | None = None,
    value: str | None = None,
    schema: Any = None,
    no_compact: bool = False,
    **options: Unpack[Rows],
) -> Report:
    """Does what `linprobe.dataset.update` does, for a Dask data frame or `None`.

    `remove` is a Dask series or frame of keys. If the update exceeds the limits on deltas, a
    compaction follows it as another version.

    >>> _ = linprobe.dask.build(frame, "ages", key="id")
    >>> _ = linprobe.dask.update(None, "ages", remove=frame["id"][frame["age"] > 40])
    >>> dict(linprobe.Dataset("ages"))
    {1: {'age': 36}}
    """
    if frame is None and remove is None:
        raise TypeError("give a frame to set, keys to remove, or both")
    if remove is not None and not hasattr(remove, "map_partitions"):
        raise TypeError(f"remove must be a Dask series or frame, not {type(remove).__name__}")
    where = target(dataset, options, Rows)
    write = _native.Write(*where, "update", "the frame")
    types = None if frame is None else _schema(frame, schema)
    encoding = _Encoding(types, key_columns(key), value, value is not None or not write.key())
    report = _write(write, for_workers(where), frame, encoding, remove)
    if not no_compact:
        _compact_after(for_workers(where), report)
    return report


def _compact_after(where: Target, update: Report) -> None:
    """The update has been committed, so a failure here must not look like its own."""
    settings = {"expect_version": None, "min_records": None, "compress": None}
    try:
        _compact((where[0], {**where[1], **settings}, where[2]), is_full=False)
    except OSError as error:
        warn(f"version {update.version} is committed, but compacting it failed: {error}")


def compact(dataset: PathOrUrl, *, shards: int | None = None, **options: Unpack[Files]) -> Report:
    """Does what `linprobe.dataset.compact` does, with one task for each new shard.

    >>> linprobe.dask.compact("users", shards=2).shards
    2
    """
    return _compact(for_workers(target(dataset, options, Files, shards=shards)), is_full=True)


def join(
    frame: Any,
    dataset: PathOrUrl,
    *,
    on: str | Sequence[str] | None = None,
    columns: Iterable[str] | None = None,
    found: str | None = None,
    version: int | None = None,
    **options: Unpack[Network],
) -> Any:
    """Returns `frame` with the data set's `columns` added, as in a left join. Nothing is shuffled.

    Every partition sees the version that was the newest when this was called. A data set of plain
    bytes adds one column, `value`.

    on: the frame's columns that hold the key, if they are not named as in the data set.
    columns, found: see `Dataset.lookup`.

    >>> linprobe.dask.join(frame, "users", columns=["name"]).compute()["name"].tolist()
    ['Ada', 'Bo']
    """
    name, settings, headers = for_workers(target(dataset, options, Network, version=version))
    arguments = {**settings, "headers": dict(headers)}
    with Dataset._open(name, {**arguments, "filter_memory": 0}) as opened:
        key = key_columns(on) or opened._key()
        if not key:
            raise ValueError("name the frame's column of keys with on=")
        wanted = _Join(key, None if columns is None else list(columns), found)
        meta = wanted.apply(frame._meta, opened)
        commit = opened._commit()
        pinned = {**settings, "version": opened.version, "filter_memory": _FILTER_MEMORY}
    source = _Source(name, commit, tuple(pinned.items()), tuple(headers))
    return frame.map_partitions(_join_partition, wanted, source, meta=meta)


def _schema(frame: Any, given: Any) -> Any:
    """Dask knows only that a column holds objects, so the workers must look at those."""
    if given is not None:
        return given
    if all(kind != "object" for kind in frame.dtypes):
        return _schema_of(frame._meta)
    schemas = _compute(*map(_delayed(_schema_of), frame.to_delayed()))
    return pyarrow.unify_schemas(schemas, promote_options="permissive")


def _schema_of(partition: Any) -> Any:
    return pyarrow.Schema.from_pandas(_keys.with_index(partition), preserve_index=False)


def _write(write: _native.Write, where: Target, frame: Any, how: _Encoding, remove: Any) -> Report:
    if frame is not None:
        # An empty table settles the schema, and any refusal comes before the work.
        how.add(write, how.schema.empty_table())
    job = _Job(where, write.save())
    inputs = [(it, add) for it, add in [(frame, how), (remove, None)] if it is not None]
    shards = write.shards_for(sum(it.npartitions for it, _ in inputs))
    meta = _pieces([], 0)
    parts = [it.map_partitions(_split, job, add, shards, meta=meta) for it, add in inputs]
    pieces = _concat(parts)
    # With these divisions, each partition holds exactly one shard.
    by_shard = pieces.set_index("shard", divisions=[*range(shards), shards])
    written = by_shard.map_partitions(_write_shard, job, shards, meta=("file", object))
    return Report(write.commit_shards(written.compute().tolist()), "")


def _pieces(pieces: list[bytes], partition: int) -> Any:
    """A row for each shard that gets any records from a partition."""
    shards = [shard for shard, piece in enumerate(pieces) if piece]
    records = pyarrow.array([pieces[shard] for shard in shards], pyarrow.large_binary())
    return pandas.DataFrame(
        {
            "shard": pandas.array(shards, "int64"),
            "partition": pandas.array([partition] * len(shards), "int64"),
            "records": pandas.arrays.ArrowExtensionArray(records),
        }
    )


def _split(
    partition: Any,
    job: _Job,
    how: _Encoding | None,
    shards: int,
    partition_info: Mapping[str, Any] | None = None,
) -> Any:
    """Without an encoding, the partition holds keys to remove."""
    write, number = job.resume(), partition_info["number"] if partition_info else 0
    write.start_partition(number)
    if how is None:
        write.remove(_keys.prepared(partition, write.key()))
    else:
        rows = _keys.with_index(partition)
        how.add(write, pyarrow.Table.from_pandas(rows, how.schema, preserve_index=False))
    return _pieces(write.split(shards), number)


def _write_shard(
    pieces: Any, job: _Job, shards: int, partition_info: Mapping[str, Any] | None = None
) -> Any:
    write, index = job.resume(), partition_info["number"] if partition_info else 0
    if (pieces.index != index).any():
        raise RuntimeError(f"Dask gave partition {index} the records of another shard")
    # "first" and "last" refer to the order of the frame, which a shuffle does not keep.
    for row in pieces["partition"].to_numpy().argsort():
        write.add_piece(pieces["records"].iloc[row])
    return pandas.Series([write.write_shard(index, shards)], [index], object, "file")


def _compact(where: Target, is_full: bool) -> Report:
    write = _native.Write(*where, "compact", "")
    plan, shards = write.plan_compaction(is_full) or (None, 0)
    job, shared = (_delayed(it, traverse=False) for it in (_Job(where, write.save()), plan))
    written = _compute(*(_delayed(_compact_shard)(job, shared, index) for index in range(shards)))
    return Report(write.commit_compaction(plan, list(written)), "")


def _compact_shard(job: _Job, plan: str, index: int) -> str:
    return job.resume().compact_shard(plan, index)


@dataclass(frozen=True, repr=False)
class _Source:
    """One version of a data set."""

    name: str
    # It tells this version from one with the same number in a data set that replaced it.
    commit: str
    settings: tuple[tuple[str, Any], ...]
    headers: tuple[tuple[str, str], ...]


@lru_cache(maxsize=2)
def _opened(source: _Source) -> Dataset:
    """A worker keeps a data set open from one partition to the next."""
    dataset = Dataset._open(source.name, {**dict(source.settings), "headers": dict(source.headers)})
    if dataset._commit() != source.commit:
        raise ReplacedError("the data set was deleted and built again after the join was defined")
    return dataset


@dataclass(frozen=True)
class _Join:
    on: list[str]
    columns: list[str] | None
    found: str | None

    def apply(self, partition: Any, dataset: Dataset) -> Any:
        keys, own = partition[self.on], dataset._key()
        if own:
            rows = dataset.lookup(keys.set_axis(own, axis=1), self.columns, found=self.found)
        else:
            values = pyarrow.array(dataset.get_many(keys), pyarrow.binary())
            rows = pyarrow.table(
                {"value": values, **({self.found: values.is_valid()} if self.found else {})}
            )
        for name in set(rows.column_names) & set(partition.columns):
            raise ValueError(f"the frame already has a column {name!r}; rename it, or use columns=")
        added = rows.to_pandas(types_mapper=pandas.ArrowDtype).set_axis(partition.index)
        return pandas.concat([partition, added], axis=1)


def _join_partition(partition: Any, wanted: _Join, source: _Source) -> Any:
    return wanted.apply(partition, _opened(source))
