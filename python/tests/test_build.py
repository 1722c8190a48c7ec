import os
from pathlib import Path

import duckdb
import pandas
import polars
import pyarrow
import pyarrow.parquet
import pytest

import linprobe

PAIRS = [(f"k{number}é", "v" * (number % 40)) for number in range(70_000)]
TABLE = pyarrow.table({"key": [key for key, _ in PAIRS], "value": [value for _, value in PAIRS]})


def typed(kind):
    return pyarrow.table([column.cast(kind) for column in TABLE.columns], TABLE.column_names)


def from_parquet():
    pyarrow.parquet.write_table(TABLE, "a.parquet")
    batches = pyarrow.parquet.ParquetFile("a.parquet").iter_batches(1000)
    return pyarrow.RecordBatchReader.from_batches(TABLE.schema, batches)


SOURCES = {
    "dict": lambda: dict(PAIRS),
    "lists of bytes": lambda: ([key.encode(), memoryview(value.encode())] for key, value in PAIRS),
    "arrow": lambda: TABLE,
    "slices": lambda: pyarrow.concat_tables([TABLE[999:], TABLE[:0], TABLE[:999]]),
    "large binary": lambda: typed(pyarrow.large_binary()),
    "views": lambda: typed(pyarrow.string_view()),
    "parquet": from_parquet,
    "pandas": TABLE.to_pandas,
    "pandas, shuffled": lambda: TABLE.to_pandas().sample(frac=1, random_state=1),
    "pandas, indexed": lambda: TABLE.to_pandas().set_index("key"),
    "pandas, categories": lambda: TABLE.to_pandas().astype("category"),
    "pandas series": lambda: pandas.Series(dict(PAIRS)),
    "polars": lambda: polars.DataFrame(TABLE),
    "duckdb": lambda: duckdb.from_arrow(TABLE),
}


@pytest.mark.parametrize("source", SOURCES)
def test_every_source_gives_the_commands_file(source, command):
    rows = "".join(f"{key}\t{value}\n" for key, value in PAIRS)
    assert command.run("file build b.lp --no-header --input-format tsv", rows).returncode == 0
    assert linprobe.build("a.lp", SOURCES[source]()).records == len(PAIRS)
    assert Path("a.lp").read_bytes() == Path("b.lp").read_bytes()


def test_the_result_has_the_fields_of_the_json(command):
    stats = linprobe.build("a.lp", PAIRS, compress="zstd", read_size="8K", memory=2**20)
    fields = command.json("file merge b.lp a.lp --read-size 8K")
    assert {name: getattr(stats, name) for name in type(stats).__annotations__} == fields


def test_columns_are_chosen_and_never_guessed():
    table = pyarrow.table({"a": ["1"], "b": ["2"], "c": [3], "d": pyarrow.array([None], "string")})
    linprobe.build("a.lp", table, key_column="b", value_column=1)
    assert linprobe.HashFile("a.lp") == {b"2": b"1"}
    for value, error, words in [
        (None, ValueError, "'a', 'b', 'c', 'd'"),
        ("e", ValueError, "no column is named 'e'"),
        ("c", TypeError, "'c' must be of strings"),
        ("d", ValueError, "'d' is null in the row at index 0"),
    ]:
        with pytest.raises(error, match=words):
            linprobe.build("a.lp", table, key_column="a", value_column=value)


def failing(items):
    yield from items
    raise ZeroDivisionError


def failing_batches():
    return pyarrow.RecordBatchReader.from_batches(TABLE.schema, failing(TABLE.to_batches()))


@pytest.mark.parametrize(
    ("records", "error"),
    [
        (lambda: failing(PAIRS), ZeroDivisionError),
        (failing_batches, OSError),
        (lambda: [("a", "1"), ("a", "2")], ValueError),
        (lambda: [("a", "1", "2")], ValueError),
        (lambda: [("a" * 2**21, "")], ValueError),
        (list, ValueError),
        (lambda: [("a", 1)], TypeError),
        (lambda: ["ab"], TypeError),
        (lambda: [{"key": "a", "value": "b"}], TypeError),
        (lambda: "a.tsv", TypeError),
    ],
)
def test_a_build_that_raises_leaves_the_old_file(records, error):
    linprobe.build("a.lp", {"old": "1"})
    with pytest.raises(error):
        linprobe.build("a.lp", records(), memory="1MiB")
    assert linprobe.HashFile("a.lp") == {b"old": b"1"} and os.listdir() == ["a.lp"]


def test_a_merge_takes_urls_removes_keys_and_notes_what_it_left_out(url):
    linprobe.build("a.lp", {"a": "1", "b": "2", "c": "3"})
    linprobe.build("b.lp", {"b": "new"})
    with pytest.warns(linprobe.Note, match="left out 2 records") as notes:
        linprobe.merge("a.lp", ["a.lp", f"{url}/b.lp"], duplicates="last", remove=["c"])
    assert linprobe.HashFile("a.lp") == {b"a": b"1", b"b": b"new"} and notes[0].filename == __file__
