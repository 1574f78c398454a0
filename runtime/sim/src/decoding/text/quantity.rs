//! The text for what a field's number means.

use std::ops::RangeInclusive;

use super::super::map::Map;
use super::super::state::value::{self, Byte};
use super::super::table::{Field, Scale};

/// One copy of `field` in a register value, as a name, a quantity, a number or `unknown`.
pub fn field_text(map: &Map, field: &Field, value: &[Byte], copy: usize) -> String {
    let Some(bytes) = value::gather(value, field.bits(copy)) else {
        return range_text(field, value, copy).unwrap_or("unknown".to_owned());
    };
    match value::field_code(value, field, copy).and_then(|code| meaning(map, field, code)) {
        Some(text) => text,
        None if field.width() == 1 => bytes[0].to_string(),
        None => value::hex(&bytes),
    }
}

/// The quantities that are possible when only high bits are known, as after a read of one byte.
fn range_text(field: &Field, value: &[Byte], copy: usize) -> Option<String> {
    let scale = field.scale.as_ref()?;
    let mut code = 0;
    let mut unknown = 0_u64;
    for (position, bit) in field.bits(copy).enumerate() {
        let byte = value[bit / 8];
        code |= u64::from((byte.bits >> (bit % 8)) & 1) << position;
        unknown |= u64::from((!byte.known >> (bit % 8)) & 1) << position;
    }
    let unknown_bits = unknown.trailing_ones();
    if unknown_bits != unknown.count_ones() || unknown_bits as usize == field.width() {
        return None;
    }
    let text = |code| quantity(scale, number(code, field.width(), field.is_signed));
    Some(format!("{} to {}", text(code), text(code | unknown)))
}

/// The text for a code, if it stands for more than its bits.
pub fn meaning(map: &Map, field: &Field, code: u64) -> Option<String> {
    if let Some(values) = map.values_of(field) {
        return values.name_of(code).map(str::to_owned);
    }
    if let Some(range) = &field.bcd {
        return Some(bcd_text(code, range));
    }
    let number = number(code, field.width(), field.is_signed);
    match &field.scale {
        Some(scale) => Some(quantity(scale, number)),
        None if field.is_signed => Some(number.to_string()),
        None => None,
    }
}

fn bcd_text(code: u64, range: &RangeInclusive<u32>) -> String {
    match format!("{code:X}").parse::<u32>() {
        Ok(number) if range.contains(&number) => number.to_string(),
        Ok(number) => format!("{number} (out of range, {} to {})", range.start(), range.end()),
        Err(_) => format!("{code:#04X} (not BCD)"),
    }
}

pub fn number(code: u64, width: usize, is_signed: bool) -> i128 {
    let is_negative = is_signed && (code >> (width - 1)) & 1 == 1;
    i128::from(code) - if is_negative { 1 << width } else { 0 }
}

/// Such as `25.25 °C`.
pub fn quantity(scale: &Scale, number: i128) -> String {
    let value = (number * scale.multiplier + scale.offset).div_euclid(scale.divisor);
    let places = scale.exponent.unsigned_abs() as usize;
    let power = 10_i128.pow(places as u32);
    if scale.exponent >= 0 {
        return format!("{} {}", value * power, scale.unit);
    }
    let sign = if value < 0 { "-" } else { "" };
    let digits = format!("{}.{:0places$}", value.abs() / power, value.abs() % power);
    format!("{sign}{} {}", digits.trim_end_matches('0').trim_end_matches('.'), scale.unit)
}
