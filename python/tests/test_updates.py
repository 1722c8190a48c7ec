"""Publishing a new version of a file while others read or update it."""

import os
import pickle
from pathlib import Path

import pytest

import linprobe
from range_server import serving


def numbers(mark):
    return {str(n): f"{mark}{n:0200}" for n in range(2000)}


@pytest.mark.parametrize("mmap", [False, True])
def test_a_local_reader_notices_a_new_version(mmap, tmp_path):
    linprobe.build("a.lp", {"k": "old"})
    file, path = linprobe.HashFile("a.lp", mmap=mmap), os.path.abspath("a.lp")
    (tmp_path / "elsewhere").mkdir()
    os.chdir(tmp_path / "elsewhere")
    assert not file.is_stale()
    linprobe.build(path, {"k": "new", "more": ""})
    assert (file.is_stale(), file["k"], len(file)) == (True, b"old", 1)
    assert file.reopen() is file
    assert (file.is_stale(), file["k"], len(file)) == (False, b"new", 2)

    os.remove(path)
    with pytest.raises(FileNotFoundError):
        file.reopen()
    assert (file.is_stale(), file["k"]) == (True, b"new")
    file.close()
    with pytest.raises(ValueError, match="closed"):
        file.reopen()


def test_a_remote_reader_raises_replaced_error_until_it_is_reopened():
    linprobe.build("a.lp", numbers("old"))
    with serving(Path.cwd()) as url:
        cached, uncached = (linprobe.HashFile(f"{url}/a.lp", cache_size=n) for n in (None, 0))
        old = cached["7"]
        assert (uncached["7"], cached.is_stale()) == (old, False)
        linprobe.build("a.lp", numbers("new"))
        assert (cached["7"], cached.is_stale()) == (old, True)
        for look_up in (uncached.get, uncached.get_all, lambda key: uncached.get_many([key])):
            with pytest.raises(linprobe.ReplacedError, match="replaced") as caught:
                look_up("7")
            assert isinstance(caught.value, OSError)
        assert cached.reopen()["7"].startswith(b"new")


def test_a_merge_that_was_overtaken_changes_nothing():
    for name in ("out", "mine", "theirs"):
        linprobe.build(f"{name}.lp", {name: ""})

    def overtake():
        linprobe.merge("out.lp", ["out.lp", "theirs.lp"])
        yield "absent"

    with pytest.raises(linprobe.ReplacedError, match="run this merge again"):
        linprobe.merge("out.lp", ["out.lp", "mine.lp"], remove=overtake())
    assert sorted(linprobe.HashFile("out.lp")) == [b"out", b"theirs"]


def test_discarded_records_and_too_few_records_are_reported():
    linprobe.build("out.lp", numbers(""))
    linprobe.build("one.lp", {"k": "v"})
    with pytest.raises(ValueError, match="1 record, but min_records= requires at least 2,000"):
        linprobe.merge("out.lp", ["one.lp"], min_records="2k")
    with pytest.raises(ValueError, match="min_records="):
        linprobe.build("out.lp", {"k": "v"}, min_records=2)
    with pytest.warns(linprobe.Note, match="replaced the 2,000 records"):
        linprobe.merge("out.lp", ["one.lp"])


def test_headers_are_sent_and_never_shown():
    linprobe.build("a.lp", {"k": "v"})
    with serving(Path.cwd(), authorization="Bearer hush") as url:
        file = linprobe.HashFile(f"{url}/a.lp", headers={"Authorization": "Bearer hush"})
        assert pickle.loads(pickle.dumps(file))["k"] == b"v"
        assert "hush" not in repr(file)
        for headers, error in [
            ({"Authorization": "Bearer hush!"}, PermissionError),
            ({"Authorization": "Bearer\nhush"}, ValueError),
            ({"Authorization": b"hush"}, TypeError),
            ("Authorization: Bearer hush", TypeError),
        ]:
            with pytest.raises(error) as caught:
                linprobe.HashFile(f"{url}/a.lp", headers=headers)
            assert "hush" not in str(caught.value)


def test_messages_name_keywords_and_not_flags():
    for records, keywords in [([("", "1"), ("", "2")], {}), ([], {"memory": "lots"})]:
        with pytest.raises(ValueError, match="(duplicates|memory)=") as caught:
            linprobe.build("a.lp", records, **keywords)
        assert "--" not in str(caught.value)
