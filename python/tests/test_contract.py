"""What programs may rely on. Add to it, but never rename or remove."""

import inspect
import typing

import linprobe
import linprobe.dask

SHAPE = "bucket_size buckets keys load"
VARIANT = "probing probe_limit copies"
NETWORK = "endpoint instance_credentials headers requests timeout"
WRITING = f"duplicates compress memory read_size page_size hit seed min_records force {NETWORK}"
MAPPING = "close get get_async get_many get_many_async items keys values"
LAW = "cdf isf mean moment pmf ppf sf std var"

# Those before `*` may be given by position.
ARGUMENTS = {
    "Model": f"* {SHAPE} {VARIANT}",
    "HashFile": f"file * mmap cache_size {NETWORK}",
    "Dataset": f"dataset * version refresh_every mmap cache_size {NETWORK}",
    "analyze": f"* {SHAPE} {VARIANT} policy no_wrap report",
    "audit": "keys * bucket_size buckets load hash key_type distinct reduce policy report",
    "build": f"out records * key_column value_column allow_empty {WRITING}",
    "compare": "* bucket_size load buckets churn rebuild_at probe_limit trials seed report",
    "merge": f"out inputs * remove {WRITING}",
    "peterson": "* table trials seed report",
    "plan": """* keys buckets bucket_size page_size record_size header_size hit miss stop_early
        max_reads no_wrap risk policy probe_limit dropped copies report""",
    "series": "name * bucket_size buckets keys",
    "simulate": f"""* {SHAPE} {VARIANT} policy no_wrap churn deletion rebuild_at trials seed
        threads report""",
    "trace": "keys * bucket_size buckets policy no_wrap",
}

MEMBERS = {
    "Model": "distribution mean",
    "HashFile": f"{MAPPING} get_all is_stale reopen",
    "Dataset": f"{MAPPING} lookup lookup_async refresh refresh_async refresh_error version",
    "Distribution": f"{LAW} smallest_accurate",
    "RationalDistribution": LAW,
    **dict.fromkeys(["Analysis", "Audit", "FileStats", "Plan", "Series", "Simulation"], "to_dict"),
    **dict.fromkeys(["Comparison", "Peterson", "Trace"], "to_dict"),
}


def test_these_are_all_the_names():
    assert set(linprobe.__all__) == {
        *ARGUMENTS,
        *MEMBERS,
        "DamagedFileError",
        "Note",
        "ReplacedError",
    }


def test_each_call_takes_what_it_promised():
    for name, promised in ARGUMENTS.items():
        positional, keywords = (part.split() for part in promised.split("*"))
        found = inspect.signature(getattr(linprobe, name)).parameters.values()
        assert [it.name for it in found if it.kind != it.KEYWORD_ONLY] == positional
        assert {it.name for it in found if it.kind == it.KEYWORD_ONLY} == set(keywords)


def test_each_class_has_what_it_promised():
    for name, promised in MEMBERS.items():
        assert {it for it in dir(getattr(linprobe, name)) if it[0] != "_"} == set(promised.split())


COMMIT = f"{NETWORK} expect_version single_writer"
FILES = f"{COMMIT} compress memory read_size page_size hit seed"
ROWS = f"{FILES} duplicates min_records key value"

MODULES = {
    linprobe.dataset: {
        "build": f"dataset records * {ROWS} shards allow_empty",
        "update": f"dataset records * {ROWS} remove no_compact",
        "rollback": f"dataset version * {COMMIT}",
        "compact": f"dataset * {FILES} shards",
        "vacuum": f"dataset * {COMMIT} older_than dry_run",
        **dict.fromkeys(["log", "stats", "verify"], f"dataset * {NETWORK} version"),
    },
    linprobe.dask: {
        "build": f"frame dataset * {ROWS} schema shards allow_empty",
        "update": f"frame dataset * {ROWS} schema remove no_compact",
        "compact": f"dataset * {FILES} shards",
        "join": f"frame dataset * {NETWORK} on columns found version",
    },
}


def test_each_function_on_data_sets_takes_what_it_promised():
    for module, functions in MODULES.items():
        assert set(module.__all__) - {"Report"} == set(functions)
        for name, promised in functions.items():
            positional, keywords = (part.split() for part in promised.split("*"))
            *found, options = inspect.signature(getattr(module, name)).parameters.values()
            more = typing.get_args(options.annotation)[0].__optional_keys__
            assert [it.name for it in found if it.kind != it.KEYWORD_ONLY] == positional
            assert {it.name for it in found if it.kind == it.KEYWORD_ONLY} | more == set(keywords)
