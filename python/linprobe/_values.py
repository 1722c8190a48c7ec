"""Converts stored numbers and bytes to Python's dates, times, decimals and UUIDs."""

import json
import re
from collections.abc import Callable
from datetime import UTC, date, datetime, time, timedelta, timezone, tzinfo
from decimal import Decimal
from typing import Any
from uuid import UUID

import numpy

_NANOSECONDS = {"s": 10**9, "ms": 10**6, "us": 10**3, "ns": 1}
_MS_PER_DAY = 86_400_000


def converter(description: str) -> Callable[[Any], Any] | None:
    """Takes a column as the manifest describes it. `None` means that no conversion is needed."""
    column = json.loads(description)
    unit = column.get("unit", "")
    match column["type"]:
        case "decimal":
            # Text is converted exactly, whatever the precision of the decimal context.
            return lambda digits: Decimal(
                f"{int.from_bytes(digits, signed=True)}e{-column['scale']}"
            )
        case "fixed_binary" if column.get("extension", [""])[0] == "arrow.uuid":
            return lambda raw: UUID(bytes=raw)
        case "date32":
            return _date
        case "date64":
            return lambda milliseconds: _date(milliseconds // _MS_PER_DAY)
        case "duration":
            return _exact(unit, lambda since: since, numpy.timedelta64)
        case "time":
            return _exact(unit, _time, numpy.timedelta64)
        case "timestamp" if column["zone"] is None:
            return _exact(unit, datetime(1970, 1, 1).__add__, numpy.datetime64)
        case "timestamp":
            epoch, zone = datetime(1970, 1, 1, tzinfo=UTC), _zone(column["zone"])
            return _exact(unit, lambda since: (epoch + since).astimezone(zone), numpy.datetime64)
    return None


def _exact(unit: str, make: Callable[[timedelta], Any], in_numpy: Any) -> Callable[[int], Any]:
    """NumPy's type is used for a value that Python's would round or cannot hold."""

    def convert(count: int) -> Any:
        microseconds, rest = divmod(count * _NANOSECONDS[unit], 1000)
        try:
            return in_numpy(count, unit) if rest else make(timedelta(0, 0, microseconds))
        except OverflowError:
            return in_numpy(count, unit)

    return convert


def _date(days: int) -> date | numpy.datetime64:
    try:
        return date(1970, 1, 1) + timedelta(days)
    except OverflowError:
        return numpy.datetime64(days, "D")


def _time(since: timedelta) -> time:
    if since.days:
        raise OverflowError("not a time of day")
    return (datetime.min + since).time()


def _zone(name: str) -> tzinfo:
    """If this machine does not know the zone, UTC gives the same instants."""
    import zoneinfo

    if offset := re.fullmatch(r"([+-])([01]\d|2[0-3]):?([0-5]\d)?", name):
        sign = int(f"{offset[1]}1")
        return timezone(sign * timedelta(hours=int(offset[2]), minutes=int(offset[3] or 0)))
    try:
        return zoneinfo.ZoneInfo(name)
    except (zoneinfo.ZoneInfoNotFoundError, ValueError, OSError):
        return UTC
