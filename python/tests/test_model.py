import itertools
import math
import pickle
from collections import Counter
from fractions import Fraction

import numpy
import pytest

import linprobe

TABLE = linprobe.Model(bucket_size=20, buckets=500, keys=9000)


@pytest.fixture(scope="module")
def law():
    return TABLE.distribution("displacement-fcfs")


def test_a_law_has_the_commands_numbers(law, command):
    found = command.json("dist displacement-fcfs -b 20 -m 500 -n 9000 --upto 19")
    assert law.sf(numpy.arange(20)).tolist() == found["sf"]
    assert law.pmf(range(20)).tolist() == found["pmf"]
    assert [law.mean(), law.var()] == pytest.approx([found["mean"], found["variance"]], rel=1e-12)


def test_the_limit_model_has_knuths_mean():
    model = linprobe.Model(bucket_size=1, load=0.9)
    assert (model.buckets, model.keys) == (None, None)
    assert model.mean("miss") == pytest.approx((1 / 0.1**2 - 1) / 2, rel=1e-9)


def test_the_functions_agree_with_each_other(law):
    k = numpy.arange(500)
    assert law.cdf(k) + law.sf(k) == pytest.approx(1, abs=1e-12)
    assert [law.moment(r) for r in range(5)] == pytest.approx([law.pmf(k) @ k**r for r in range(5)])
    assert law.std() == math.sqrt(law.var())
    for q in [0.5, 0.9, 0.999, 1 - 1e-9]:
        assert law.cdf(law.ppf(q) - 1) < q <= law.cdf(law.ppf(q))
    for q in [0.1, 1e-5, 1e-40]:
        assert law.sf(law.isf(q)) <= q < law.sf(law.isf(q) - 1)


@pytest.mark.parametrize("kind", ["int8", "uint64", "float32", ">i4", "O"])
def test_an_array_keeps_its_shape(law, kind):
    k = numpy.arange(24).reshape(2, 3, 4).astype(kind).transpose()[::-1]
    assert law.sf(k).shape == k.shape
    assert law.sf(k).ravel().tolist() == [law.sf(int(each)) for each in k.flat]
    assert law.sf(k[:0]).shape == (0, 3, 2)


def test_a_number_gives_a_number_and_any_real_is_one(law):
    assert (type(law.sf(1)), type(law.ppf(0.5))) == (float, int)
    assert law.sf([-math.inf, -1, 1.5, 10**30, math.inf]).tolist() == [1, 1, law.sf(1), 0, 0]
    assert law.pmf([-1, 1.5]).tolist() == [0, 0]


def test_a_tables_worst_takes_arrays_too(command):
    worst = TABLE.distribution("max-displacement-robin-hood")
    found = command.json("dist max-displacement-robin-hood -b 20 -m 500 -n 9000 --at 2,5")["sf"]
    assert worst.sf([[5, 2], [2, 5]]).tolist() == [found[::-1], found]


def test_fractions_are_those_of_counting_every_table():
    counts = Counter()
    for *homes, start in itertools.product(range(3), repeat=5):
        filled = [0] * 3
        for home in homes:
            filled[next(at % 3 for at in itertools.count(home) if filled[at % 3] < 2)] += 1
        counts[next(k for k in range(3) if filled[(start + k) % 3] < 2)] += 1
    exact = linprobe.Model(bucket_size=2, buckets=3, keys=4).distribution("miss", rational=True)
    assert exact.pmf(range(4)).tolist() == [Fraction(counts[k], 3**5) for k in range(4)]
    assert exact.mean() == Fraction(counts[1] + 2 * counts[2], 3**5)


def test_series_gives_integers_of_any_size():
    counts = [term.counts[0] for term in linprobe.series("T", keys=40).terms]
    assert counts == [n ** (n - 1) for n in range(1, 41)]


def test_a_law_pickles(law):
    assert pickle.loads(pickle.dumps(law)).sf(3) == law.sf(3)


def test_bad_input_is_a_value_or_a_type_error(law):
    for call, bad in [
        (law.sf, math.nan),
        *((law.ppf, q) for q in [-0.1, 1.5, math.nan]),
        (law.isf, -1),
        *((law.moment, order) for order in [-1, 99]),
        (TABLE.distribution, "--help"),
        (lambda load: linprobe.Model(bucket_size=1, load=load), 1.5),
        (lambda size: linprobe.Model(bucket_size=size, load=0.5), 2**70),
    ]:
        with pytest.raises(ValueError):
            call(bad)
    for call, bad in [(law.sf, "1"), (law.sf, None), (law.ppf, 1j), (TABLE.distribution, 1)]:
        with pytest.raises(TypeError):
            call(bad)


def test_a_model_takes_a_variant():
    repeated = linprobe.Model(bucket_size=8, load=0.5, copies=3)
    assert pickle.loads(pickle.dumps(repeated)).mean("miss") == pytest.approx(0.30172825521442603)
    assert repr(repeated) == "Model(bucket_size=8, load=0.5, copies=3)"
    with pytest.raises(ValueError, match=r"linprobe.simulate\(.*copies=3"):
        repeated.distribution("miss")

    limited = linprobe.Model(bucket_size=8, load=1.25, probe_limit=2)
    assert limited.distribution("miss").sf(1) == 0
    assert limited.mean("miss", policy="robin-hood") > limited.mean("miss", policy="fcfs")
    assert limited.mean("home-keys") == pytest.approx(10)


def test_the_total_displacement_has_a_mean_for_any_table():
    large = linprobe.Model(bucket_size=20, buckets=500, keys=9000)
    assert large.mean("total-displacement") == pytest.approx(1276.8744919029975)
