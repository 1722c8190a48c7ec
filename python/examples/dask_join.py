"""Builds and updates a data set on a Dask cluster, and joins a data frame against it by URL.

The join shuffles nothing and sends no table to the workers: each row costs at most one request.
Run it as `python python/examples/dask_join.py`. On a real cluster, use one s3:// URL throughout.
"""

import tempfile
from pathlib import Path
from typing import Any

import dask.dataframe
import dask.distributed

import linprobe.dask
from range_server import serving


def local_cluster() -> Any:
    client: Any = dask.distributed.Client
    return client(
        host="127.0.0.1", dashboard_address="127.0.0.1:0", n_workers=2, threads_per_worker=1
    )


def frame(**columns: Any) -> Any:
    from_dict: Any = dask.dataframe.from_dict
    return from_dict(columns, npartitions=4)


def main() -> None:
    skus = range(100_000)
    products = frame(sku=skus, name=[f"product {sku}" for sku in skus])
    orders = frame(sku=[101 * number for number in range(1000)])

    with tempfile.TemporaryDirectory() as folder, serving(Path(folder)) as url, local_cluster():
        print(linprobe.dask.build(products, folder, key="sku").set, "products")
        linprobe.dask.update(frame(sku=[707], name=["a new name"]), folder)
        joined = linprobe.dask.join(orders, url).compute()
    print(joined["name"].count(), "of", len(joined), "orders have one")
    print(*joined.iloc[7])


if __name__ == "__main__":
    main()
