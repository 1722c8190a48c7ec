//! Converts between Arrow's fields and our columns.

use arrow_schema::{DataType, Field, Schema, TimeUnit};

use crate::{Column, Error, Kind, Unit};

const EXTENSION: [&str; 2] = ["ARROW:extension:name", "ARROW:extension:metadata"];

const UNITS: [(Unit, TimeUnit); 4] = [
    (Unit::S, TimeUnit::Second),
    (Unit::Ms, TimeUnit::Millisecond),
    (Unit::Us, TimeUnit::Microsecond),
    (Unit::Ns, TimeUnit::Nanosecond),
];

const INTEGERS: [(u8, bool, DataType); 8] = [
    (8, true, DataType::Int8),
    (16, true, DataType::Int16),
    (32, true, DataType::Int32),
    (64, true, DataType::Int64),
    (8, false, DataType::UInt8),
    (16, false, DataType::UInt16),
    (32, false, DataType::UInt32),
    (64, false, DataType::UInt64),
];

/// The columns of a table. The unnamed index that pandas adds to a filtered frame is left out.
pub fn columns_of(schema: &Schema) -> Result<Vec<Column>, Error> {
    let fields = schema.fields().iter().filter(|field| !field.name().starts_with("__index_level_"));
    let convert = |field: &Field| {
        column_of(field).ok_or_else(|| {
            format!(
                "the column '{}' has the type {}, which cannot be stored; cast it or leave it out",
                field.name(),
                field.data_type()
            )
        })
    };
    fields.map(|field| convert(field)).collect()
}

pub(super) fn column_of(field: &Field) -> Option<Column> {
    let kind = kind_of(field.data_type())?;
    let [name, metadata] = EXTENSION.map(|key| field.metadata().get(key).cloned());
    let nullable = field.is_nullable() || kind == Kind::Null;
    Some(Column {
        name: field.name().clone(),
        kind,
        nullable,
        extension: name.map(|name| (name, metadata.unwrap_or_default())),
    })
}

fn kind_of(data_type: &DataType) -> Option<Kind> {
    use DataType::*;
    let unit =
        |given: &TimeUnit| UNITS.into_iter().find(|(_, own)| own == given).map(|(unit, _)| unit);
    let decimal = |bits, precision: &u8, scale: &i8| Kind::Decimal {
        bits,
        precision: *precision,
        scale: *scale,
    };
    Some(match data_type {
        Null => Kind::Null,
        Boolean => Kind::Boolean,
        Float16 => Kind::Float { bits: 16 },
        Float32 => Kind::Float { bits: 32 },
        Float64 => Kind::Float { bits: 64 },
        Decimal32(precision, scale) => decimal(32, precision, scale),
        Decimal64(precision, scale) => decimal(64, precision, scale),
        Decimal128(precision, scale) => decimal(128, precision, scale),
        Decimal256(precision, scale) => decimal(256, precision, scale),
        Utf8 | LargeUtf8 | Utf8View => Kind::String,
        Binary | LargeBinary | BinaryView => Kind::Binary,
        FixedSizeBinary(size) => Kind::FixedBinary { size: (*size).try_into().ok()? },
        Date32 => Kind::Date32,
        Date64 => Kind::Date64,
        Time32(given) | Time64(given) => Kind::Time { unit: unit(given)? },
        Timestamp(given, zone) => {
            Kind::Timestamp { unit: unit(given)?, zone: zone.as_deref().map(Into::into) }
        }
        Duration(given) => Kind::Duration { unit: unit(given)? },
        List(item) | LargeList(item) | ListView(item) | LargeListView(item) => {
            Kind::List { item: column_of(item)?.into() }
        }
        FixedSizeList(item, size) => {
            Kind::FixedList { item: column_of(item)?.into(), size: (*size).try_into().ok()? }
        }
        Struct(fields) => Kind::Struct {
            fields: fields.iter().map(|field| column_of(field)).collect::<Option<_>>()?,
        },
        Map(item, sorted) => Kind::Map { item: column_of(item)?.into(), sorted: *sorted },
        Dictionary(_, values) => kind_of(values)?,
        other => INTEGERS
            .into_iter()
            .find(|(.., own)| own == other)
            .map(|(bits, signed, _)| Kind::Integer { bits, signed })?,
    })
}

pub(super) fn field_of(column: &Column) -> Field {
    let metadata = column
        .extension
        .iter()
        .flat_map(|(name, metadata)| EXTENSION.into_iter().zip([name, metadata]));
    Field::new(&column.name, data_type_of(&column.kind), column.nullable)
        .with_metadata(arrow_schema::Metadata::from_iter(metadata))
}

fn data_type_of(kind: &Kind) -> DataType {
    use DataType::*;
    let time_unit = |unit: Unit| UNITS[unit as usize].1;
    match *kind {
        Kind::Null => Null,
        Kind::Boolean => Boolean,
        Kind::Integer { bits, signed } => {
            INTEGERS.into_iter().find(|it| (it.0, it.1) == (bits, signed)).map_or(Null, |it| it.2)
        }
        Kind::Float { bits: 16 } => Float16,
        Kind::Float { bits: 32 } => Float32,
        Kind::Float { .. } => Float64,
        Kind::Decimal { bits: 32, precision, scale } => Decimal32(precision, scale),
        Kind::Decimal { bits: 64, precision, scale } => Decimal64(precision, scale),
        Kind::Decimal { bits: 128, precision, scale } => Decimal128(precision, scale),
        Kind::Decimal { precision, scale, .. } => Decimal256(precision, scale),
        Kind::String => Utf8,
        Kind::Binary => Binary,
        Kind::FixedBinary { size } => FixedSizeBinary(size as i32),
        Kind::Date32 => Date32,
        Kind::Date64 => Date64,
        Kind::Time { unit: unit @ (Unit::S | Unit::Ms) } => Time32(time_unit(unit)),
        Kind::Time { unit } => Time64(time_unit(unit)),
        Kind::Timestamp { unit, ref zone } => {
            Timestamp(time_unit(unit), zone.as_deref().map(Into::into))
        }
        Kind::Duration { unit } => Duration(time_unit(unit)),
        Kind::List { ref item } => List(field_of(item).into()),
        Kind::FixedList { ref item, size } => FixedSizeList(field_of(item).into(), size as i32),
        Kind::Struct { ref fields } => Struct(fields.iter().map(field_of).collect()),
        Kind::Map { ref item, sorted } => Map(field_of(item).into(), sorted),
    }
}
