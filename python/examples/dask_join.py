"""Builds a hash file in parts on a Dask cluster, and joins a data frame against it by URL.

The join shuffles nothing and sends no table to the workers: each row costs one request.
Run it as `python python/examples/dask_join.py`. On a real cluster, give an s3:// URL for both
`folder` and `url`.
"""

import tempfile
from pathlib import Path
from typing import Any

import dask.dataframe as dd
import pandas
from dask.delayed import delayed
from dask.distributed import Client

import linprobe
from range_server import serving


def build_part(part: pandas.DataFrame, out: str) -> str:
    linprobe.build(out, part, allow_empty=True)
    return out


def build(records: dd.DataFrame, folder: str, name: str) -> linprobe.FileStats:
    """Each partition of two columns becomes a file, and one worker merges them."""
    partitions: Any = records.to_delayed()  # type: ignore[no-untyped-call]
    parts = [
        delayed(build_part)(part, f"{folder}/{name}.{number}")
        for number, part in enumerate(partitions)
    ]
    stats: linprobe.FileStats = delayed(linprobe.merge)(f"{folder}/{name}", parts).compute()
    return stats


def look_up(keys: pandas.Series, url: str) -> pandas.Series:
    with linprobe.HashFile(url) as table:
        values = [None if value is None else value.decode() for value in table.get_many(keys)]
    return pandas.Series(values, index=keys.index, dtype="string")


def join(frame: dd.DataFrame, on: str, url: str, column: str) -> Any:
    """A left join: `column` is missing where the key is absent."""
    values = frame[on].map_partitions(look_up, url, meta=(column, "string"))
    return frame.assign(**{column: values})


def local_cluster() -> Any:
    return Client(  # type: ignore[no-untyped-call]
        host="127.0.0.1", dashboard_address="127.0.0.1:0", n_workers=2, threads_per_worker=1
    )


def partitioned(columns: dict[str, list[str]]) -> Any:
    return dd.from_pandas(pandas.DataFrame(columns), npartitions=4)  # type: ignore[no-untyped-call]


def main() -> None:
    skus = [f"sku-{number}" for number in range(100_000)]
    products = partitioned({"sku": skus, "name": [f"product {sku[4:]}" for sku in skus]})
    orders = partitioned({"sku": [f"sku-{number * 101}" for number in range(1000)]})

    with tempfile.TemporaryDirectory() as folder, serving(Path(folder)) as url, local_cluster():
        print(build(products, folder, "products.lp").records, "products")
        joined = join(orders, "sku", f"{url}/products.lp", "name").compute()
    print(joined["name"].count(), "of", len(joined), "orders have one")
    print(*joined.iloc[7])


if __name__ == "__main__":
    main()
