"""Print reference values of the limit model, from the paper's formulas in ball arithmetic.

Usage: python3 generate.py [B:LOAD ...] > wide.jsonl      (needs python-flint; takes ten minutes)

The formulas are evaluated as printed, with thousands of bits to absorb their cancellation.
None of the crate's methods is used.
"""

import functools
import itertools
import json
import math
import operator
import sys
from collections.abc import Callable, Iterable, Iterator
from fractions import Fraction

from flint import acb, acb_poly, arb, arb_poly, arb_series, ctx

CASES = [
    "1:1e-30",
    "2:0.9999",
    "5:0.001",
    "7:0.31",
    "33:0.97",
    "100:0.7",
    "255:0.9999",
    "1000:0.93",
    "1537:0.02",
    "4096:0.9999",
]
LONGEST_RUN = 120
ORDERS = 5

Law = list[arb]


def roots(b: int, load: arb, ln_q: arb) -> list[acb]:
    z = load * (ln_q / b - load).exp()
    return [-(-z * (acb(2 * ell) / b).exp_pi_i()).lambertw() / load for ell in range(b)]


def product(factors: Iterable[acb]) -> arb:
    """A product of conjugate pairs and positive reals. Complex balls would widen at each step."""
    return math.prod(map(abs, factors), start=arb(1))


def not_full(b: int, load: arb) -> arb:
    return b * (1 - load) / product(1 - z for z in roots(b, load, arb(0))[1:])


def running_products(first: arb, ratios: Iterable[arb]) -> arb_poly:
    return arb_poly(list(itertools.accumulate(ratios, operator.mul, initial=first)))


@functools.cache
def tail_series(count: int, bits: int) -> arb_poly:
    """The sum of x^j count! / (count + j)!, to that many bits for x under the count."""
    terms = math.isqrt(2 * bits * count) + bits
    return running_products(arb(1), (1 / arb(count + j) for j in range(1, terms)))


def poisson_tail(mean: arb, count: int, bits: int) -> arb:
    """P(Poisson(mean) >= count), for a count above the mean."""
    with ctx.workprec(bits):
        first = (count * mean.log() - mean - arb(count + 1).lgamma()).exp()
        return first * tail_series(count, bits)(+mean)


def miss(b: int, load: arb, bits: int) -> Law:
    """psi_U = T0 exp(sum P(S_k >= bk) q^k / k)."""
    terms = [poisson_tail(b * k * load, b * k, bits) / k for k in range(1, LONGEST_RUN + 2)]
    series = arb_series([0, *terms], prec=LONGEST_RUN + 2).exp() * not_full(b, load)
    return series.coeffs()


def moments(mgf: Callable[[arb], arb]) -> list[arb]:
    """Raw moments, by central differences whose step is too small to matter."""
    step = arb(2) ** -430
    offsets = [arb(2 * j - ORDERS) / 2 for j in range(ORDERS + 1)]
    values = [mgf(step * offset) for offset in offsets]
    result = []
    for order in range(ORDERS):
        result.append(values[len(values) // 2] / step**order)
        values = [high - low for low, high in zip(values, values[1:], strict=False)]
    return result


def miss_mgf(b: int, load: arb) -> Callable[[arb], arb]:
    t0 = not_full(b, load)
    return lambda s: t0 * product(1 - z for z in roots(b, load, s)) / abs(s.expm1())


def miss_moments(b: int, load: arb) -> list[arb]:
    """E U and E U^2, from the derivatives of `psiu` at 1."""
    ends = roots(b, load, arb(0))[1:]
    first = sum((z / ((1 - z) * (1 - load * z)) for z in ends), acb(0)).real
    second = sum(
        (z * (1 - load * z * z) / ((1 - z) ** 2 * (1 - load * z) ** 3) for z in ends), acb(0)
    )
    mean = 1 / (2 * b * (1 - load) ** 2) - arb(1) / 2 - first / b
    variance = (1 + 8 * load) / (12 * b * b * (1 - load) ** 4) - arb(1) / 12 - second.real / b**2
    return [mean, variance + mean**2]


def fcfs(b: int, load: arb) -> tuple[Law, list[arb]]:
    """Theorem TFC, by Gauss-Legendre rules on panels that double away from the load."""
    width = min(1 - load, load / (b * (1 - load) * LONGEST_RUN), load / 4)
    total, high = [arb(0)] * (LONGEST_RUN + 4), load
    while high > 0:
        low = high - width if high - width > 0 else arb(0)
        for index in range(24):
            node, weight = arb.legendre_p_root(24, index, weight=True)
            at = (high + low + (high - low) * node) / 2
            values = miss(b, at, 128) + miss_moments(b, at)
            total = [
                t + v * weight * (high - low) / (2 * load)
                for t, v in zip(total, values, strict=False)
            ]
        high, width = low, 2 * width
    # The rule's error would swamp 1 - cdf, so tails are left to the other statistics.
    return total[:-2], [arb(1), *total[-2:]]


def spread(count: int) -> list[int]:
    even = (count - 1) / 14
    return sorted({min(k, count - 1) for k in [0, 1, 2, *(round(even * i) for i in range(15))]})


def case(
    name: str, pmf: Law, raw: list[arb], ks: list[int] | None = None, tails: bool = True
) -> dict:
    def number(x: arb) -> float:
        assert x.rad() < 1e-20 * abs(x.mid()) or abs(x) < 1e-120, (name, x)
        return float(x) if abs(x.mid()) > 1e-120 else 0.0

    sf, rest = [], arb(1)
    for p in pmf:
        rest -= p
        sf.append(rest)
    visible = [k for k, p in enumerate(pmf) if number(p) > 1e-104]
    chosen = {visible[0] + k for k in spread(visible[-1] - visible[0] + 1)} | {0, *(ks or [])}
    result = {
        "statistic": name,
        "points": [[k, number(pmf[k]), number(sf[k]) if tails else None] for k in sorted(chosen)],
    }
    if raw:
        result |= {"mean": number(raw[1]), "variance": number(raw[2] - raw[1] ** 2)}
        result["moments"] = [number(moment) for moment in raw[2:]]
    return result


def cases(b: int, load: arb) -> Iterator[dict]:
    mean = b * load
    length = 2 * b + min(int(130 / (1 - float(load))), 2500)
    ctx.cap = length + b
    ends = roots(b, load, arb(0))
    t0 = not_full(b, load)
    numerator = arb_poly([c.real for c in acb_poly.from_roots(ends).coeffs()]) * t0
    arrivals = (arb_series([-1, 1], prec=length + b) * mean).exp()
    denominator = arb_series([0] * b + [1], prec=length + b) - arrivals
    overflow = arb_series(numerator.coeffs(), prec=length + b) / denominator
    profile = (overflow * arrivals).coeffs()
    home_rank = (1 - arrivals) / arb_series([mean, -mean], prec=length + b)
    rank = (overflow * home_rank).coeffs()
    ctx.prec = 3000

    def overflow_mgf(s: arb) -> arb:
        return numerator(s.exp()) / ((b * s).exp() - (mean * s.expm1()).exp())

    def rank_mgf(s: arb) -> arb:
        return (mean * s.expm1()).expm1() / (mean * s.expm1())

    def finite_moments(pmf: Law) -> list[arb]:
        return [sum(p * k**order for k, p in enumerate(pmf)) for order in range(ORDERS)]

    occupancy = [*profile[:b], 1 - t0]
    yield case("occupancy", occupancy, finite_moments(occupancy))
    yield case("overflow", overflow.coeffs(), moments(overflow_mgf))
    yield case(
        "profile", profile, moments(lambda s: overflow_mgf(s) * (mean * s.expm1()).exp()), [b]
    )
    yield case("home-rank", home_rank.coeffs(), moments(rank_mgf))
    yield case("robin-hood-rank", rank, moments(lambda s: overflow_mgf(s) * rank_mgf(s)), [b])
    displacement = [sum(rank[k : k + b]) for k in range(0, len(rank) - b + 1, b)]
    complete = 1 - sum(displacement) < 1e-30 * displacement[1]
    yield case(
        "displacement-robin-hood", displacement, finite_moments(displacement) if complete else []
    )

    def miss_keys_mgf(s: arb) -> arb:
        first, *others = (s.exp() - z for z in roots(b, load, b * s))
        moved = first.real * product(others)
        return (t0 * moved - numerator(s.exp())) / -(b * s).expm1()

    # P(miss-keys = bk + y) = P(Y = y) - T0 P(B <= k, Y_B = y), by walking a block bucket by bucket.
    walked = 12 if b < 2000 else 3
    step = running_products((-mean).exp(), (mean / k for k in range(1, b * walked)))
    walk, row, miss_keys = arb_poly([1]), profile[:b], []
    for taken in range(walked):
        miss_keys += row
        reached = (walk * step).coeffs()[: b * (walked - taken)]
        row = [p - t0 * ended for p, ended in zip(row, reached, strict=False)]
        walk = arb_poly(reached[b:])
    yield case("miss-keys", miss_keys, moments(miss_keys_mgf), [b - 1, b, 2 * b - 1, 3 * b // 2])

    passed, mgf = miss(b, load, 600), miss_mgf(b, load)
    block = [arb(0), *((high - low) / t0 for high, low in zip(passed, passed[1:], strict=False))]
    raw = moments(lambda s: 1 + s.expm1() * mgf(s) / t0)
    yield case("miss", passed, moments(mgf))
    yield case("block", block, raw)
    yield case(
        "block-at-bucket", [t0 * k * p for k, p in enumerate(block)], [t0 * m for m in raw[1:]]
    )
    ctx.prec = 640
    yield case("displacement-fcfs", *fcfs(b, load), tails=False)


for argument in sys.argv[1:] or CASES:
    size, text = argument.split(":")
    ctx.prec = 16000 + 10 * int(size)
    ratio = Fraction(text)
    for values in cases(int(size), arb(ratio.numerator) / ratio.denominator):
        print(json.dumps({"b": int(size), "load": text} | values), flush=True)
