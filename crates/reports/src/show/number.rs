//! Formats numbers for people to read. JSON and CSV keep every digit.

/// What stands in a cell that has no value.
pub const MISSING: &str = "-";

/// Four significant digits.
pub fn real(value: f64) -> String {
    significant(value, 4)
}

/// A share as a percentage, or in scientific notation if that is clearer.
pub fn percent(share: f64) -> String {
    if share == 0.0 || share >= 1e-5 { format!("{}%", real(100.0 * share)) } else { real(share) }
}

pub fn significant(value: f64, digits: usize) -> String {
    if value == 0.0 {
        return "0".to_owned();
    }
    let scientific = format!("{value:.0$e}", digits - 1);
    // The exponent is read after rounding, so that 9.9999 has the decimals of 10.00.
    match scientific.split_once('e').and_then(|(_, exponent)| exponent.parse::<isize>().ok()) {
        Some(exponent @ -3..=5) => {
            format!("{value:.0$}", (digits - 1).saturating_add_signed(-exponent))
        }
        _ => scientific,
    }
}

pub fn or_missing<T>(value: Option<T>, show: impl FnOnce(T) -> String) -> String {
    value.map_or_else(|| MISSING.to_owned(), show)
}

/// `count` with its digits in groups.
pub fn grouped(count: u64) -> String {
    let mut digits = count.to_string();
    for position in (1..digits.len()).rev().skip(2).step_by(3) {
        digits.insert(position, ',');
    }
    digits
}

/// That, and `noun` in the singular or plural.
pub fn counted(count: u64, noun: &str) -> String {
    format!("{} {noun}{}", grouped(count), if count == 1 { "" } else { "s" })
}

/// A size in the largest binary unit that it fills.
pub fn bytes(size: u128) -> String {
    let units = ["KiB", "MiB", "GiB", "TiB", "PiB", "EiB"].into_iter().zip(1..);
    match units.take_while(|(_, power)| size >> (10 * power) > 0).last() {
        Some((unit, power)) => format!("{} {unit}", real(size as f64 / 1024_f64.powi(power))),
        None => counted(size as u64, "byte"),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn reals_keep_four_digits_at_any_size() {
        let shown = [1.14432, 9.99996, 0.00123456, 0.00012, 123456.7, 4.9999e7, 0.0].map(real);
        assert_eq!(shown, ["1.144", "10.00", "0.001235", "1.200e-4", "123457", "5.000e7", "0"]);
    }

    #[test]
    fn counts_are_grouped() {
        let shown = [1, 999, 1000, 663_473, 1_048_576].map(|count| counted(count, "key"));
        assert_eq!(shown, ["1 key", "999 keys", "1,000 keys", "663,473 keys", "1,048,576 keys"]);
    }
}
