"""The models, and their distributions with the methods of `scipy.stats`."""

from __future__ import annotations

import math
import operator
from collections.abc import Callable
from fractions import Fraction
from numbers import Rational, Real
from typing import TYPE_CHECKING, Any, Literal, TypeAlias, overload

from . import _native
from ._keywords import Copies, Number, keywords

# NumPy is imported where it is used, so that the command and `HashFile` start without it.
if TYPE_CHECKING:
    import numpy
    from numpy.typing import ArrayLike, NDArray

    Floats: TypeAlias = NDArray[numpy.float64]
    Integers: TypeAlias = NDArray[numpy.int64]
    Fractions: TypeAlias = NDArray[numpy.object_]


class Model:
    """A table of `buckets` buckets of `bucket_size` slots, which holds `keys` keys.

    Two of `buckets`, `keys` and `load` give the exact model of that table. `load` alone gives the
    limit model, which describes a very large table; its `buckets` and `keys` are `None`.

    With one of `probing="double"`, `probe_limit` and `copies`, which are as for `analyze`, it is
    always a limit model.

    >>> linprobe.Model(bucket_size=20, buckets=500, load=0.9)
    Model(bucket_size=20, buckets=500, keys=9000)
    """

    bucket_size: int
    buckets: int | None
    keys: int | None
    load: float

    def __init__(
        self,
        *,
        bucket_size: Number,
        buckets: Number | None = None,
        keys: Number | None = None,
        load: Number | None = None,
        probing: str | None = None,
        probe_limit: Number | None = None,
        copies: Copies | None = None,
    ) -> None:
        self.__setstate__(keywords(locals(), "self"))

    def __getstate__(self) -> dict[str, Any]:
        return self._keywords

    def __setstate__(self, state: dict[str, Any]) -> None:
        self._keywords, self._model = state, _native.Model(state)
        self.bucket_size, self.buckets, self.keys, self.load = self._model.shape()

    def __repr__(self) -> str:
        if self.buckets is None:
            given = ((it, self._keywords.get(it)) for it in ("probing", "probe_limit", "copies"))
            variant = "".join(f", {name}={value!r}" for name, value in given if value is not None)
            return f"Model(bucket_size={self.bucket_size}, load={self.load}{variant})"
        return f"Model(bucket_size={self.bucket_size}, buckets={self.buckets}, keys={self.keys})"

    @overload
    def distribution(
        self, statistic: str, *, policy: str | None = None, rational: Literal[False] = False
    ) -> Distribution: ...
    @overload
    def distribution(
        self, statistic: str, *, policy: str | None = None, rational: Literal[True]
    ) -> RationalDistribution: ...
    def distribution(
        self, statistic: str, *, policy: str | None = None, rational: bool = False
    ) -> Distribution | RationalDistribution:
        """The distribution of a statistic. `linprobe dist --help` lists their names.

        The name "displacement" means the displacement under `policy`. With `rational`, the
        probabilities are exact fractions, which needs a small table.

        >>> model = linprobe.Model(bucket_size=2, buckets=3, keys=4)
        >>> round(model.distribution("miss").pmf(0), 6)
        0.530864
        >>> model.distribution("miss", rational=True).pmf(0)
        Fraction(43, 81)
        """
        kind = RationalDistribution if rational else Distribution
        return kind(self, statistic, policy)

    def mean(self, statistic: str, *, policy: str | None = None) -> float:
        """The mean of a statistic, which is known for more tables than its distribution is.

        >>> round(linprobe.Model(bucket_size=1, load=0.5).mean("displacement"), 9)
        0.5
        """
        return self._model.mean(_selection(statistic, policy))


def _selection(statistic: str, policy: str | None) -> dict[str, Any]:
    if not isinstance(statistic, str):
        raise TypeError(f"statistic must be a str, not {type(statistic).__name__}")
    return {"statistic": statistic, "policy": policy}


class _Named:
    """Remembers a distribution's model and statistic, so that it can be shown and pickled."""

    def __init__(self, model: Model, statistic: str, policy: str | None) -> None:
        self._origin = (model, statistic, policy)

    def __reduce__(self) -> tuple[type, tuple[Model, str, str | None]]:
        return type(self), self._origin

    def __repr__(self) -> str:
        model, statistic, policy = self._origin
        under = f" under {policy}" if policy else ""
        return f"<{type(self).__name__} of {statistic}{under} in {model}>"


def _numbers(name: str, given: ArrayLike) -> NDArray[Any]:
    import numpy

    array = numpy.asarray(given)
    are_real = array.dtype.kind == "O" and all(isinstance(each, Real) for each in array.flat)
    if array.dtype.kind not in "iuf" and not are_real:
        raise TypeError(f"{name} must be a real number or an array of them, not {given!r:.60}")
    return array


def _order(order: int) -> int:
    if not 0 <= operator.index(order) < 2**32:
        raise ValueError(f"the moment's order is {order}, but must be small and not negative")
    return order


class Distribution(_Named):
    """The distribution of a statistic X on 0, 1, 2, ..., from `Model.distribution`.

    Each function takes a number, or an array of any shape. A result has a relative error of at
    most 1e-9, or else an absolute error of at most `smallest_accurate`.

    >>> displacement = linprobe.Model(bucket_size=1, load=0.5).distribution("displacement-fcfs")
    >>> displacement.sf([[0, 1], [2, 3]]).round(4)
    array([[0.25  , 0.1065],
           [0.055 , 0.0314]])
    """

    def __init__(self, model: Model, statistic: str, policy: str | None) -> None:
        super().__init__(model, statistic, policy)
        self._native = model._model.distribution(_selection(statistic, policy))

    @property
    def smallest_accurate(self) -> float:
        """The smallest probability whose digits are accurate.

        >>> displacement.smallest_accurate
        1e-100
        """
        return self._native.smallest_accurate

    @overload
    def pmf(self, k: float) -> float: ...
    @overload
    def pmf(self, k: ArrayLike) -> Floats: ...
    def pmf(self, k: ArrayLike) -> Any:
        """P(X = k).

        >>> displacement.pmf([-1, 0, 0.5]).round(4)
        array([0.  , 0.75, 0.  ])
        """
        return self._probabilities("pmf", k)

    @overload
    def cdf(self, k: float) -> float: ...
    @overload
    def cdf(self, k: ArrayLike) -> Floats: ...
    def cdf(self, k: ArrayLike) -> Any:
        """P(X <= k).

        >>> round(displacement.cdf(1), 4)
        0.8935
        """
        return self._probabilities("cdf", k)

    @overload
    def sf(self, k: float) -> float: ...
    @overload
    def sf(self, k: ArrayLike) -> Floats: ...
    def sf(self, k: ArrayLike) -> Any:
        """P(X > k), accurate also where 1 - cdf(k) would round to 0.

        >>> f"{displacement.sf(500):.3e}"
        '3.404e-48'
        """
        return self._probabilities("sf", k)

    @overload
    def ppf(self, q: float) -> int: ...
    @overload
    def ppf(self, q: ArrayLike) -> Integers: ...
    def ppf(self, q: ArrayLike) -> Any:
        """The smallest k with cdf(k) >= q, for 0 <= q < 1.

        >>> displacement.ppf([0.5, 0.999])
        array([ 0, 12])
        """
        return self._quantiles(q, are_tails=False)

    @overload
    def isf(self, q: float) -> int: ...
    @overload
    def isf(self, q: ArrayLike) -> Integers: ...
    def isf(self, q: ArrayLike) -> Any:
        """The smallest k with sf(k) <= q, for q from `smallest_accurate` to 1.

        >>> displacement.isf(1e-20)
        185
        """
        return self._quantiles(q, are_tails=True)

    def mean(self) -> float:
        """The mean.

        >>> round(displacement.mean(), 9)
        0.5
        """
        return self._native.moment(1, is_central=False)

    def var(self) -> float:
        """The variance.

        >>> round(displacement.var(), 9)
        1.583333333
        """
        return self._native.moment(2, is_central=True)

    def std(self) -> float:
        """The standard deviation.

        >>> round(displacement.std(), 4)
        1.2583
        """
        return math.sqrt(self.var())

    def moment(self, order: int) -> float:
        """The mean of X**order, for an order up to 4.

        >>> round(displacement.moment(2), 9)
        1.833333333
        """
        return self._native.moment(_order(order), is_central=False)

    def _probabilities(self, name: str, k: ArrayLike) -> Any:
        import numpy

        points = _numbers("k", k)
        if points.dtype.kind == "O":
            points = numpy.asarray(numpy.clip(points, -1, 2**64))
        kind = "int64" if numpy.can_cast(points.dtype, "int64") else "float64"
        return self._map(
            lambda *arrays: self._native.evaluate(name, *arrays), points, kind, "float64"
        )

    def _quantiles(self, q: ArrayLike, are_tails: bool) -> Any:
        levels = _numbers("q", q)
        return self._map(
            lambda *it: self._native.invert(are_tails, *it), levels, "float64", "int64"
        )

    def _map(
        self, fill: Callable[[Any, Any], None], given: NDArray[Any], kind: str, result_kind: str
    ) -> Any:
        import numpy

        points, places = numpy.require(given.reshape(-1), kind, ["C", "A"]), None
        if self._native.is_costly:
            points, places = numpy.unique(points, return_inverse=True)
        results = numpy.empty(points.shape, result_kind)
        fill(points, results)
        results = results if places is None else results[places]
        return results.reshape(given.shape) if given.ndim else results.item()


def _fraction(parts: tuple[bytes, bytes]) -> Fraction:
    return Fraction(*(int.from_bytes(part, "little", signed=True) for part in parts))


def _each(function: Callable[[Any], Any], name: str, given: Any, result_kind: str) -> Any:
    import numpy

    array = _numbers(name, given)
    results = [function(each) for each in array.reshape(-1).tolist()]
    return numpy.array(results, result_kind).reshape(array.shape) if array.ndim else results[0]


class RationalDistribution(_Named):
    """The same as a `Distribution`, in exact `Fraction`s. Arrays of them have the dtype `object`.

    >>> model = linprobe.Model(bucket_size=2, buckets=3, keys=4)
    >>> exact = model.distribution("miss", rational=True)
    >>> exact.pmf(range(3)).sum()
    Fraction(1, 1)
    """

    def __init__(self, model: Model, statistic: str, policy: str | None) -> None:
        super().__init__(model, statistic, policy)
        self._native = model._model.rational(_selection(statistic, policy))

    @overload
    def pmf(self, k: float | Fraction) -> Fraction: ...
    @overload
    def pmf(self, k: ArrayLike) -> Fractions: ...
    def pmf(self, k: ArrayLike | Fraction) -> Any:
        """P(X = k).

        >>> exact.pmf(1)
        Fraction(1, 3)
        """
        return _each(lambda k: self._probability("pmf", k), "k", k, "O")

    @overload
    def cdf(self, k: float | Fraction) -> Fraction: ...
    @overload
    def cdf(self, k: ArrayLike) -> Fractions: ...
    def cdf(self, k: ArrayLike | Fraction) -> Any:
        """P(X <= k).

        >>> exact.cdf(1)
        Fraction(70, 81)
        """
        return _each(lambda k: self._probability("cdf", k), "k", k, "O")

    @overload
    def sf(self, k: float | Fraction) -> Fraction: ...
    @overload
    def sf(self, k: ArrayLike) -> Fractions: ...
    def sf(self, k: ArrayLike | Fraction) -> Any:
        """P(X > k).

        >>> exact.sf(1)
        Fraction(11, 81)
        """
        return _each(lambda k: self._probability("sf", k), "k", k, "O")

    @overload
    def ppf(self, q: float | Fraction) -> int: ...
    @overload
    def ppf(self, q: ArrayLike) -> Integers: ...
    def ppf(self, q: ArrayLike | Fraction) -> Any:
        """The smallest k with cdf(k) >= q.

        >>> exact.ppf(Fraction(70, 81))
        1
        """
        return _each(lambda q: self._quantile(q, is_tail=False), "q", q, "int64")

    @overload
    def isf(self, q: float | Fraction) -> int: ...
    @overload
    def isf(self, q: ArrayLike) -> Integers: ...
    def isf(self, q: ArrayLike | Fraction) -> Any:
        """The smallest k with sf(k) <= q.

        >>> exact.isf(Fraction(1, 10))
        2
        """
        return _each(lambda q: self._quantile(q, is_tail=True), "q", q, "int64")

    def mean(self) -> Fraction:
        """The mean.

        >>> exact.mean()
        Fraction(49, 81)
        """
        return _fraction(self._native.mean())

    def var(self) -> Fraction:
        """The variance.

        >>> exact.var()
        Fraction(3350, 6561)
        """
        return _fraction(self._native.variance())

    def std(self) -> float:
        """The standard deviation, as a float.

        >>> round(exact.std(), 4)
        0.7146
        """
        return math.sqrt(self.var())

    def moment(self, order: int) -> Fraction:
        """The mean of X**order.

        >>> exact.moment(2)
        Fraction(71, 81)
        """
        power, values = _order(order), range(self._native.max + 1)
        return sum((k**power * self._probability("pmf", k) for k in values), Fraction(0))

    def _probability(self, name: str, k: float) -> Fraction:
        if k != k:
            raise ValueError("k is nan, but must be a number")
        if k < 0:
            return Fraction(name == "sf")
        k = min(k, self._native.max + 1)
        if name == "pmf" and k % 1:
            return Fraction(0)
        return _fraction(self._native.evaluate(name, math.floor(k)))

    def _quantile(self, q: float, is_tail: bool) -> int:
        if not isinstance(q, Rational) and not math.isfinite(q):
            raise ValueError(f"q is {q}, but must be from 0 to 1")
        numerator, denominator = (
            part.to_bytes(part.bit_length() // 8 + 1, "little", signed=True)
            for part in Fraction(q).as_integer_ratio()
        )
        return self._native.invert(is_tail, (numerator, denominator))
