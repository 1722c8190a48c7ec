"""The analysis verbs. Their keywords are the long names of the command's flags."""

import itertools
import operator
import os
from collections.abc import Iterable, Iterator
from pathlib import Path
from typing import Any, SupportsIndex, TypeAlias, TypeVar

from . import _native
from ._answers import Analysis, Answer, Audit, Comparison, Peterson, Plan, Series, Simulation, Trace
from ._keywords import Copies, Number, keywords

ReportPath: TypeAlias = str | os.PathLike[str] | None

_Kind = TypeVar("_Kind", bound=Answer)

_INTEGERS_AT_ONCE = 1 << 18


def _answer(
    kind: type[_Kind], verb: str, reply: _native.Reply, given: dict[str, Any], report: ReportPath
) -> _Kind:
    shown = (f"{k}={v!r}" for k, v in given.items() if v is not None and v is not False)
    answer = kind(reply, f"linprobe.{verb}{', '.join(shown)})")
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
    probing: str | None = None,
    probe_limit: Number | None = None,
    copies: Copies | None = None,
    report: ReportPath = None,
) -> Analysis:
    """Predicts the buckets read per hit and per miss, and every other statistic of a table.

    Give two of `buckets`, `keys` and `load` for exact figures about a table of that size, or `load`
    alone for a very large table. `policy` is "fcfs" (first come, first served), "robin-hood" or
    "lcfs" (last come, first served). With `no_wrap`, keys that run past the last bucket are lost.
    `report` names an HTML file to write, here and in the other verbs.

    A very large table can also have one of three variations. With `probe_limit`, a key may try only
    that many buckets, and the result has the share of keys `dropped`. With `copies`, keys are
    stored more than once. With `probing="double"`, the table uses double hashing.

    >>> round(linprobe.analyze(bucket_size=8, load=0.9, probe_limit=2).dropped.robin_hood, 4)
    0.0117
    >>> round(linprobe.analyze(bucket_size=20, buckets=500, keys=9000).buckets_read.miss.mean, 3)
    3.177
    """
    given = keywords(locals(), "report")
    if no_wrap and report is not None:
        raise ValueError("no_wrap= cannot be used with report=")
    return _answer(Analysis, "analyze(", _native.analyze(given), given, report)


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
    probe_limit: Number | None = None,
    dropped: Number | None = None,
    copies: Copies | None = None,
    report: ReportPath = None,
) -> Plan:
    """Finds the fewest buckets for `keys`, or the most keys for `buckets`, within the budgets.

    `hit` and `miss` limit the buckets that a lookup reads, as in "mean<=1.05" or "p99.9<=2".
    `stop_early` applies `miss` to Robin Hood's early-stopping search. `max_reads` limits the worst
    key, and `no_wrap` adds spare buckets at the end; each may fail with probability `risk`.
    With `probe_limit`, `dropped` limits the share of keys that are dropped. With `copies`, `keys`
    counts every copy.

    Give `bucket_size` in slots, or `page_size` and `record_size` in bytes. A budget that no table
    meets raises `ValueError`.

    >>> linprobe.plan(keys="1M", page_size="4KiB", record_size=100, hit="p99.9<=2").buckets
    26595
    """
    given = keywords(locals(), "report")
    return _answer(Plan, "plan(", _native.plan(given), given, report)


def simulate(
    *,
    bucket_size: Number,
    buckets: Number | None = None,
    keys: Number | None = None,
    load: Number | None = None,
    policy: str | None = None,
    no_wrap: bool = False,
    probing: str | None = None,
    probe_limit: Number | None = None,
    copies: Copies | None = None,
    churn: Number | None = None,
    deletion: str | None = None,
    rebuild_at: Number | None = None,
    trials: Number | None = None,
    seed: Number | None = None,
    threads: Number | None = None,
    report: ReportPath = None,
) -> Simulation:
    """Fills tables with random keys, and compares their measured costs with the model.

    Give any two of `buckets`, `keys` and `load`. The same `seed` gives the same results.

    `probing` is "linear", "triangular", "double", "swiss" or "two-choice". `probe_limit` and
    `copies` are as for `analyze`. `churn` replaces that many times the table's keys, removing them
    by the `deletion` "shift", "tombstone" or "counter". A table with tombstones is rebuilt when
    they and its keys exceed the load `rebuild_at`.

    >>> linprobe.simulate(bucket_size=4, buckets=100, load=0.75, trials=50, seed=7).keys
    300
    """
    given = keywords(locals(), "report")
    return _answer(Simulation, "simulate(", _native.simulate(given), given, report)


def compare(
    *,
    bucket_size: Number,
    load: Number,
    buckets: Number | None = None,
    churn: Number | None = None,
    rebuild_at: Number | None = None,
    probe_limit: Number | None = None,
    trials: Number | None = None,
    seed: Number | None = None,
    report: ReportPath = None,
) -> Comparison:
    """Simulates each probing scheme, policy and way to delete, fresh and after churn.

    `buckets` must be a power of two. By default it is chosen so that the call takes a second or
    two, and `churn` is 1. The other keywords are as for `simulate`.

    >>> designs = linprobe.compare(bucket_size=8, load=0.75, buckets=64).designs
    >>> designs[-1].probing, designs[-1].after_churn.buckets_read.miss.mean
    ('two-choice', 2.0)
    """
    given = keywords(locals(), "report")
    return _answer(Comparison, "compare(", _native.compare(given), given, report)


def series(
    name: str,
    *,
    bucket_size: Number | None = None,
    buckets: Number | None = None,
    keys: Number | None = None,
) -> Series:
    """Expands one of Janson and Viola's generating functions, which `linprobe series` lists.

    A term's `counts[k]` is the number of tables of that size in which the statistic is k.

    >>> linprobe.series("Omega", bucket_size=2, buckets=3, keys=6).terms[-1]
    {'buckets': 3, 'keys': 6, 'counts': [378, 236, 102, 12, 1]}
    """
    if not isinstance(name, str):
        raise TypeError(f"name must be a str, not {type(name).__name__}")
    return Series(_native.series(keywords(locals())), "")


def trace(
    keys: Iterable[Number],
    *,
    bucket_size: Number,
    buckets: Number,
    policy: str | None = None,
    no_wrap: bool = False,
) -> Trace:
    """Inserts whole numbers into a small table one at a time, and records it after each.

    A key's home bucket is `key % buckets`. Printing the result draws every step.

    >>> linprobe.trace([2, 6, 10], bucket_size=1, buckets=4, no_wrap=True).steps[-1].lost
    10
    """
    return Trace(_native.trace(keywords(locals())), "")


def peterson(
    *,
    table: str | int | None = None,
    trials: Number | None = None,
    seed: Number | None = None,
    report: ReportPath = None,
) -> Peterson:
    """Compares Peterson's experiments of 1957 with both models and a new simulation.

    `table` is "3", "4", "5A" or "5B", and all four by default. `trials` is the number of random
    tables for each row.

    >>> experiment = linprobe.peterson(table=3, trials=10).tables[0].sizes[0].experiments[0]
    >>> round(experiment.mean_buckets_read.exact, 3)
    1.142
    """
    given = keywords(locals(), "report")
    return _answer(Peterson, "peterson(", _native.peterson(given), given, report)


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
    """Checks whether a hash function spreads `keys` as well as a random one would.

    Give `buckets` or `load`. Without `hash`, every function that accepts the keys is ranked.
    `reduce` says how a hash value selects a bucket. A `str` is hashed as UTF-8, and an integer as
    its eight bytes unless `key_type` is "text". To audit a function of your own, pass its values as
    the keys, with `hash="identity"` and `distinct=True`.

    >>> keys = [f"user-{number}" for number in range(5000)]
    >>> linprobe.audit(keys, hash="java", reduce="mask", bucket_size=1, buckets=8192).verdict
    'worse'
    """
    given = keywords(locals(), "keys", "report")
    if isinstance(keys, str | bytes | os.PathLike):
        raise TypeError(f"keys must be an iterable of keys, not one {type(keys).__name__}")
    source, are_integers = _sorted_by_kind(keys)
    if are_integers and str(key_type).lower() == "text":
        source, are_integers = map(str, map(operator.index, source)), False
    elif are_integers:
        source, given["key_type"] = _arrays(source), key_type or "u64"
    reply = _native.audit(given, source, are_integers)
    return _answer(Audit, "audit(keys, ", reply, given, report)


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
