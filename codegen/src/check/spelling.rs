//! Reads numbers and bit ranges as datasheets print them.

use num_bigint::BigUint;

/// Longer than the widest register in binary. More digits would be slow to convert.
const MOST_DIGITS: usize = 8192;

#[derive(Debug, PartialEq)]
pub enum Misread {
    Negative,
    NotANumber,
    /// It could be decimal, hexadecimal or binary.
    Ambiguous,
}

/// `width` is the number of bits that the value is for. Bare binary digits must match it.
pub fn parse_number(text: &str, width: Option<u32>) -> Result<BigUint, Misread> {
    let digits = text.replace(|ch: char| ch.is_whitespace() || ch == '_', "").to_lowercase();
    let value = if let Some(hex) = digits.strip_suffix('h').or(digits.strip_prefix("0x")) {
        in_base(hex.trim_start_matches("0x"), 16)
    } else if let Some(binary) = digits.strip_prefix("0b") {
        in_base(binary, 2)
    } else {
        bare_binary(&digits, width).or_else(|| same_in_every_base(&digits))
    };
    match value {
        Some(value) => Ok(value),
        None if in_base(&digits, 16).is_some() => Err(Misread::Ambiguous),
        None => Err(Misread::NotANumber),
    }
}

fn in_base(digits: &str, radix: u32) -> Option<BigUint> {
    // `parse_bytes` alone would also take a plus sign.
    if digits.len() > MOST_DIGITS || !digits.chars().all(|ch| ch.is_digit(radix)) {
        return None;
    }
    BigUint::parse_bytes(digits.as_bytes(), radix)
}

fn bare_binary(digits: &str, width: Option<u32>) -> Option<BigUint> {
    let digits = digits.strip_suffix('b').unwrap_or(digits);
    if digits.len() == width? as usize { in_base(digits, 2) } else { None }
}

fn same_in_every_base(digits: &str) -> Option<BigUint> {
    let is_zeros = digits.bytes().all(|digit| digit == b'0');
    if digits.len() == 1 || is_zeros { in_base(digits, 10) } else { None }
}

/// The ends of a range of bits, in the order in which they are written.
#[derive(Debug, PartialEq)]
pub struct Ends {
    pub first: u16,
    pub last: u16,
}

pub fn parse_bits(text: &str) -> Option<Ends> {
    let text = text.to_lowercase();
    let text = text.trim().trim_start_matches(['d', '[']).trim_end_matches(']');
    let (first, last) = text.split_once([':', '~', '-', '–']).unwrap_or((text, text));
    Some(Ends { first: parse_bit(first)?, last: parse_bit(last)? })
}

fn parse_bit(text: &str) -> Option<u16> {
    let digits = text.trim_start().trim_start_matches("bit").trim_start_matches(['d', 'b']).trim();
    if digits.starts_with('+') { None } else { digits.parse().ok() }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn datasheet_spellings_are_read() {
        for (text, width, value) in [
            ("50h", 8, 0x50_u32),
            ("0Bh", 8, 0x0B),
            ("FEH", 8, 0xFE),
            ("0x3B_FF", 16, 0x3BFF),
            ("0011 0011", 8, 0x33),
            ("0011\u{A0}0011b", 8, 0x33),
            ("0b101", 8, 5),
            ("10", 2, 2),
            ("7", 8, 7),
            ("00", 8, 0),
        ] {
            assert_eq!(parse_number(text, Some(width)), Ok(value.into()), "{text}");
        }
    }

    #[test]
    fn a_spelling_with_two_readings_is_refused() {
        for (text, width) in
            [("10", 8), ("50", 8), ("0011 0011", 32), ("1b", 8), ("FE", 8), ("0B", 8)]
        {
            assert_eq!(parse_number(text, Some(width)), Err(Misread::Ambiguous), "{text}");
        }
        for text in ["", "h", "0x", "1.5", "+5h", "fifty"] {
            assert_eq!(parse_number(text, Some(8)), Err(Misread::NotANumber), "{text}");
        }
    }

    #[test]
    fn ranges_are_read_as_printed() {
        for text in ["7:4", "D7:D4", "[7:4]", "D[7:4]", "d7 ~ d4", "7-4", "bit 7:4"] {
            assert_eq!(parse_bits(text), Some(Ends { first: 7, last: 4 }), "{text}");
        }
        assert_eq!(parse_bits("D3"), Some(Ends { first: 3, last: 3 }));
        assert_eq!(parse_bits("7:"), None);
        assert_eq!(parse_bits("-1"), None);
    }
}
