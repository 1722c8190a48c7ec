"""These run on a local cluster of processes."""

import os
from pathlib import Path

import dask
import dask.dataframe as dd
import distributed
import pandas
import pytest

import linprobe.dask
from dask_join import local_cluster

ROWS = pandas.DataFrame(
    {"id": range(3000), "tags": [[str(n)] if n > 999 else None for n in range(3000)]}
)


@pytest.fixture(scope="module", autouse=True)
def client():
    with dask.config.set({"dataframe.convert-string": False}), local_cluster() as client:
        yield client


def partitioned(rows, partitions=3):
    return dd.from_pandas(rows, npartitions=partitions, sort=False)


def test_workers_build_update_compact_and_join():
    assert linprobe.dask.build(partitioned(ROWS), "d", key="id").shards == 4
    news = pandas.DataFrame({"id": [5, 6, 5], "tags": [["old"], [], ["new"]]})
    with pytest.raises(ValueError, match="key 5.*index 0 of partition 0.*index 0 of partition 2"):
        linprobe.dask.update(partitioned(news), "d")
    gone = partitioned(pandas.Series([7, 8]), 1)
    with pytest.warns(linprobe.Note, match="1 record with a repeated key"):
        linprobe.dask.update(partitioned(news), "d", remove=gone, duplicates="last")

    orders = partitioned(pandas.DataFrame({"user": [5, 7, 2000]}, index=[9, 9, 1]), 2)
    joined = linprobe.dask.join(orders, "d", on="user", found="known")
    assert linprobe.dask.compact("d", shards=2).base_keys == 2998
    linprobe.dask.update(None, "d", remove=partitioned(ROWS)["id"])
    assert linprobe.dataset.verify("d").base_keys == 0
    assert joined.compute().to_dict("list") == {
        "user": [5, 7, 2000],
        "tags": [["new"], None, ["2000"]],
        "known": [True, False, True],
    }


def test_plain_bytes_in_one_shard():
    pairs = partitioned(pandas.DataFrame({"k": ["a", "b"], "v": ["1", "2"]}), 1)
    assert linprobe.dask.build(pairs, "d", key="k", value="v").shards == 1
    assert linprobe.dask.join(pairs, "d", on="k")["value"].compute().tolist() == [b"1", b"2"]


def test_a_worker_that_dies_after_writing_a_shard_does_no_harm(client, folder):
    class DieOnce(distributed.WorkerPlugin):
        def transition(self, key, start, finish, **_):
            if "write_shard" in str(key) and finish == "memory":
                try:
                    Path(folder, "died").touch(exist_ok=False)
                except FileExistsError:
                    return
                os._exit(1)

    client.register_plugin(DieOnce(), name="die-once")
    linprobe.dask.build(partitioned(ROWS), "d", key="id")
    client.unregister_worker_plugin("die-once")
    assert (folder / "died").exists() and len(list(folder.glob("d/data/*.lp"))) > 4
    linprobe.dataset.vacuum("d", older_than="0")
    assert len(list(folder.glob("d/data/*.lp"))) == 4
    assert linprobe.dataset.verify("d").base_keys == 3000
