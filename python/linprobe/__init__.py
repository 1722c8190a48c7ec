"""Hash tables whose cost you know before you build them.

`Model` gives the distributions of the costs of linear probing with buckets. `analyze`, `plan`,
`compare`, `audit` and `simulate` do what the verbs of the `linprobe` command do. `build` writes a
hash file, and `HashFile` reads one. `dataset` writes a data set, which can be updated and can hold
typed rows, and `Dataset` reads one.

>>> import linprobe
>>> linprobe.plan(keys=10**6, bucket_size=40, hit="p99.9<=2").buckets
26595
"""

import importlib
from typing import Any

from . import _native
from . import dataset as dataset
from ._answers import (
    Analysis,
    Audit,
    Comparison,
    FileStats,
    Peterson,
    Plan,
    Series,
    Simulation,
    Trace,
)
from ._build import build, merge
from ._dataset import Dataset
from ._errors import DamagedFileError, Note, ReplacedError
from ._hash_file import HashFile
from ._model import Distribution, Model, RationalDistribution
from ._verbs import analyze, audit, compare, peterson, plan, series, simulate, trace

__version__: str = _native.VERSION

__all__ = [
    "Analysis",
    "Audit",
    "Comparison",
    "DamagedFileError",
    "Dataset",
    "Distribution",
    "FileStats",
    "HashFile",
    "Model",
    "Note",
    "Peterson",
    "Plan",
    "RationalDistribution",
    "ReplacedError",
    "Series",
    "Simulation",
    "Trace",
    "analyze",
    "audit",
    "build",
    "compare",
    "merge",
    "peterson",
    "plan",
    "series",
    "simulate",
    "trace",
]

# Pickles and tracebacks should have the names that are promised, and not those of private modules.
for _name in __all__:
    globals()[_name].__module__ = __name__


def __getattr__(name: str) -> Any:
    """Dask is optional and slow to import, so `linprobe.dask` is loaded when it is first used."""
    if name == "dask":
        return importlib.import_module(".dask", __name__)
    raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
