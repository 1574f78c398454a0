//! Reads quantities such as `1.25 mV` and `175/65535 °C`.

use num_bigint::BigInt;

use crate::limits;
use crate::model::Name;

/// The units that take an SI prefix, and their names in a getter.
const UNITS: &[(&str, &str)] = &[
    ("V", "volts"),
    ("A", "amperes"),
    ("W", "watts"),
    ("Ω", "ohms"),
    ("F", "farads"),
    ("H", "henries"),
    ("T", "teslas"),
    ("C", "coulombs"),
    ("J", "joules"),
    ("N", "newtons"),
    ("K", "kelvins"),
    ("Ah", "ampere_hours"),
    ("Wh", "watt_hours"),
    ("Hz", "hertz"),
    ("Pa", "pascals"),
    ("bar", "bars"),
    ("lx", "lux"),
    ("s", "seconds"),
    ("m", "metres"),
    ("g", "g"),
    ("°C", "degrees_celsius"),
    ("°F", "degrees_fahrenheit"),
    ("°", "degrees"),
    ("°/s", "degrees_per_second"),
    ("dps", "degrees_per_second"),
    ("%", "percent"),
];

/// Each prefix with its power of ten.
const PREFIXES: &[(&str, i32)] = &[
    ("", 0),
    ("G", 9),
    ("M", 6),
    ("k", 3),
    ("h", 2),
    ("c", -2),
    ("m", -3),
    ("µ", -6),
    ("u", -6),
    ("n", -9),
    ("p", -12),
];

/// `numerator / denominator` of `unit`.
pub struct Quantity {
    pub numerator: BigInt,
    /// Above 0.
    pub denominator: BigInt,
    pub unit: Unit,
    /// As it was written, with single spaces.
    pub text: String,
}

pub struct Unit {
    /// With its prefix.
    pub written: String,
    /// Without its prefix.
    pub symbol: String,
    /// The power of ten of the prefix.
    pub exponent: i32,
    /// Words in snake case for `symbol`.
    pub name: String,
}

pub fn parse_quantity(text: &str) -> Option<Quantity> {
    if text.chars().count() > limits::QUANTITY_LENGTH {
        return None;
    }
    // Each of these has a twin that looks the same.
    let text = text.replace('\u{2212}', "-").replace('\u{3BC}', "µ").replace('\u{2126}', "Ω");
    let text = text.replace('℃', "°C").replace('℉', "°F");
    let text = text.trim();
    let end = text.find(|ch: char| !ch.is_ascii_digit() && !"+-./".contains(ch))?;
    let (number, unit) = text.split_at(end);
    let unit = parse_unit(unit.trim_start())?;
    let (above, below) = number.split_once('/').unwrap_or((number, "1"));
    let above = parse_decimal(above)?;
    let below = parse_decimal(below)?;
    if below.digits <= BigInt::ZERO {
        return None;
    }
    Some(Quantity {
        numerator: above.digits * power_of_ten(below.places),
        denominator: below.digits * power_of_ten(above.places),
        text: format!("{number} {}", unit.written),
        unit,
    })
}

pub fn power_of_ten(exponent: u32) -> BigInt {
    BigInt::from(10).pow(exponent)
}

struct Decimal {
    digits: BigInt,
    /// How many of the digits follow the point.
    places: u32,
}

fn parse_decimal(text: &str) -> Option<Decimal> {
    let (whole, fraction) = text.split_once('.').unwrap_or((text, ""));
    if !fraction.bytes().all(|digit| digit.is_ascii_digit()) {
        return None;
    }
    let digits = format!("{whole}{fraction}").parse().ok()?;
    Some(Decimal { digits, places: fraction.len() as u32 })
}

fn parse_unit(written: &str) -> Option<Unit> {
    let is_allowed = |ch: char| ch.is_alphanumeric() || "°%‰/·^-".contains(ch);
    let starts_well =
        written.starts_with(|first: char| first.is_alphabetic() || "°%‰".contains(first));
    // `1e-3V` is a number in another notation, and not 1 of the unit `e-3V`.
    let after_e = written.strip_prefix(['e', 'E']).unwrap_or("");
    let is_exponent = after_e.starts_with(|next: char| next == '-' || next.is_ascii_digit());
    if !starts_well || is_exponent || !written.chars().all(is_allowed) {
        return None;
    }
    let unit = |symbol: &str, exponent, name: &str| Unit {
        written: written.to_owned(),
        symbol: symbol.to_owned(),
        exponent,
        name: name.to_owned(),
    };
    for &(prefix, exponent) in PREFIXES {
        for &(symbol, name) in UNITS {
            if written.strip_prefix(prefix) == Some(symbol) {
                return Some(unit(symbol, exponent, name));
            }
        }
    }
    let words = written.to_lowercase().replace('/', "_per_").replace('²', "2").replace('³', "3");
    let name = Name::new(&words).map_or("units".to_owned(), |name| name.snake);
    Some(unit(written, 0, &name))
}

/// Whether the symbol is spelt out as a word, which a prefix can be joined to.
pub fn is_spelt_out(unit: &Unit) -> bool {
    UNITS.iter().any(|&(symbol, name)| symbol == unit.symbol && name != symbol)
}
