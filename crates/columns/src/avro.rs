//! The Avro schema of a row, which lets programs in other languages decode it.

use serde_json::{Value, json};

use crate::{Column, Kind, Schema, Unit};

impl Schema {
    pub fn to_avro(&self) -> Value {
        Names(0).record(self.values().iter().map(|&position| &self.columns()[position]))
    }
}

/// Counts the named types, since each needs a name of its own.
struct Names(u32);

impl Names {
    fn next(&mut self) -> String {
        self.0 += 1;
        format!("T{}", self.0)
    }

    fn record<'a>(&mut self, columns: impl Iterator<Item = &'a Column>) -> Value {
        let (name, mut fields) = (self.next(), Vec::<Value>::new());
        for (position, column) in columns.enumerate() {
            let own = &column.name;
            let is_valid = own.starts_with(|first: char| first.is_ascii_alphabetic())
                && own.bytes().all(|byte| byte.is_ascii_alphanumeric() || byte == b'_')
                && fields.iter().all(|field| field["name"] != **own);
            let name = if is_valid { own.clone() } else { format!("_{position}") };
            fields.push(json!({"name": name, "type": self.union(column)}));
        }
        json!({"type": "record", "name": name, "fields": fields})
    }

    fn union(&mut self, column: &Column) -> Value {
        let mut branches = Vec::from_iter(column.nullable.then(|| json!("null")));
        if let ([item], true) = (column.children(), column.has_dense_form()) {
            // A union may have only one array, so the other is wrapped in a record.
            let items =
                json!({"name": "items", "type": {"type": "array", "items": self.union(item)}});
            branches.push(json!({"type": "array", "items": self.value(item)}));
            branches.push(json!({"type": "record", "name": self.next(), "fields": [items]}));
        } else if column.kind != Kind::Null {
            branches.push(self.value(column));
        }
        if column.nullable || column.has_dense_form() {
            branches.into()
        } else {
            branches.remove(0)
        }
    }

    fn value(&mut self, column: &Column) -> Value {
        let logical = |base, name: &str| json!({"type": base, "logicalType": name});
        let decimal = |precision: u8, scale: i8| json!({"type": "bytes", "logicalType": "decimal", "precision": precision, "scale": scale});
        match &column.kind {
            Kind::Null => json!("null"),
            Kind::Boolean => json!("boolean"),
            Kind::Integer { bits: 64, signed: false } => decimal(20, 0),
            Kind::Integer { bits: ..32, .. } | Kind::Integer { bits: 32, signed: true } => {
                json!("int")
            }
            Kind::Float { bits: 64 } => json!("double"),
            Kind::Float { .. } => json!("float"),
            &Kind::Decimal { precision, scale, .. }
                if u8::try_from(scale).is_ok_and(|it| it <= precision) =>
            {
                decimal(precision, scale)
            }
            Kind::Decimal { .. } | Kind::Binary => json!("bytes"),
            Kind::String => json!("string"),
            Kind::FixedBinary { size } => {
                json!({"type": "fixed", "name": self.next(), "size": size})
            }
            Kind::Date32 => logical("int", "date"),
            Kind::Time { unit: Unit::Ms } => logical("int", "time-millis"),
            Kind::Time { unit: Unit::Us } => logical("long", "time-micros"),
            Kind::Timestamp { unit, zone } if *unit != Unit::S => {
                let local = if zone.is_some() { "" } else { "local-" };
                logical(
                    "long",
                    &format!(
                        "{local}timestamp-{}",
                        ["", "millis", "micros", "nanos"][*unit as usize]
                    ),
                )
            }
            Kind::List { item } | Kind::FixedList { item, .. } | Kind::Map { item, .. } => {
                json!({"type": "array", "items": self.union(item)})
            }
            Kind::Struct { fields } => self.record(fields.iter()),
            Kind::Integer { .. }
            | Kind::Date64
            | Kind::Time { .. }
            | Kind::Timestamp { .. }
            | Kind::Duration { .. } => json!("long"),
        }
    }
}
