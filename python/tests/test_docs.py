"""The docstrings, the manual, the notebook and the example all run."""

import asyncio
import doctest
import inspect
import re
import subprocess
import sys
from fractions import Fraction
from pathlib import Path

import dask.dataframe
import nbclient
import nbformat
import pyarrow
import pytest

import linprobe
import linprobe.dask


def public_names():
    yield "linprobe", linprobe
    for module in linprobe.dataset, linprobe.dask:
        yield module.__name__, module
        yield from ((f"{module.__name__}.{it}", getattr(module, it)) for it in module.__all__)
    for name in linprobe.__all__:
        yield name, (item := getattr(linprobe, name))
        bases = item.__mro__ if inspect.isclass(item) else []
        for base in (base for base in bases if base.__module__.startswith("linprobe")):
            members = vars(base).items()
            yield from ((f"{name}.{key}", member) for key, member in members if key[0] != "_")


def assert_runs(text, name, names):
    examples = doctest.DocTestParser().get_doctest(text, names, name, None, 0)
    failed, attempted = doctest.DocTestRunner(optionflags=doctest.ELLIPSIS).run(examples)
    assert attempted > 0 and failed == 0


@pytest.mark.filterwarnings("ignore::linprobe.Note")
@pytest.mark.parametrize("name", dict(public_names()))
def test_a_public_name_has_an_example_that_runs(name):
    linprobe.build("digits.lp", {"one": "1", "two": "2"})
    tiny = linprobe.Model(bucket_size=2, buckets=3, keys=4)
    users = pyarrow.table({"id": [1, 2], "name": ["Ada", "Bo"], "score": [0.5, None]})
    linprobe.dataset.build("users", users, key="id")
    names = dict(
        linprobe=linprobe,
        asyncio=asyncio,
        pyarrow=pyarrow,
        users=linprobe.Dataset("users"),
        frame=dask.dataframe.from_dict({"id": [1, 2], "age": [36, 41]}, npartitions=2),
        Path=Path,
        Fraction=Fraction,
        digits=linprobe.HashFile("digits.lp"),
        exact=tiny.distribution("miss", rational=True),
        displacement=linprobe.Model(bucket_size=1, load=0.5).distribution("displacement-fcfs"),
    )
    assert_runs(dict(public_names())[name].__doc__, name, names)


@pytest.mark.parametrize("page", ["README.md", "docs/guides/python.md", "docs/guides/data-sets.md"])
def test_a_pages_examples_print_what_it_shows(page, root):
    blocks = re.findall(r"```pycon\n(.*?)```", (root / page).read_text(), re.DOTALL)
    assert_runs("\n".join(blocks), page, {})


def test_the_notebook_runs_and_has_pictures(root):
    notebook = nbformat.read(root / "python/examples/tour.ipynb", 4)
    nbclient.NotebookClient(notebook).execute()
    outputs = [output for cell in notebook.cells for output in cell.get("outputs", [])]
    assert sum("<svg" in it.get("data", {}).get("text/html", "") for it in outputs) == 3


def test_dask_builds_updates_and_joins(root):
    example = [sys.executable, root / "python/examples/dask_join.py"]
    printed = subprocess.run(example, check=True, stdout=subprocess.PIPE, text=True).stdout
    assert printed == "100000 products\n991 of 1000 orders have one\n707 a new name\n"


def test_the_stubs_are_those_of_the_module():
    subprocess.run([sys.executable, "-m", "mypy.stubtest", "linprobe._native"], check=True)
