"""Each call would never end, or not for hours. Another thread sends Ctrl-C, which needs the GIL."""

import itertools
import os
import signal
import socket
import threading

import pytest

import linprobe


def interrupt(call):
    timer = threading.Timer(0.3, os.kill, (os.getpid(), signal.SIGINT))
    timer.start()
    with pytest.raises(KeyboardInterrupt):
        call()
    timer.join()


def test_a_simulation_stops_and_the_next_question_is_answered():
    interrupt(lambda: linprobe.simulate(bucket_size=4, buckets=10**4, load=0.9, trials=10**8))
    assert linprobe.simulate(bucket_size=4, buckets=10, keys=9, trials=5).trials == 5


def test_a_build_stops_and_leaves_the_old_file():
    linprobe.build("a.lp", {"old": "1"})
    endless = zip(map(str, itertools.count()), itertools.repeat("value"))
    interrupt(lambda: linprobe.build("a.lp", endless, memory="1MiB"))
    assert linprobe.HashFile("a.lp") == {b"old": b"1"} and os.listdir() == ["a.lp"]


def test_a_merge_stops_and_leaves_the_old_file():
    linprobe.build("a.lp", ((str(number), "") for number in range(100_000)))
    interrupt(lambda: linprobe.merge("a.lp", ["a.lp"] * 5000, duplicates="all", memory="1MiB"))
    assert linprobe.HashFile("a.lp").get_all("7") == [b""] and os.listdir() == ["a.lp"]


@pytest.mark.parametrize("mmap", [False, True])
def test_lookups_stop(mmap):
    linprobe.build("a.lp", {"a": "1"})
    interrupt(lambda: linprobe.HashFile("a.lp", mmap=mmap).get_many(itertools.repeat("absent")))


def test_a_wait_for_a_server_stops():
    with socket.create_server(("127.0.0.1", 0)) as silent:
        url = f"http://127.0.0.1:{silent.getsockname()[1]}/a.lp"
        interrupt(lambda: linprobe.HashFile(url, timeout=3600))
