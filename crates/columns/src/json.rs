//! Writes keys and rows as JSON. Whatever JSON has no type for becomes a string that loses nothing.

use std::fmt::Display;

use chrono::{DateTime, NaiveDate, NaiveTime, SecondsFormat};
use dashu_int::IBig;
use serde::Serialize;

use crate::{Column, Error, Item, Kind, Reader, Schema, Unit, key::MS_PER_DAY};

/// The value of a key, or an array if it has several columns.
pub fn key(schema: &Schema, key: &[u8]) -> Result<String, Error> {
    let mut parts = Vec::new();
    for (position, item) in schema.key_items(key)? {
        parts.push(scalar(&schema.columns()[position], item));
    }
    Ok(if parts.len() == 1 { parts.remove(0) } else { format!("[{}]", parts.join(",")) })
}

/// An object with the columns of a `row`, and those of its `key` if that is given.
pub fn row(schema: &Schema, key: Option<&[u8]>, row: &[u8]) -> Result<String, Error> {
    let columns = schema.columns();
    let mut members = vec![None; columns.len()];
    for (position, item) in key.map(|key| schema.key_items(key)).transpose()?.into_iter().flatten()
    {
        members[position] = Some(member(&columns[position], &scalar(&columns[position], item)));
    }
    schema.read_row(row, |position, item, reader| {
        members[position] =
            Some(member(&columns[position], &value(&columns[position], item, reader)?));
        Ok::<_, Error>(())
    })?;
    Ok(format!("{{{}}}", Vec::from_iter(members.into_iter().flatten()).join(",")))
}

fn member(column: &Column, value: &str) -> String {
    format!("{}:{value}", plain(&column.name))
}

fn value(column: &Column, item: Item, reader: &mut Reader) -> Result<String, Error> {
    let mut next =
        |child, is_dense| reader.item(child, is_dense).and_then(|item| value(child, item, reader));
    match item {
        Item::List { len, is_dense } => {
            let items: Vec<_> = (0..len)
                .map(|_| next(&column.children()[0], is_dense))
                .collect::<Result<_, _>>()?;
            reader.end_list(len).map(|()| format!("[{}]", items.join(",")))
        }
        Item::Struct => {
            let members =
                column.children().iter().map(|field| Ok(member(field, &next(field, false)?)));
            Ok(format!("{{{}}}", members.collect::<Result<Vec<_>, Error>>()?.join(",")))
        }
        _ => Ok(scalar(column, item)),
    }
}

fn plain(value: &(impl Serialize + ?Sized)) -> String {
    serde_json::to_string(value).unwrap_or_default()
}

fn quoted(text: impl Display) -> String {
    format!("\"{text}\"")
}

fn scalar(column: &Column, item: Item) -> String {
    match (item, &column.kind) {
        (Item::Boolean(value), _) => value.to_string(),
        (Item::Integer(number), kind) => {
            in_calendar(number, kind).map_or_else(|| number.to_string(), quoted)
        }
        (Item::Single(number), _) if number.is_finite() => plain(&number),
        (Item::Double(number), _) if number.is_finite() => plain(&number),
        (Item::Single(number), _) => quoted(number).replace("inf", "Infinity"),
        (Item::Double(number), _) => quoted(number).replace("inf", "Infinity"),
        (Item::Decimal(bytes), Kind::Decimal { scale, .. }) => {
            quoted(scaled(IBig::from_be_bytes(bytes), *scale))
        }
        (Item::Text(text), _) => plain(text),
        (Item::Bytes(bytes), _) => {
            let dash =
                |index| if column.is_uuid() && [4, 6, 8, 10].contains(&index) { "-" } else { "" };
            quoted(String::from_iter(
                bytes.iter().enumerate().map(|(index, byte)| format!("{}{byte:02x}", dash(index))),
            ))
        }
        _ => "null".to_owned(),
    }
}

fn scaled(unscaled: impl Display, scale: i8) -> String {
    let (text, places) = (unscaled.to_string(), usize::from(scale.unsigned_abs()));
    if scale <= 0 {
        return if text == "0" { text } else { text + &"0".repeat(places) };
    }
    let (sign, digits) = text.split_at(text.starts_with('-').into());
    let digits = format!("{digits:0>0$}", places + 1);
    let (whole, fraction) = digits.split_at(digits.len() - places);
    format!("{sign}{whole}.{fraction}")
}

/// In ISO 8601, unless it is a plain integer or lies beyond the calendar.
fn in_calendar(number: i128, kind: &Kind) -> Option<String> {
    let split = |unit: Unit| {
        let nanoseconds = number * 10_i128.pow(9 - unit.digits());
        Some((
            i64::try_from(nanoseconds.div_euclid(1_000_000_000)).ok()?,
            nanoseconds.rem_euclid(1_000_000_000) as u32,
        ))
    };
    let date =
        |days: i128| NaiveDate::from_epoch_days(days.try_into().ok()?).map(|date| date.to_string());
    match kind {
        Kind::Date32 => date(number),
        Kind::Date64 => date(number.div_euclid(MS_PER_DAY)),
        Kind::Time { unit } => {
            let (seconds, nanoseconds) = split(*unit)?;
            NaiveTime::from_num_seconds_from_midnight_opt(seconds.try_into().ok()?, nanoseconds)
                .map(|time| time.to_string())
        }
        Kind::Timestamp { unit, zone } => {
            let (seconds, nanoseconds) = split(*unit)?;
            let text = DateTime::from_timestamp(seconds, nanoseconds)?
                .to_rfc3339_opts(SecondsFormat::AutoSi, true);
            Some(if zone.is_some() { text } else { text.trim_end_matches('Z').to_owned() })
        }
        Kind::Duration { unit } => Some(format!(
            "{}PT{}S",
            if number < 0 { "-" } else { "" },
            scaled(number.abs(), unit.digits() as i8)
        )),
        _ => None,
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn values_that_json_lacks_become_exact_strings() {
        let decimal = |scale| Kind::Decimal { bits: 128, precision: 9, scale };
        let utc = Kind::Timestamp { unit: Unit::Ns, zone: Some("Asia/Tokyo".into()) };
        for (kind, item, text) in [
            (decimal(3), Item::Decimal(&[0xfb]), "-0.005"),
            (decimal(-2), Item::Decimal(&[1, 0]), "25600"),
            (utc, Item::Integer(-1), "1969-12-31T23:59:59.999999999Z"),
            (
                Kind::Timestamp { unit: Unit::S, zone: None },
                Item::Integer(86_400),
                "1970-01-02T00:00:00",
            ),
            (Kind::Date64, Item::Integer(-MS_PER_DAY), "1969-12-31"),
            (Kind::Time { unit: Unit::Ms }, Item::Integer(61_500), "00:01:01.500"),
            (Kind::Duration { unit: Unit::Ms }, Item::Integer(-1500), "-PT1.500S"),
            (Kind::Float { bits: 32 }, Item::Single(f32::NEG_INFINITY), "-Infinity"),
            (Kind::Binary, Item::Bytes(&[0, 255]), "00ff"),
        ] {
            let column = Column { name: String::new(), kind, nullable: true, extension: None };
            assert_eq!(scalar(&column, item), quoted(text));
        }
    }
}
