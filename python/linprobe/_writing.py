"""What `linprobe.dataset` and `linprobe.dask` share: their keywords and their result."""

from collections.abc import Iterable, Mapping, Sequence
from typing import Any, TypedDict

from ._answers import Answer
from ._keywords import Number
from ._locations import PathOrUrl, absolute, header_pairs, location


class Network(TypedDict, total=False):
    endpoint: str | None
    instance_credentials: bool
    headers: Mapping[str, str] | None
    requests: Number | None
    timeout: Number | None


class Committing(Network, total=False):
    expect_version: int | None
    single_writer: bool


class Files(Committing, total=False):
    compress: str | None
    memory: Number | None
    read_size: Number | None
    page_size: Number | None
    hit: str | Iterable[str] | None
    seed: Number | None


class Rows(Files, total=False):
    duplicates: str | None
    min_records: Number | None


class Report(Answer):
    """The result of a function of this module. It has the fields of the command's JSON.

    >>> report = linprobe.dataset.update("users", remove=[2])
    >>> report.version, report.removed, report.deltas
    (2, 1, 0)
    """

    def __getattr__(self, name: str) -> Any:
        raise AttributeError(f"this report has no field {name!r}")


Target = tuple[str, dict[str, Any], list[tuple[str, str]]]
"""A location, settings and request headers, as the native module takes them."""


def target(dataset: PathOrUrl, given: Mapping[str, Any], allowed: Any, **more: Any) -> Target:
    """`allowed` is the `TypedDict` that lists the keywords which may be `given`."""
    for name in sorted(given.keys() - allowed.__optional_keys__):
        raise TypeError(f"unexpected keyword argument {name!r}")
    settings = {**given, **more}
    headers = header_pairs(settings.pop("headers", None))
    return location(dataset), settings, headers


def for_workers(local: Target) -> Target:
    return absolute(local[0]), *local[1:]


def key_columns(key: str | Sequence[str] | None) -> list[str]:
    return [key] if isinstance(key, str) else list(key or [])
