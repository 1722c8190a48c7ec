import json
import subprocess
import sys
from pathlib import Path

import pytest

from range_server import serving


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    return tmp_path


@pytest.fixture
def root():
    return Path(__file__).parents[2]


@pytest.fixture
def url(folder):
    with serving(folder) as url:
        yield url


class Command:
    """The `linprobe` that was installed with the package."""

    def run(self, line, stdin=""):
        words = [Path(sys.executable).with_name("linprobe"), *line.split()]
        return subprocess.run(words, input=stdin, capture_output=True, text=True)

    def json(self, line):
        return json.loads(self.run(f"{line} --format json").stdout)

    def error(self, line):
        return self.run(line).stderr.removeprefix("error: ").strip()


@pytest.fixture
def command():
    return Command()
