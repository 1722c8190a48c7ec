"""The verbs that answer a question. Their keywords are the long names of the command's flags."""

import itertools
import operator
import os
from collections.abc import Iterable, Iterator
from pathlib import Path
from typing import Any, SupportsIndex, TypeAlias, TypeVar

from . import _native
from ._answers import Analysis, Answer, Audit, Plan, Series, Simulation
from ._flags import Number, flags, positional

ReportPath: TypeAlias = str | os.PathLike[str] | None

_Kind = TypeVar("_Kind", bound=Answer)

_INTEGERS_AT_ONCE = 1 << 18


def _answer(
    kind: type[_Kind], verb: str, reply: _native.Reply, keywords: dict[str, Any], report: ReportPath
) -> _Kind:
    given = (f"{k}={v!r}" for k, v in keywords.items() if v is not None and v is not False)
    answer = kind(reply, f"linprobe.{verb}{', '.join(given)})")
    if report is not None:
        Path(report).write_text(answer._html()[1], encoding="utf-8")
    return answer


def analyze(
    *,
    bucket_size: Number,
    buckets: Number | None = None,
    keys: Number | None = None,
    load: Number | None = None,
    policy: str | None = None,
    no_wrap: bool = False,
    report: ReportPath = None,
) -> Analysis:
    """Predicts the buckets read per hit and per miss, and every other statistic.

    Two of `buckets`, `keys` and `load` select the exact model of that table, and `load` alone the
    limit model. `report` names an HTML file to write, here and in the other verbs.

    >>> round(linprobe.analyze(bucket_size=20, buckets=500, keys=9000).buckets_read.miss.mean, 3)
    3.177
    """
    keywords = dict(
        bucket_size=bucket_size,
        buckets=buckets,
        keys=keys,
        load=load,
        policy=policy,
        no_wrap=no_wrap,
    )
    if no_wrap and report is not None:
        raise ValueError("no_wrap cannot be used with report")
    return _answer(Analysis, "analyze(", _native.analyze(flags(**keywords)), keywords, report)


def plan(
    *,
    keys: Number | None = None,
    buckets: Number | None = None,
    bucket_size: Number | Iterable[Number] | None = None,
    page_size: Number | None = None,
    record_size: Number | None = None,
    header_size: Number | None = None,
    hit: str | Iterable[str] | None = None,
    miss: str | Iterable[str] | None = None,
    stop_early: bool = False,
    max_reads: Number | None = None,
    no_wrap: bool = False,
    risk: Number | None = None,
    policy: str | None = None,
    report: ReportPath = None,
) -> Plan:
    """Finds the fewest buckets for `keys`, or the most keys for `buckets`, within the budgets.

    A budget that no table meets raises `ValueError`.

    >>> linprobe.plan(keys="1M", page_size="4KiB", record_size=100, hit="p99.9<=2").buckets
    26595
    """
    keywords = dict(
        keys=keys,
        buckets=buckets,
        bucket_size=bucket_size,
        page_size=page_size,
        record_size=record_size,
        header_size=header_size,
        hit=hit,
        miss=miss,
        stop_early=stop_early,
        max_reads=max_reads,
        no_wrap=no_wrap,
        risk=risk,
        policy=policy,
    )
    return _answer(Plan, "plan(", _native.plan(flags(**keywords)), keywords, report)


def simulate(
    *,
    bucket_size: Number,
    buckets: Number | None = None,
    keys: Number | None = None,
    load: Number | None = None,
    policy: str | None = None,
    no_wrap: bool = False,
    trials: Number | None = None,
    seed: Number | None = None,
    threads: Number | None = None,
    report: ReportPath = None,
) -> Simulation:
    """Fills tables with random keys, and sets what they cost beside the exact model.

    Give any two of `buckets`, `keys` and `load`. The same `seed` gives the same results.

    >>> linprobe.simulate(bucket_size=4, buckets=100, load=0.75, trials=50, seed=7).keys
    300
    """
    keywords = dict(
        bucket_size=bucket_size,
        buckets=buckets,
        keys=keys,
        load=load,
        policy=policy,
        no_wrap=no_wrap,
        trials=trials,
        seed=seed,
        threads=threads,
    )
    return _answer(Simulation, "simulate(", _native.simulate(flags(**keywords)), keywords, report)


def series(
    name: str,
    *,
    bucket_size: Number | None = None,
    buckets: Number | None = None,
    keys: Number | None = None,
) -> Series:
    """Expands one of the paper's generating functions, which `linprobe series` lists.

    A term's `counts[k]` is the number of tables of its buckets and keys whose statistic is k.

    >>> linprobe.series("Omega", bucket_size=2, buckets=3, keys=6).terms[-1]
    {'buckets': 3, 'keys': 6, 'counts': [378, 236, 102, 12, 1]}
    """
    sizes = flags(bucket_size=bucket_size, buckets=buckets, keys=keys)
    return Series(_native.series(sizes + positional("name", name)), "")


def audit(
    keys: Iterable[str | bytes] | Iterable[SupportsIndex],
    *,
    bucket_size: Number,
    buckets: Number | None = None,
    load: Number | None = None,
    hash: str | None = None,
    key_type: str | None = None,
    distinct: bool = False,
    reduce: str | None = None,
    policy: str | None = None,
    report: ReportPath = None,
) -> Audit:
    """Checks whether a hash spreads `keys` as well as a random one would.

    Give `buckets` or `load`. Without `hash`, all that take such keys are ranked. A `str` is hashed
    as UTF-8 and an integer as its eight bytes, unless `key_type` is "text". To audit a hash of your
    own, give its values, with `hash="identity"` and `distinct=True`.

    >>> keys = [f"user-{number}" for number in range(5000)]
    >>> linprobe.audit(keys, hash="java", reduce="mask", bucket_size=1, buckets=8192).verdict
    'worse'
    """
    if isinstance(keys, str | bytes | os.PathLike):
        raise TypeError(f"keys must be an iterable of keys, not one {type(keys).__name__}")
    source, are_integers = _sorted_by_kind(keys)
    if are_integers and str(key_type).lower() == "text":
        source, are_integers = map(str, map(operator.index, source)), False
    elif are_integers:
        source, key_type = _arrays(source), key_type or "u64"
    keywords = dict(
        bucket_size=bucket_size,
        buckets=buckets,
        load=load,
        hash=hash,
        key_type=key_type,
        distinct=distinct,
        reduce=reduce,
        policy=policy,
    )
    reply = _native.audit(flags(**keywords), source, are_integers)
    return _answer(Audit, "audit(keys, ", reply, keywords, report)


def _sorted_by_kind(keys: Iterable[Any]) -> tuple[Iterable[Any], bool]:
    """The same keys, and whether they are integers."""
    if hasattr(keys, "__array__"):
        import numpy

        array = numpy.asarray(keys)
        if array.ndim != 1:
            raise ValueError(f"keys must have one dimension, not the shape {array.shape}")
        if array.dtype.kind in "iu":
            return array, True
        keys = array
    rest = iter(keys)
    first = list(itertools.islice(rest, 1))
    return itertools.chain(first, rest), any(isinstance(key, SupportsIndex) for key in first)


def _arrays(integers: Iterable[Any]) -> Iterator[Any]:
    """In arrays of `uint64`. A negative key has the bytes of an `int64`."""
    import numpy

    if isinstance(integers, numpy.ndarray):
        for start in range(0, len(integers), _INTEGERS_AT_ONCE):
            yield integers[start : start + _INTEGERS_AT_ONCE].astype(numpy.uint64)
        return
    rest = map(operator.index, integers)
    while batch := list(itertools.islice(rest, _INTEGERS_AT_ONCE)):
        for extreme in (min(batch), max(batch)):
            if not -(2**63) <= extreme < 2**64:
                raise ValueError(f"the key {extreme} does not fit in 64 bits")
        yield numpy.array([key % 2**64 for key in batch], numpy.uint64)
