import inspect
import pickle
import re
from pathlib import Path

import numpy
import pytest

import linprobe

KEYS = [f"user-{number}" for number in range(2000)]

CALLS = {
    "analyze -b 20 -m 500 -n 9000": lambda: linprobe.analyze(bucket_size=20, buckets=500, keys=9e3),
    "plan -n 1M -b 8,40 --hit p99.9<=2 --miss mean<=3 --stop-early": lambda: linprobe.plan(
        keys=10**6, bucket_size=[8, 40], hit="p99.9<=2", miss=["mean<=3"], stop_early=True
    ),
    "simulate -b 4 -m 50 --load 0.75 --trials 20 --seed 3": lambda: linprobe.simulate(
        bucket_size=numpy.int64(4), buckets=50, load=0.75, trials=20, seed=3
    ),
    "audit keys.txt -b 1 -m 4096 --hash java --reduce mask": lambda: linprobe.audit(
        iter(KEYS), bucket_size=1, buckets=4096, hash="java", reduce="mask"
    ),
    "analyze -b 8 --load 1.25 --probe-limit 2": lambda: linprobe.analyze(
        bucket_size=8, load=1.25, probe_limit=2
    ),
    "plan -n 1M -b 8 --copies 1:0.5,4:0.5 --hit mean<=1.2": lambda: linprobe.plan(
        keys=10**6, bucket_size=8, copies={1: 0.5, 4: 0.5}, hit="mean<=1.2"
    ),
    "simulate -b 8 -m 64 -n 400 --probing swiss --churn 2 --trials 5": lambda: linprobe.simulate(
        bucket_size=8, buckets=64, keys=400, probing="swiss", churn=2, trials=5
    ),
    "compare -b 4 --load 0.75 -m 64": lambda: linprobe.compare(
        bucket_size=4, load=0.75, buckets=64
    ),
    "peterson --table 3 --trials 5": lambda: linprobe.peterson(table=3, trials=5),
}


def numbers_in(report):
    """The sentences around them differ, as they name flags or keywords."""
    return re.findall(r"\d[\d.,e-]*\d|\d", report)


@pytest.mark.parametrize("line", CALLS)
def test_a_verb_answers_as_the_command_does(line, command):
    Path("keys.txt").write_text("\n".join(KEYS))
    answer, fields = CALLS[line](), command.json(line)
    assert answer.to_dict() == fields == pickle.loads(pickle.dumps(answer)).to_dict()
    assert {name: getattr(answer, name) for name in type(answer).__annotations__} == fields
    assert numbers_in(str(answer)) == numbers_in(command.run(line).stdout)
    assert "<svg" in answer._repr_html_()


@pytest.mark.parametrize(
    "verb", ["analyze", "plan", "simulate", "compare", "audit", "file build", "file merge"]
)
def test_every_flag_is_a_keyword(verb, command):
    flags = re.findall(r"^ +(?:-\w, )?--([a-z-]+)", command.run(f"{verb} -h").stdout, re.MULTILINE)
    keywords = inspect.signature(getattr(linprobe, verb.split()[-1])).parameters
    of_text_files = """format help hex column input-format whole-row delimiter header no-header raw
        skip-lines comment quoting no-quoting escapes keep-cr allow-ragged skip-missing encoding"""
    unwanted = of_text_files.split() + ["key-column"] * (verb == "audit")
    names = {"header-file": "headers"}
    wanted = {names.get(flag, flag).replace("-", "_") for flag in flags if flag not in unwanted}
    assert len(wanted) >= 7 and wanted <= set(keywords)


def test_integers_are_the_same_keys_in_any_container():
    def audit(keys):
        return linprobe.audit(keys, hash="fx", bucket_size=2, load=0.8).to_dict()

    numbers = numpy.arange(-500, 500) * 3
    expected = audit(numbers)
    assert expected["key_type"] == "u64"
    for same in [numbers.astype("int16"), numbers.tolist(), iter(numbers), numbers.astype("O")]:
        assert audit(same) == expected


def test_text_is_its_utf_8():
    words, shape = [f"é{number}" for number in range(300)], dict(bucket_size=2, load=0.8)
    audits = [linprobe.audit(keys, **shape) for keys in [words, map(str.encode, words)]]
    assert audits[0].to_dict() == audits[1].to_dict()


def test_a_report_is_written():
    linprobe.analyze(bucket_size=4, load=0.5, report=Path("out.html"))
    assert "linprobe.analyze(bucket_size=4, load=0.5)" in Path("out.html").read_text()


def test_a_trace_is_the_commands(command):
    line = "trace -b 2 -m 3 --policy robin-hood 0 3 6 1"
    trace = linprobe.trace(numpy.array([0, 3, 6, 1]), bucket_size=2, buckets=3, policy="robin-hood")
    assert (trace.to_dict(), f"{trace}\n") == (command.json(line), command.run(line).stdout)


def test_a_message_names_keywords_and_never_flags():
    for call, words in [
        (lambda: linprobe.analyze(bucket_size=2, buckets=3, keys=7), "no_wrap=True counts"),
        (lambda: linprobe.analyze(bucket_size=2, buckets=3), "give buckets= and keys="),
        (lambda: linprobe.analyze(bucket_size=-1, load=0.5), "bucket_size=-1 is not valid"),
        (lambda: linprobe.plan(keys=9, bucket_size=1, hit="often"), 'hit="often" is not valid'),
        (lambda: linprobe.plan(keys=9, page_size=64, hit="p99<=2"), "needs record_size="),
        (lambda: linprobe.plan(bucket_size=1, hit="p99<=2"), "give keys= or buckets="),
        (lambda: linprobe.audit(KEYS, bucket_size=1), "give buckets= or load="),
        (lambda: linprobe.series("U", bucket_size=2), "buckets=4"),
    ]:
        with pytest.raises(ValueError, match=words) as raised:
            call()
        assert "--" not in str(raised.value)
    worse = linprobe.audit(KEYS, bucket_size=1, buckets=4096, hash="java", reduce="mask")
    assert "Try hash=" in str(worse)


def test_a_keyword_of_the_wrong_type_is_a_type_error():
    for wrong in [{"no_wrap": "yes"}, {"no_wrap": None}, {"keys": True}, {"keys": b"1"}]:
        with pytest.raises(TypeError, match=next(iter(wrong))):
            linprobe.analyze(bucket_size=2, load=0.5, **wrong)


@pytest.mark.parametrize(
    ("keys", "error"),
    [
        ("one string", TypeError),
        (["a", 1], TypeError),
        ([1, "a"], TypeError),
        ([0.5], TypeError),
        ([None], TypeError),
        ([2**64], ValueError),
        (["\ud800"], ValueError),
        (numpy.zeros((2, 2), int), ValueError),
        ([], ValueError),
    ],
)
def test_what_is_no_key_is_refused(keys, error):
    with pytest.raises(error):
        linprobe.audit(keys, bucket_size=1, buckets=8)
