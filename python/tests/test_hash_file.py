import multiprocessing
import pickle
import random
from collections.abc import Mapping
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import pytest

import linprobe

RANDOM = random.Random(1957)
RECORDS = {RANDOM.randbytes(n % 20): RANDOM.randbytes(n % 300) for n in range(1500)} | {
    "é".encode(): b"accent",
    b"long": RANDOM.randbytes(200_000),
}


@pytest.fixture(params=["path", "mmap", "url"])
def table(request, url):
    linprobe.build("a.lp", RECORDS)
    place = f"{url}/a.lp" if request.param == "url" else Path("a.lp")
    with linprobe.HashFile(place, mmap=request.param == "mmap") as table:
        yield table


def holds_all(table):
    return table.get_many([*RECORDS, "absent"]) == [*RECORDS.values(), None]


def test_it_is_the_mapping_that_was_built(table):
    assert isinstance(table, Mapping) and table == RECORDS and len(table) == len(RECORDS)
    assert sorted(table) == sorted(RECORDS) and holds_all(table)
    assert table["é"] == table[bytearray("é".encode())] == table.get("é") == b"accent"
    assert (table.get_all("é"), table.get_all("absent")) == ([b"accent"], [])
    assert "absent" not in table and table.get("absent", 7) == 7
    with pytest.raises(KeyError, match="absent"):
        table["absent"]
    for call in [lambda: table[1], lambda: table.get_many("abc"), lambda: table.get_many([None])]:
        with pytest.raises(TypeError):
            call()
    with pytest.raises(TypeError):
        table["a"] = b"b"


def test_it_pickles_whatever_the_folder(table, monkeypatch):
    pickled = pickle.dumps(table)
    monkeypatch.chdir("..")
    assert holds_all(pickle.loads(pickled))


def test_threads_share_it(table):
    with ThreadPoolExecutor(8) as pool:
        assert list(pool.map(table.__getitem__, RECORDS)) == list(RECORDS.values())


@pytest.mark.filterwarnings("ignore:.*fork:DeprecationWarning")
def test_everything_works_after_a_fork(table):
    def work():
        assert holds_all(table) and len(list(table)) == len(RECORDS)
        assert linprobe.simulate(bucket_size=2, buckets=9, keys=9, trials=99).trials == 99
        assert linprobe.build("b.lp", RECORDS, compress="zstd").keys == len(RECORDS)

    work()
    child = multiprocessing.get_context("fork").Process(target=work, daemon=True)
    child.start()
    child.join(60)
    assert child.exitcode == 0 and holds_all(table)


def test_a_closed_file_refuses(table):
    table.close()
    with pytest.raises(ValueError, match="closed"):
        table["é"]


def test_a_key_with_several_values_is_one_key():
    linprobe.build("a.lp", [("a", "1"), ("b", "2"), ("a", "3")], duplicates="all")
    table = linprobe.HashFile("a.lp")
    assert sorted(table.items()) == [(b"a", b"1"), (b"b", b"2")] and len(table) == 2
    assert table.get_all("a") == [b"1", b"3"]


@pytest.mark.parametrize("mmap", [False, True])
def test_damage_is_an_os_error_with_the_commands_message(mmap, command):
    linprobe.build("a.lp", {"a": "1"})
    damaged = bytearray(Path("a.lp").read_bytes())
    damaged[-100] ^= 1
    Path("a.lp").write_bytes(damaged)
    table = linprobe.HashFile("a.lp", mmap=mmap)
    for call in [lambda: table["a"], lambda: table.get_many(["a"]), lambda: list(table)]:
        with pytest.raises(OSError) as raised:
            call()
        assert raised.type is linprobe.DamagedFileError
        assert str(raised.value) == command.error("file get a.lp a")


def test_by_default_a_file_that_is_cut_short_is_an_error_and_no_crash():
    linprobe.build("a.lp", RECORDS)
    table = linprobe.HashFile("a.lp")
    Path("a.lp").write_bytes(b"")
    with pytest.raises(OSError):
        table["é"]


def test_what_is_absent_or_replaced_says_so_without_a_secret(url):
    for place in ["a.lp", f"{url}/a.lp?Signature=hush"]:
        with pytest.raises(FileNotFoundError, match=r"a\.lp") as raised:
            linprobe.HashFile(place)
        assert "hush" not in str(raised.value)
    linprobe.build("a.lp", {"a": "old"})
    table = linprobe.HashFile(f"{url}/a.lp?Signature=hush")
    linprobe.build("a.lp", {"a": "new"})
    with pytest.raises(OSError, match="replaced"):
        table["a"]
    assert "hush" not in repr(table)


def test_a_file_of_the_first_release_opens(root):
    table = linprobe.HashFile(root / "crates/file/tests/fixtures/format-1.lp")
    assert len(table) > 0 and table.get_many(table) == list(table.values())
