//! The types that a column can have. They are Arrow's, less the variants that differ only in layout.

use std::fmt;

use serde::{Deserialize, Serialize};

/// JSON readers limit nesting, and each level of a type takes several levels of the manifest.
const MOST_DEPTH: u32 = 24;

/// A null in a fixed-size column still takes its full size in Arrow.
const MOST_FIXED_VALUES: u64 = 1 << 20;

#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub struct Column {
    pub name: String,
    #[serde(flatten)]
    pub kind: Kind,
    pub nullable: bool,
    /// The name and the metadata of an Arrow extension type, such as `arrow.uuid`.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub extension: Option<(String, String)>,
}

#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[serde(tag = "type", rename_all = "snake_case")]
pub enum Kind {
    Null,
    Boolean,
    Integer {
        bits: u8,
        signed: bool,
    },
    Float {
        bits: u8,
    },
    Decimal {
        bits: u16,
        precision: u8,
        scale: i8,
    },
    String,
    Binary,
    FixedBinary {
        size: u32,
    },
    Date32,
    Date64,
    Time {
        unit: Unit,
    },
    Timestamp {
        unit: Unit,
        zone: Option<String>,
    },
    Duration {
        unit: Unit,
    },
    List {
        item: Box<Column>,
    },
    FixedList {
        item: Box<Column>,
        size: u32,
    },
    Struct {
        fields: Vec<Column>,
    },
    /// Its item is a struct of a key and a value.
    Map {
        item: Box<Column>,
        sorted: bool,
    },
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Unit {
    S,
    Ms,
    Us,
    Ns,
}

impl Unit {
    /// Its decimal places in a second.
    pub fn digits(self) -> u32 {
        3 * self as u32
    }
}

impl fmt::Display for Unit {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(["s", "ms", "us", "ns"][*self as usize])
    }
}

impl Column {
    pub fn children(&self) -> &[Self] {
        match &self.kind {
            Kind::List { item } | Kind::FixedList { item, .. } | Kind::Map { item, .. } => {
                std::slice::from_ref(item)
            }
            Kind::Struct { fields } => fields,
            _ => &[],
        }
    }

    pub fn is_uuid(&self) -> bool {
        self.kind == Kind::FixedBinary { size: 16 }
            && self.extension.as_ref().is_some_and(|(name, _)| name == "arrow.uuid")
    }

    /// Whether this is a list of numbers that has a shorter encoding when none of them is null.
    pub fn has_dense_form(&self) -> bool {
        matches!(&self.kind, Kind::List { item } | Kind::FixedList { item, .. }
            if item.nullable && matches!(item.kind, Kind::Integer { .. } | Kind::Float { .. }))
    }

    /// How many values stand in for a null of this column in Arrow.
    pub fn fixed_values(&self) -> u64 {
        match &self.kind {
            Kind::FixedBinary { size } => u64::from(*size).div_ceil(8),
            Kind::FixedList { item, size } => {
                item.fixed_values().saturating_mul((*size).into()).max(1)
            }
            Kind::Struct { fields } => {
                fields.iter().map(Self::fixed_values).fold(0, u64::saturating_add)
            }
            _ => 1,
        }
    }

    /// Says what is wrong with its type. Every value of a valid type takes at least one byte.
    pub(crate) fn flaw(&self, depth: u32) -> Option<&'static str> {
        let is_valid = match &self.kind {
            Kind::Null => self.nullable,
            Kind::Integer { bits, .. } => [8, 16, 32, 64].contains(bits),
            Kind::Float { bits } => [16, 32, 64].contains(bits),
            Kind::Decimal { bits, .. } => [32, 64, 128, 256].contains(bits),
            Kind::FixedBinary { size: 0 } => {
                return Some("a fixed-size binary type must not be empty");
            }
            Kind::Struct { fields } if fields.is_empty() => {
                return Some("a struct must have a field");
            }
            Kind::Map { item, .. } => {
                !item.nullable
                    && matches!(&item.kind, Kind::Struct { fields } if fields.len() == 2 && !fields[0].nullable)
            }
            _ => true,
        };
        match () {
            () if !is_valid => Some("that is not a valid type"),
            () if depth > MOST_DEPTH => Some("it is nested too deeply"),
            () if self.fixed_values() > MOST_FIXED_VALUES => {
                Some("its fixed size is over 2^20 values")
            }
            () => self.children().iter().find_map(|child| child.flaw(depth + 1)),
        }
    }

    /// Whether values of the `given` type can be stored in this column. Whether a field may be null
    /// is checked value by value, since tools disagree about it, as they do about the names of items.
    pub fn accepts(&self, given: &Self) -> bool {
        let pairs = || self.children().iter().zip(given.children());
        let is_alike = match (&self.kind, &given.kind) {
            (_, Kind::Null) => return true,
            (Kind::Map { item: own, .. }, Kind::Map { item: given, .. }) => {
                return own
                    .children()
                    .iter()
                    .zip(given.children())
                    .all(|(own, given)| own.accepts(given));
            }
            (Kind::List { .. }, Kind::List { .. }) => true,
            (Kind::FixedList { size, .. }, Kind::FixedList { size: given, .. }) => size == given,
            (Kind::Struct { fields }, Kind::Struct { fields: given }) => {
                fields.len() == given.len() && pairs().all(|(own, given)| own.name == given.name)
            }
            (own, given) => own == given,
        };
        is_alike && pairs().all(|(own, given)| own.accepts(given))
    }
}

/// Its type, much as PyArrow writes it.
impl fmt::Display for Column {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match &self.kind {
            _ if self.is_uuid() => f.write_str("uuid"),
            Kind::Null => f.write_str("null"),
            Kind::Boolean => f.write_str("bool"),
            Kind::Integer { bits, signed } => {
                write!(f, "{}int{bits}", if *signed { "" } else { "u" })
            }
            Kind::Float { bits } => write!(f, "float{bits}"),
            Kind::Decimal { bits, precision, scale } => {
                write!(f, "decimal{bits}({precision}, {scale})")
            }
            Kind::String => f.write_str("string"),
            Kind::Binary => f.write_str("binary"),
            Kind::FixedBinary { size } => write!(f, "fixed_size_binary[{size}]"),
            Kind::Date32 => f.write_str("date32"),
            Kind::Date64 => f.write_str("date64"),
            Kind::Time { unit } => write!(f, "time[{unit}]"),
            Kind::Timestamp { unit, zone: None } => write!(f, "timestamp[{unit}]"),
            Kind::Timestamp { unit, zone: Some(zone) } => write!(f, "timestamp[{unit}, tz={zone}]"),
            Kind::Duration { unit } => write!(f, "duration[{unit}]"),
            Kind::List { item } => write!(f, "list<{item}>"),
            Kind::FixedList { item, size } => write!(f, "fixed_size_list<{item}>[{size}]"),
            Kind::Struct { fields } => {
                write!(
                    f,
                    "struct<{}>",
                    Vec::from_iter(fields.iter().map(|it| format!("{}: {it}", it.name))).join(", ")
                )
            }
            Kind::Map { item, .. } => write!(
                f,
                "map<{}>",
                Vec::from_iter(item.children().iter().map(Self::to_string)).join(", ")
            ),
        }
    }
}
