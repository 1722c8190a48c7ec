//! Decodes stored rows into record batches.

use std::sync::Arc;

use arrow_array::{
    ArrowPrimitiveType, RecordBatch, RecordBatchOptions, make_array, types::Float16Type,
};
use arrow_buffer::{BooleanBufferBuilder, MutableBuffer, NullBufferBuilder, i256};
use arrow_data::ArrayData;
use arrow_schema::{DataType, Field, SchemaRef};

use super::types::field_of;
use crate::{Column, Error, Item, Kind, Reader, Schema};

type Half = <Float16Type as ArrowPrimitiveType>::Native;

/// A batch is full at this many stored bytes. A row adds at most 1 GiB, so offsets fit in 32 bits.
const BATCH_BYTES: usize = 16 << 20;

/// A null takes one stored byte, however large its fixed-size type. This bounds what a row can claim.
const MOST_PLACEHOLDERS: u64 = 1 << 24;

/// Which columns to decode.
#[derive(Clone)]
pub struct Output {
    /// The position of each in the schema.
    columns: Vec<usize>,
    /// Whether a last column says which keys were found.
    has_found: bool,
    pub arrow: SchemaRef,
}

impl Output {
    /// Every column, for a scan.
    pub fn whole(schema: &Schema) -> Self {
        let arrow =
            arrow_schema::Schema::new(Vec::from_iter(schema.columns().iter().map(field_of)));
        Self {
            columns: (0..schema.columns().len()).collect(),
            has_found: false,
            arrow: arrow.into(),
        }
    }

    /// For lookups, in which every column may be null. By default it has those outside the key.
    pub fn for_lookups(
        schema: &Schema,
        names: Option<&[String]>,
        found: Option<&str>,
    ) -> Result<Self, Error> {
        let columns = match names {
            Some(names) => {
                names.iter().map(|name| schema.position(name)).collect::<Result<_, _>>()?
            }
            None => schema.values().to_vec(),
        };
        let fields = columns.iter().map(|&it| field_of(&schema.columns()[it]).with_nullable(true));
        let fields = Vec::from_iter(
            fields.chain(found.map(|name| Field::new(name, DataType::Boolean, false))),
        );
        let repeated = fields
            .iter()
            .enumerate()
            .find(|&(index, field)| fields[..index].iter().any(|it| it.name() == field.name()));
        if let Some((_, field)) = repeated {
            return Err(format!("the result would have two columns named '{}'", field.name()));
        }
        Ok(Self {
            columns,
            has_found: found.is_some(),
            arrow: Arc::new(arrow_schema::Schema::new(fields)),
        })
    }
}

/// Collects rows for one batch. After an error it must not be used again.
pub struct Decoder<'a> {
    schema: &'a Schema,
    output: &'a Output,
    /// For each column of the schema, if it is wanted.
    builders: Vec<Option<Builder<'a>>>,
    needs_key: bool,
    found: BooleanBufferBuilder,
    bytes: usize,
}

impl<'a> Decoder<'a> {
    pub fn new(schema: &'a Schema, output: &'a Output) -> Self {
        let builder =
            |(position, column)| output.columns.contains(&position).then(|| Builder::new(column));
        let builders = schema.columns().iter().enumerate().map(builder).collect();
        let needs_key = schema.key().iter().any(|(position, _)| output.columns.contains(position));
        Self { schema, output, builders, needs_key, found: BooleanBufferBuilder::new(0), bytes: 0 }
    }

    pub fn push(&mut self, key: &[u8], row: &[u8]) -> Result<(), Error> {
        let mut placeholders = 0;
        let mut push =
            |position: usize, item, reader: &mut Reader| match &mut self.builders[position] {
                Some(builder) => builder.push(item, reader, &mut placeholders),
                None => reader.skip(&self.schema.columns()[position], item),
            };
        if self.needs_key {
            self.schema
                .key_items(key)?
                .into_iter()
                .try_for_each(|(position, item)| push(position, item, &mut Reader::new(&[])))?;
        }
        self.schema.read_row(row, push)?;
        self.found.append(true);
        self.bytes += 1 + key.len() + row.len() + placeholders as usize;
        Ok(())
    }

    /// Adds a row of nulls.
    pub fn push_absent(&mut self) {
        self.builders.iter_mut().flatten().for_each(|builder| builder.push_placeholder(false));
        self.found.append(false);
    }

    pub fn is_full(&self) -> bool {
        self.bytes >= BATCH_BYTES
    }

    /// Returns the rows so far, and starts again.
    pub fn take(&mut self) -> Result<RecordBatch, Error> {
        let Self { mut builders, mut found, output, .. } =
            std::mem::replace(self, Self::new(self.schema, self.output));
        let options = RecordBatchOptions::new().with_row_count(Some(found.len()));
        let wanted = output.columns.iter().filter_map(|&position| builders[position].take());
        let mut arrays: Vec<_> =
            wanted.map(|it| it.finish().map(make_array)).collect::<Result<_, _>>()?;
        if output.has_found {
            arrays.push(Arc::new(arrow_array::BooleanArray::new(found.finish(), None)));
        }
        RecordBatch::try_new_with_options(output.arrow.clone(), arrays, &options)
            .map_err(|it| it.to_string())
    }
}

/// The buffers of one array. Those that its type does not use stay empty.
struct Builder<'a> {
    column: &'a Column,
    data_type: DataType,
    /// The bytes of each value, if that is fixed.
    width: usize,
    valid: NullBufferBuilder,
    offsets: Vec<i32>,
    values: MutableBuffer,
    booleans: BooleanBufferBuilder,
    children: Vec<Builder<'a>>,
}

impl<'a> Builder<'a> {
    fn new(column: &'a Column) -> Self {
        let data_type = field_of(column).data_type().clone();
        let has_offsets = matches!(
            column.kind,
            Kind::String | Kind::Binary | Kind::List { .. } | Kind::Map { .. }
        );
        Self {
            column,
            width: if let Kind::FixedBinary { size } = column.kind {
                size as usize
            } else {
                data_type.primitive_width().unwrap_or(0)
            },
            data_type,
            valid: NullBufferBuilder::new(0),
            offsets: Vec::from_iter(has_offsets.then_some(0)),
            values: MutableBuffer::new(0),
            booleans: BooleanBufferBuilder::new(0),
            children: column.children().iter().map(Self::new).collect(),
        }
    }

    fn push(
        &mut self,
        item: Item,
        reader: &mut Reader,
        placeholders: &mut u64,
    ) -> Result<(), Error> {
        match item {
            Item::Null => {
                *placeholders += self.column.fixed_values() - 1;
                if *placeholders > MOST_PLACEHOLDERS {
                    return Err(format!(
                        "the nulls in one row of '{}' would take too much memory",
                        self.column.name
                    ));
                }
                self.push_placeholder(false);
                return Ok(());
            }
            Item::Boolean(value) => self.booleans.append(value),
            Item::Integer(number) => self.push_little_endian(&number.to_le_bytes()),
            Item::Single(number) if self.width == 2 => self.values.push(Half::from_f32(number)),
            Item::Single(number) => self.values.push(number),
            Item::Double(number) => self.values.push(number),
            Item::Decimal(digits) => {
                let mut extended = [(digits[0] as i8 >> 7) as u8; 32];
                extended[32 - digits.len()..].copy_from_slice(digits);
                self.push_little_endian(&i256::from_be_bytes(extended).to_le_bytes());
            }
            Item::Text(text) => self.values.extend_from_slice(text.as_bytes()),
            Item::Bytes(bytes) => self.values.extend_from_slice(bytes),
            Item::List { len, is_dense } => {
                self.children[0].push_many(len, is_dense, reader, placeholders)?;
                reader.end_list(len)?;
            }
            Item::Struct => self
                .children
                .iter_mut()
                .try_for_each(|field| field.push_many(1, false, reader, placeholders))?,
        }
        self.end_value(true);
        Ok(())
    }

    fn push_many(
        &mut self,
        count: usize,
        is_dense: bool,
        reader: &mut Reader,
        placeholders: &mut u64,
    ) -> Result<(), Error> {
        let is_unmarked = is_dense || !self.column.nullable;
        if is_unmarked
            && matches!(self.column.kind, Kind::Float { bits: 32.. })
            && cfg!(target_endian = "little")
        {
            self.values.extend_from_slice(reader.take(count.saturating_mul(self.width))?);
            self.valid.append_n_non_nulls(count);
            return Ok(());
        }
        (0..count)
            .try_for_each(|_| self.push(reader.item(self.column, is_dense)?, reader, placeholders))
    }

    /// Appends as many of the low bytes as a value has.
    fn push_little_endian(&mut self, bytes: &[u8]) {
        let start = self.values.len();
        self.values.extend_from_slice(&bytes[..self.width]);
        if cfg!(target_endian = "big") {
            self.values[start..].reverse();
        }
    }

    /// Appends a null, or a zero under a parent that is null.
    fn push_placeholder(&mut self, is_valid: bool) {
        self.values.extend_zeros(self.width);
        let each = match self.column.kind {
            Kind::FixedList { size, .. } => size,
            Kind::Struct { .. } => 1,
            _ => 0,
        };
        for child in &mut self.children {
            (0..each).for_each(|_| child.push_placeholder(!child.column.nullable));
        }
        if self.column.kind == Kind::Boolean {
            self.booleans.append(false);
        }
        self.end_value(is_valid);
    }

    fn end_value(&mut self, is_valid: bool) {
        self.valid.append(is_valid);
        if !self.offsets.is_empty() {
            self.offsets
                .push(self.children.first().map_or(self.values.len(), |items| items.valid.len())
                    as i32);
        }
    }

    fn finish(mut self) -> Result<ArrayData, Error> {
        let offsets = (!self.offsets.is_empty()).then(|| self.offsets.into());
        let values = match self.column.kind {
            Kind::Null => return Ok(ArrayData::new_null(&self.data_type, self.valid.len())),
            Kind::Boolean => Some(self.booleans.finish().into_inner()),
            _ => self.children.is_empty().then(|| self.values.into()),
        };
        let children = self.children.into_iter().map(Self::finish).collect::<Result<_, _>>()?;
        let data =
            ArrayData::builder(self.data_type).len(self.valid.len()).nulls(self.valid.finish());
        data.buffers(offsets.into_iter().chain(values).collect())
            .child_data(children)
            .build()
            .map_err(|it| it.to_string())
    }
}
