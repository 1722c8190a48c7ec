"""The result types. Each has the fields of the command's JSON, and prints as its report."""

import html
import json
from decimal import Decimal
from typing import Any

from . import _native


def _as_attribute(field: str) -> str:
    return field.replace("-", "_").replace(".", "_")


class Fields(dict[str, Any]):
    """A nested JSON object. Its fields are attributes too, with `_` for `-` and `.`."""

    def __getattribute__(self, name: str) -> Any:
        # Fields come first, since many objects have one called `keys`.
        for field, value in dict.items(self):
            if _as_attribute(field) == name:
                return value
        return super().__getattribute__(name)

    def __dir__(self) -> list[str]:
        return [*map(_as_attribute, self), *super().__dir__()]

    def __repr__(self) -> str:
        return repr(dict(self.items()))


class Answer:
    """The results of one call. Printing it gives the same report as the command."""

    def __init__(self, reply: _native.Reply, call: str) -> None:
        self._json, self._text, self._call = reply.json, reply.text, call
        self._reply: _native.Reply | None = reply
        self._pages: tuple[str, str] | None = None
        vars(self).update(json.loads(reply.json, object_hook=self._fields).items())

    def _fields(self, fields: dict[str, Any]) -> dict[str, Any]:
        return Fields(self._typed(fields))

    def _typed(self, fields: dict[str, Any]) -> dict[str, Any]:
        return fields

    def to_dict(self) -> dict[str, Any]:
        """The fields as plain dictionaries and lists.

        >>> linprobe.analyze(bucket_size=1, load=0.5).to_dict()["buckets_read"]["miss"]["p99"]
        13
        """
        fields: dict[str, Any] = json.loads(self._json, object_hook=self._typed)
        return fields

    def _html(self) -> tuple[str, str]:
        """The report as an element and as a file. With no pictures to draw, it is the text."""
        if self._pages is None and self._reply is not None:
            self._pages = self._reply.pages(self._call)
        return self._pages or (f"<pre>{html.escape(self._text)}</pre>",) * 2

    def _repr_html_(self) -> str:
        return self._html()[0]

    def __repr__(self) -> str:
        return self._text.rstrip()

    def __getstate__(self) -> dict[str, Any]:
        # The native reply is left out: it may hold every key of an audit.
        return {**vars(self), "_reply": None}


class Analysis(Answer):
    """The predictions of `analyze`.

    >>> analysis = linprobe.analyze(bucket_size=20, buckets=500, keys=9000)
    >>> analysis.buckets_read["hit-fcfs"]["p99.9"], analysis.buckets_read.hit_robin_hood.p99_9
    (12, 3)
    """

    model: str
    bucket_size: int
    buckets: int | None
    keys: int | None
    load: float
    probing: str
    probe_limit: int | None
    copies: str | None
    wrap: bool
    dropped: Fields | None
    resulting_load: Fields | None
    buckets_read: Fields
    statistics: Fields
    estimates: Fields


class Plan(Answer):
    """The table that `plan` chose, with every table that it compared in `plans`.

    >>> plan = linprobe.plan(keys=10**6, bucket_size=40, hit="p99.9<=2")
    >>> [(table.policy, table.buckets) for table in plan.plans]
    [('fcfs', 31230), ('robin-hood', 26595)]
    """

    model: str
    probing: str
    probe_limit: int | None
    copies: str | None
    policy: str
    bucket_size: int
    buckets: int
    keys: int
    load: float
    spare_buckets: int | None
    bytes: int | None
    bytes_per_key: float | None
    dropped: float | None
    binding: str
    risk_basis: str | None
    budgets: list[Fields]
    buckets_read: Fields
    risk: float | None
    stop_early: bool
    robin_hood_saves: Fields | None
    plans: list[Fields]


class Audit(Answer):
    """The result of `audit`. If several hashes were ranked, the verdict is about the best.

    >>> audit = linprobe.audit(range(0, 4096, 8), hash="identity", bucket_size=1, buckets=1024)
    >>> audit.verdict, audit.observed.mean_displacement
    ('worse', 1.5)
    """

    model: str
    tail_model: str
    max_model: str
    longest_block_model: str
    bucket_size: int
    buckets: int
    keys: int
    load: float
    duplicates: int
    copies: str | None
    blank_lines: int
    key_type: str
    collisions: int | None
    verdict_is_conditional: bool
    policy: str
    hash: str
    reduce: str
    verdict: str
    p_value: float
    observed: Fields
    expected: Fields
    suggestion: Fields | None
    ranking: list[Fields] | None


class Simulation(Answer):
    """The measurements of `simulate`, beside the model's predictions.

    >>> miss = linprobe.simulate(bucket_size=4, buckets=100, keys=300).statistics.miss
    >>> round(miss.observed.mean, 1), round(miss.expected.mean, 1)
    (1.5, 1.5)
    """

    model: str
    bucket_size: int
    buckets: int
    keys: int
    load: float
    probing: str
    probe_limit: int | None
    copies: str | None
    wrap: bool
    trials: int
    seed: int
    statistics: Fields
    dropped: Fields | None
    churn: float | None
    deletion: str | None
    rebuild_at: float | None
    rebuilds: Fields | None
    timeline: list[Fields]


class Comparison(Answer):
    """The result of `compare`. Each of its `designs` has costs when `fresh` and `after_churn`.

    >>> first = linprobe.compare(bucket_size=4, load=0.5, buckets=64).designs[0]
    >>> first.probing, first.policy, first.deletion
    ('linear', 'fcfs', 'shift')
    """

    model: str
    bucket_size: int
    buckets: int
    keys: int
    load: float
    probe_limit: int | None
    churn: float
    rebuild_at: float | None
    trials: int
    seed: int
    designs: list[Fields]


class Series(Answer):
    """The terms of a generating function. Each has `buckets`, `keys` and integer `counts`.

    >>> [term.counts for term in linprobe.series("T", keys=4).terms]
    [[1], [2], [9], [64]]
    """

    name: str
    variables: list[str]
    description: str
    bucket_size: int | None
    buckets: int | None
    keys: int
    terms: list[Fields]

    def _typed(self, fields: dict[str, Any]) -> dict[str, Any]:
        if "counts" in fields:
            # `int` alone refuses a text of over 4,300 digits.
            fields["counts"] = [int(Decimal(count)) for count in fields["counts"]]
        return fields


class Trace(Answer):
    """The steps of `trace`. Each has the `key`, its `home`, the `moves` and the `table` afterwards.

    >>> linprobe.trace([1, 5], bucket_size=1, buckets=4).steps[-1].table
    [[], [1], [5], []]
    """

    bucket_size: int
    buckets: int
    policy: str
    wrap: bool
    steps: list[Fields]


class Peterson(Answer):
    """Peterson's measurements in `tables`, each beside both models and a simulation.

    >>> [size.bucket_size for size in linprobe.peterson(table="5B", trials=2).tables[0].sizes]
    [1, 2]
    """

    source: str
    trials: int
    seed: int
    tables: list[Fields]


class FileStats(Answer):
    """The shape of the file that `build` or `merge` wrote, and what its lookups should cost.

    >>> stats = linprobe.build("digits.lp", {"one": "1", "two": "2"})
    >>> stats.records, stats.read_size, stats.reads_per_hit.predicted
    (2, 4096, 1.0)
    """

    records: int
    keys: int
    spilled_keys: int
    bytes: int
    page_size: int
    bucket_size: int
    buckets: int
    spare_buckets: int
    load: float
    seed: int
    format_version: int
    pages_per_hit: Fields
    pages_per_miss: Fields
    model: str
    read_size: int
    compression: str
    reads_per_hit: Fields
    reads_per_miss: Fields
