"""Every supported type comes back exactly, from generated schemas and values."""

import datetime
import decimal
import math
import tempfile
import uuid

import numpy
import pyarrow as pa
import pytest
import specified
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st

import linprobe

UNITS = ["s", "ms", "us", "ns"]
SCALARS = [
    *(getattr(pa, f"{sign}int{bits}")() for sign in ["", "u"] for bits in [8, 16, 32, 64]),
    *[pa.null(), pa.bool_(), pa.float16(), pa.float32(), pa.float64(), pa.string(), pa.binary()],
    *[pa.decimal32(9, 2), pa.decimal64(18, 0), pa.decimal128(38, 10), pa.decimal256(76, 40)],
    *[pa.binary(3), pa.date32(), pa.date64(), *map(pa.duration, UNITS), *map(pa.timestamp, UNITS)],
    *[*map(pa.time32, UNITS[:2]), *map(pa.time64, UNITS[2:])],
    *[pa.timestamp("us", "Asia/Kolkata"), pa.timestamp("ns", "-03:30")],
]


def field(name, kinds):
    return st.builds(
        lambda kind, on: pa.field(name, kind, on or kind == pa.null()), kinds, st.booleans()
    )


TYPES = st.recursive(
    st.sampled_from(SCALARS),
    lambda kinds: st.one_of(
        st.builds(pa.list_, field("element", kinds), st.sampled_from([-1, -1, 1, 3])),
        st.builds(lambda a, b: pa.struct([a, b]), field("a", kinds), field("not a name", kinds)),
        st.builds(pa.map_, st.sampled_from([pa.string(), pa.int8()]), kinds),
    ),
    max_leaves=3,
)


def values(field):
    return st.none() | present(field.type) if field.nullable else present(field.type)


def present(kind):
    is_a = pa.types
    if is_a.is_map(kind):
        return st.lists(st.tuples(present(kind.key_type), values(kind.item_field)), max_size=2)
    if is_a.is_fixed_size_list(kind):
        return st.lists(values(kind.value_field), min_size=kind.list_size, max_size=kind.list_size)
    if is_a.is_list(kind):
        return st.lists(values(kind.value_field), max_size=3)
    if is_a.is_struct(kind):
        return st.fixed_dictionaries({it.name: values(it) for it in kind})
    if is_a.is_integer(kind):
        limits = numpy.iinfo(kind.to_pandas_dtype())
        return st.integers(limits.min, limits.max)
    if is_a.is_floating(kind):
        return st.floats(width=kind.bit_width)
    if is_a.is_decimal(kind):
        most = 10**kind.precision - 1
        return st.integers(-most, most).map(lambda it: decimal.Decimal(f"{it}e-{kind.scale}"))
    if is_a.is_date(kind):
        return st.dates()
    if is_a.is_temporal(kind):
        # PyArrow's conversion to Python, with which rows are compared, drops nanoseconds.
        seconds = st.integers(0, 86_399) if is_a.is_time(kind) else st.integers(-(10**9), 10**9)
        return seconds.map(lambda it: it * 1000 ** UNITS.index(kind.unit))
    plain = {pa.null(): st.none(), pa.bool_(): st.booleans(), pa.string(): st.text(max_size=4)}
    return plain.get(kind, st.binary(min_size=3 * (kind != pa.binary()), max_size=3))


@st.composite
def tables(draw):
    fields = [draw(field(f"c{number}", TYPES)) for number in range(draw(st.integers(1, 4)))]
    rows = draw(st.lists(st.tuples(*map(values, fields)), min_size=2, max_size=5))
    arrays = [
        pa.array(column, it.type)
        for it, column in zip(fields, zip(*rows, strict=True), strict=True)
    ]
    table = pa.table(arrays, schema=pa.schema(fields))
    return table.append_column("id", pa.array(range(len(rows)))).slice(1)


def comparable(value):
    """NaN equals itself, and the two zeros differ."""
    match value:
        case dict():
            return [comparable(it) for it in value.values()]
        case list() | tuple():
            return [comparable(it) for it in value]
        case float():
            return repr(value)
    return value


def as_avro(value, kind):
    """What an Avro reader gives for a value, as the manual's table says."""
    if value is None or not value.is_valid:
        return None
    if pa.types.is_struct(kind):
        return [as_avro(value[index], it.type) for index, it in enumerate(kind)]
    if pa.types.is_nested(kind):
        items = [as_avro(it, value.values.type) for it in value.values]
        is_numeric = pa.types.is_integer(value.values.type) or pa.types.is_floating(
            value.values.type
        )
        return [items] if is_numeric and None in items else items
    has_logical_type = kind == pa.date32() or getattr(kind, "unit", "") in ["ms", "us"]
    if pa.types.is_temporal(kind) and (pa.types.is_duration(kind) or not has_logical_type):
        return value.value
    return comparable(value.as_py())


@settings(
    derandomize=True,
    database=None,
    deadline=None,
    max_examples=150,
    suppress_health_check=list(HealthCheck),
)
@given(tables())
def test_generated_tables_come_back_exactly(table):
    with tempfile.TemporaryDirectory() as folder:
        linprobe.dataset.build(folder, table, key="id")
        stored, ids, rows = linprobe.Dataset(folder), table["id"].to_pylist(), table.drop(["id"])
        expected = comparable(rows.to_pylist())

        found = stored.lookup([-1, *ids])
        found.validate(full=True)
        assert found.schema.types == rows.schema.types
        assert comparable(found.to_pylist()) == [[None] * rows.num_columns, *expected]
        assert comparable([stored[key] for key in ids]) == expected
        assert pa.table(stored).schema == table.schema
        for index, key in enumerate(ids):
            in_avro = [as_avro(column[index], column.type) for column in rows.columns]
            assert comparable(specified.row(folder, specified.integer_key(key))) == in_avro


def test_other_layouts_come_back_with_equal_values():
    words, lists = ["b" * 20, None, "a"], [[1, None], None, []]
    columns = {str(it): pa.array(words, it) for it in [pa.large_string(), pa.string_view()]}
    columns["dictionary"] = pa.array(words).dictionary_encode()
    columns["views"] = pa.array([b"x", None, b""], pa.binary_view())
    columns["nested"] = pa.ListArray.from_arrays([0, 1, 1, 3], columns["dictionary"])
    for kind in pa.large_list, pa.list_view, pa.large_list_view:
        columns[kind.__name__] = pa.array(lists, kind(pa.int16()))
    table = pa.table({"id": pa.array(["x", "y", "z"]).dictionary_encode(), **columns})
    linprobe.dataset.build("d", table, key="id")
    assert linprobe.Dataset("d").lookup(table["id"]).to_pylist() == table.drop(["id"]).to_pylist()


def test_a_row_loses_no_nanosecond_and_no_year():
    columns = {
        "at": pa.array([1001], pa.timestamp("ns")),
        "far": pa.array([2**31 - 1], pa.date32()),
    }
    linprobe.dataset.build("d", pa.table({"id": [1], "x": [math.inf], **columns}), key="id")
    expected = [math.inf, numpy.datetime64(1001, "ns"), numpy.datetime64(2**31 - 1, "D")]
    assert list(linprobe.Dataset("d")[1].values()) == expected


@pytest.mark.parametrize(
    "array",
    [
        pa.array([(1, 2, 3)], pa.month_day_nano_interval()),
        pa.RunEndEncodedArray.from_arrays([1], ["a"]),
        pa.ListArray.from_arrays(
            [0, 1], pa.UnionArray.from_sparse(pa.array([0], pa.int8()), [pa.array([1])])
        ),
        pa.array([{}], pa.struct([])),
    ],
)
def test_another_type_is_refused_by_name_before_any_row_is_read(array, folder):
    schema = pa.schema({"id": pa.int64(), "odd": array.type})
    rows = pa.RecordBatchReader.from_batches(schema, iter(pytest.fail, None))
    with pytest.raises(ValueError, match="'odd'"):
        linprobe.dataset.build("d", rows, key="id")
    assert not (folder / "d").exists()


def test_a_key_depends_only_on_its_value():
    name, day = uuid.UUID(int=7), datetime.date(1969, 12, 31)
    keys = {
        "n": pa.array([200], pa.uint8()),
        "u": pa.array([name.bytes], pa.uuid()),
        "d": [day],
        "s": ["é"],
    }
    linprobe.dataset.build("d", pa.table({**keys, "v": [1]}), key=list(keys))
    wider = {**keys, "n": [200], "d": pa.array([day], pa.date64())}
    linprobe.dataset.update("d", pa.table({**wider, "v": [2]}))
    stored = linprobe.Dataset("d")
    assert dict(stored) == {(200, name, day, "é"): {"v": 2}}
    assert stored.get_many([(numpy.int16(200), str(name), "1969-12-31", "é".encode())]) == [
        {"v": 2}
    ]
    assert stored.lookup(pa.table(wider), ["u"]).column(0).to_pylist() == [name]
    with pytest.raises(ValueError, match="index 0.*does not fit.*uint8"):
        linprobe.dataset.update("d", pa.table({**wider, "n": [256], "v": [3]}))

    linprobe.dataset.build("e", pa.table({"id": pa.array([2**64 - 1, 5], pa.uint64())}), key="id")
    assert [it in linprobe.Dataset("e") for it in [2**64 - 1, -1, 5, 2**70]] == [
        True,
        False,
        True,
        False,
    ]
