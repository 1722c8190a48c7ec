import asyncio
import datetime
import multiprocessing
import pickle
import threading

import duckdb
import numpy
import pandas
import polars
import pyarrow as pa
import pyarrow.parquet
import pytest
import specified

import linprobe
from linprobe import dataset
from range_server import serving

USERS = pa.table({"id": range(500), "score": [n / 2 for n in range(500)], "tags": [["a"]] * 500})


@pytest.fixture
def users():
    dataset.build("users", USERS, key="id", shards=2)
    return linprobe.Dataset("users")


def test_every_kind_of_table_gives_the_same_rows():
    pyarrow.parquet.write_table(USERS, "one.parquet", compression="zstd")
    pyarrow.parquet.write_to_dataset(USERS.append_column("year", [[2026] * 500]), "many", ["year"])
    frame = USERS.to_pandas()
    sources = [frame[frame.id != 3], frame.set_index("id"), polars.from_arrow(USERS), "one.parquet"]
    for source in [*sources, duckdb.sql("from 'one.parquet'")]:
        dataset.build("d", source, key="id")
        assert linprobe.Dataset("d")[7] == {"score": 3.5, "tags": ["a"]}
    with pytest.warns(linprobe.Note, match="'year'"):
        dataset.build("d", "many", key=["year", "id"])
    assert linprobe.Dataset("d")[2026, 7]["score"] == 3.5


def test_every_kind_of_keys_gives_the_same_table(users):
    whole = [7, 900, 2]
    makers = [list, iter, numpy.array, pa.array, pandas.Series, pandas.Index, polars.Series]
    makers += [
        lambda it: numpy.array(it, "uint64"),
        lambda it: numpy.array(it, ">i2"),
        lambda it: pandas.DataFrame({"x": 0, "id": it}),
    ]
    with_null = [7, None, 2]
    nullable = [
        with_null,
        pandas.Series(with_null, dtype="Int32"),
        polars.Series(with_null),
        pa.chunked_array([[7], [None, 2]]),
    ]
    for keys in [*(make(whole) for make in makers), *nullable]:
        found = users.lookup(keys, ["score", "id"], found="known").to_pydict()
        assert found == {"score": [3.5, None, 1], "id": [7, None, 2], "known": [True, False, True]}
    many = numpy.arange(5000) % 600
    assert users.lookup(many, ["id"])["id"].to_pylist() == [it if it < 500 else None for it in many]
    assert users.lookup([]).num_rows == 0
    for keys, error in [
        ([1.0], TypeError),
        ([True], TypeError),
        ("12", TypeError),
        (pa.array(["1"]), ValueError),
    ]:
        with pytest.raises(error, match="key"):
            users.lookup(keys)
    with pytest.raises(ValueError, match="'scor'.*'score'"):
        users.lookup([1], ["scor"])


def test_other_libraries_take_a_lookup_and_a_scan(users):
    dataset.update("users", USERS.slice(0, 1), remove=pa.array([499]))
    users.refresh()
    found = users.lookup([4])
    assert polars.from_arrow(found)["score"][0] == found.to_pandas()["score"][0] == 2
    assert duckdb.sql("select count(*), max(id) from users").fetchall() == [(499, 498)]
    assert (
        polars.from_arrow(users).struct.unnest().height == len(pa.table(users)) == len(users) == 499
    )


def test_a_hash_file_takes_arrays_of_keys():
    linprobe.build("a.lp", {"a": "1", "": "empty"})
    keys = ["a", None, "b"]
    for given in pa.array(keys), polars.Series(keys), pandas.Series(keys, dtype="string"):
        assert linprobe.HashFile("a.lp").get_many(given) == [b"1", None, None]


@pytest.mark.parametrize(
    ("columns", "words"),
    [
        ({"id": [1, None]}, "index 1.*'id' is null"),
        ({"id": [8, 8]}, "key 8 is repeated.*index 0.*index 1.*duplicates="),
        ({"id": ["1", "2"]}, "'id' is int64 in the data set, but string"),
        ({"score": [1, 2]}, "'score' is float64 in the data set, but int64"),
        ({"tags": [[1], []]}, "list<string> in the data set, but list<int64>"),
        ({"tags": None}, "'tags' is list<string>.*missing"),
    ],
)
def test_a_bad_update_is_named_and_changes_nothing(users, columns, words):
    columns = {**USERS.slice(0, 2).to_pydict(), **columns}
    with pytest.raises(ValueError, match=words):
        dataset.update("users", pa.table({name: it for name, it in columns.items() if it}))
    assert not users.refresh()


def test_an_update_matches_columns_by_name_and_may_add_one(users):
    news = pa.table(
        {"city": ["Oslo"], "tags": [[]], "id": pa.array([1], pa.int8()), "score": [None]}
    )
    strict = news.cast(news.schema.set(0, pa.field("city", pa.string(), False)))
    with pytest.raises(ValueError, match="'city'.*nullable"):
        dataset.update("users", strict)
    dataset.update("users", news)
    expected = [
        {"score": None, "tags": [], "city": "Oslo"},
        {"score": 1, "tags": ["a"], "city": None},
    ]
    for _ in range(2):
        users.refresh()
        assert users.get_many([1, 2]) == users.lookup([1, 2]).to_pylist() == expected
        assert [specified.row("users", specified.integer_key(it)) for it in [1, 2]] == expected
        dataset.compact("users")
    dataset.rollback("users", 1)
    assert users.refresh() and "city" not in users[1]


def test_the_specification_is_enough_to_read_the_fixture(root):
    folder = root / "crates/dataset/tests/fixtures/format-1"
    values = [specified.value(folder, f"k{number}".encode()) for number in range(301)]
    assert values == [b"v0", b"one", b"two", None, *(b"v%d" % it for it in range(4, 300)), None]


def test_plain_bytes_and_typed_rows_do_not_mix(users):
    dataset.build("plain", pa.table({"k": ["a"], "n": [1], "v": ["1"]}), key="k", value="v")
    dataset.update("plain", {"b": "2"}, remove=["a"])
    assert dict(linprobe.Dataset("plain", mmap=True)) == {b"b": b"2"}
    assert pa.table(linprobe.Dataset("plain")).to_pydict() == {"key": [b"b"], "value": [b"2"]}
    with pytest.raises(ValueError, match="typed rows"):
        dataset.update("users", {"b": "2"})
    with pytest.raises(ValueError, match="get_many"):
        linprobe.Dataset("plain").lookup(["b"])


def test_a_lookup_at_a_url_takes_one_request_with_any_number_of_deltas(users, folder):
    for number in range(8):
        dataset.update("users", USERS.slice(number, 1), remove=[100 + number])
    replies = []
    with serving(folder, replies.append) as url:
        remote = linprobe.Dataset(f"{url}/users", cache_size=0)
        assert len(replies) == 1 + 8
        expected = remote.get_many(range(600))
        assert expected.count(None) == 108
        replies.clear()
        assert [remote.get(key) for key in range(0, 600, 5)] == expected[::5]
        assert len(replies) == 120


def score_in_child(users, scores):
    scores.put((users.version, users[7]["score"]))


@pytest.mark.filterwarnings("ignore:.*fork")
def test_a_pickle_and_a_fork_keep_the_version(users, url):
    remote = linprobe.Dataset(f"{url}/users")
    dataset.update("users", remove=[7])
    assert pickle.loads(pickle.dumps(remote))[7]["score"] == 3.5
    fork = multiprocessing.get_context("fork")
    scores = fork.SimpleQueue()
    child = fork.Process(target=score_in_child, args=(remote, scores))
    child.start()
    child.join()
    assert child.exitcode == 0 and scores.get() == (1, 3.5)


def test_a_reader_follows_in_the_background_or_learns_of_a_vacuum(users):
    follower = linprobe.Dataset("users", refresh_every=datetime.timedelta(milliseconds=5))
    dataset.build("users", pa.table({"name": ["x"]}), key="name")
    dataset.vacuum("users", older_than="0")
    with pytest.raises(linprobe.ReplacedError, match="vacuumed"):
        users[1]
    while follower.version < 3:
        threading.Event().wait(0.005)
    assert dict(follower) == {"x": {}}


def test_an_async_lookup_leaves_the_loop_free_and_can_be_cancelled(users, folder):
    is_open, replies = threading.Event(), []

    async def main(remote):
        is_open.clear()
        replies.clear()
        lookup = asyncio.create_task(remote.lookup_async(range(500)))
        while not replies:
            await asyncio.sleep(0.005)
        lookup.cancel()
        with pytest.raises(asyncio.CancelledError):
            await lookup
        await asyncio.sleep(0.3)
        is_open.set()
        assert (await remote.lookup_async([2]))["score"].to_pylist() == [1]
        await asyncio.sleep(0.3)

    is_open.set()
    with serving(folder, lambda size: replies.append(size) or is_open.wait()) as url:
        remote = linprobe.Dataset(f"{url}/users", cache_size=0, requests=1)
        remote.get_many(range(20))
        asyncio.run(main(remote))
    assert len(replies) < 10
