"""What programs may rely on. Add to it, but never rename or remove."""

import inspect

import linprobe

SHAPE = "bucket_size buckets keys load"
VARIANT = "probing probe_limit copies"
NETWORK = "endpoint instance_credentials headers requests timeout"
WRITING = f"duplicates compress memory read_size page_size hit seed min_records force {NETWORK}"
LAW = "cdf isf mean moment pmf ppf sf std var"

# Those before `*` may be given by position.
ARGUMENTS = {
    "Model": f"* {SHAPE} {VARIANT}",
    "HashFile": f"file * mmap cache_size {NETWORK}",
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
    "HashFile": "close get get_all get_many is_stale items keys reopen values",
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
