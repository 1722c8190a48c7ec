"""Views that read a file once. Those of `Mapping` would look up each key, with a request each."""

from collections.abc import ItemsView, Iterator, ValuesView
from typing import Any, TypeVar

from . import _native

_Key = TypeVar("_Key")
_Value = TypeVar("_Value")


def pairs(mapping: _native.File | _native.Data) -> Iterator[tuple[Any, Any]]:
    records = mapping._records()
    while (batch := records.next_batch()) is not None:
        yield from batch


class Items(ItemsView[_Key, _Value]):
    _mapping: Any

    def __iter__(self) -> Iterator[tuple[_Key, _Value]]:
        return pairs(self._mapping)


class Values(ValuesView[_Value]):
    _mapping: Any

    def __iter__(self) -> Iterator[_Value]:
        return (value for _, value in pairs(self._mapping))

    def __contains__(self, value: object) -> bool:
        return any(value == own for own in self)
