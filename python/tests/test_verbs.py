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
}


@pytest.mark.parametrize("line", CALLS)
def test_a_verb_answers_as_the_command_does(line, command):
    Path("keys.txt").write_text("\n".join(KEYS))
    answer, fields = CALLS[line](), command.json(line)
    assert answer.to_dict() == fields == pickle.loads(pickle.dumps(answer)).to_dict()
    assert {name: getattr(answer, name) for name in type(answer).__annotations__} == fields
    assert str(answer) == command.run(line).stdout.rstrip()
    assert "<svg" in answer._repr_html_()


@pytest.mark.parametrize(
    "verb", ["analyze", "plan", "simulate", "audit", "file build", "file merge"]
)
def test_every_flag_is_a_keyword(verb, command):
    flags = re.findall(r"^ +(?:-\w, )?--([a-z-]+)", command.run(f"{verb} -h").stdout, re.MULTILINE)
    keywords = inspect.signature(getattr(linprobe, verb.split()[-1])).parameters
    of_text_files = """format help hex column input-format whole-row delimiter header no-header raw
        skip-lines comment quoting no-quoting escapes allow-ragged skip-missing encoding"""
    unwanted = of_text_files.split() + ["key-column"] * (verb == "audit")
    wanted = {flag.replace("-", "_") for flag in flags if flag not in unwanted}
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


def test_a_refusal_has_the_commands_message(command):
    for line, call in {
        "analyze -b 2 -m 3 -n 7": lambda: linprobe.analyze(bucket_size=2, buckets=3, keys=7),
        "analyze -b 0 --load 0.5": lambda: linprobe.analyze(bucket_size=0, load=0.5),
        "plan -n 9 -b 1 --hit often": lambda: linprobe.plan(keys=9, bucket_size=1, hit="often"),
    }.items():
        with pytest.raises(ValueError) as raised:
            call()
        assert str(raised.value) == command.error(line)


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
