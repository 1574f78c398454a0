//! Numbers and bit ranges as datasheets print them.

use std::ops::RangeInclusive;

use num_bigint::BigUint;

use super::Checker;
use crate::description::{Number, Scalar};
use crate::model::BitRange;
use crate::source::Span;

impl Checker<'_> {
    /// A bit pattern that must fit in `width` bits. `holder` completes "does not fit in ...".
    pub(super) fn pattern(
        &mut self,
        scalar: &Scalar,
        span: Span,
        width: u32,
        holder: &str,
    ) -> Option<BigUint> {
        let value = self.number(scalar, span, Some(width))?;
        if value.bits() > u64::from(width) {
            let message = format!("{scalar} does not fit in {holder}");
            let hint = format!(
                "it needs {} bits and has {width}: correct the value or the width",
                value.bits()
            );
            return self.refuse(span, message, hint);
        }
        Some(value)
    }

    /// A pattern of at most 64 bits.
    pub(super) fn code(
        &mut self,
        scalar: &Scalar,
        span: Span,
        width: u32,
        holder: &str,
    ) -> Option<u64> {
        self.pattern(scalar, span, width, holder)?.try_into().ok()
    }

    /// A code of `usual` or `most` bits, which matters when it is written in bare binary digits.
    pub(super) fn wide_code(
        &mut self,
        number: &Number,
        usual: u32,
        most: u32,
        holder: &str,
    ) -> Option<u64> {
        let is_usual =
            matches!(&number.value, Scalar::Text(text) if parse_number(text, Some(most)).is_err());
        self.code(number, number.span, if is_usual { usual } else { most }, holder)
    }

    pub(super) fn byte(&mut self, number: &Number) -> Option<u8> {
        self.code(number, number.span, 8, "a byte").map(|code| code as u8)
    }

    /// A count, a size or a time.
    pub(super) fn amount(
        &mut self,
        number: &Number,
        key: &str,
        range: RangeInclusive<u64>,
    ) -> Option<u32> {
        let value = self.number(number, number.span, None)?;
        match u64::try_from(&value) {
            Ok(value) if range.contains(&value) => Some(value as u32),
            _ => {
                let (least, most) = range.into_inner();
                let message = if value < least.into() {
                    format!("`{key}` must be at least {least}")
                } else {
                    format!("`{key}` is over the limit of {most}")
                };
                self.refuse(number.span, message, format!("give a number from {least} to {most}"))
            }
        }
    }

    pub(super) fn amount_or(
        &mut self,
        number: &Option<Number>,
        key: &str,
        range: RangeInclusive<u64>,
        default: u32,
    ) -> Option<u32> {
        number.as_ref().map_or(Some(default), |number| self.amount(number, key, range))
    }

    pub(super) fn bit_range(&mut self, bits: &Number) -> Option<BitRange> {
        match parse_bits(&bits.to_string()) {
            Some((msb, lsb)) if msb >= lsb => {
                Some(BitRange { lsb: lsb.into(), width: u32::from(msb - lsb) + 1 })
            }
            Some((low, high)) => self.refuse(
                bits.span,
                "this range starts with its lowest bit",
                format!(
                    "bit 0 is the least significant, and the highest comes first: \"{high}:{low}\""
                ),
            ),
            None => self.refuse(
                bits.span,
                format!("`{}` is not a bit or a range of bits", bits.value),
                "write \"7\", \"6:3\" or \"D7:D4\"",
            ),
        }
    }

    fn number(&mut self, scalar: &Scalar, span: Span, width: Option<u32>) -> Option<BigUint> {
        let parsed = match scalar {
            Scalar::Bool(flag) if width == Some(1) => Ok(u8::from(*flag).into()),
            Scalar::Bool(_) => Err(Misread::NotANumber),
            Scalar::Integer(value) => {
                u128::try_from(*value).map(Into::into).or(Err(Misread::Negative))
            }
            Scalar::Text(text) => parse_number(text, width),
        };
        let (problem, hint) = match parsed {
            Ok(value) => return Some(value),
            Err(Misread::Negative) => ("is negative", "write the bit pattern, such as 0xFF for -1"),
            Err(Misread::NotANumber) => {
                ("is not a number", "write 80, 0x50, \"50h\" or 0b0101_0000")
            }
            Err(Misread::Ambiguous) => (
                "could be read in more than one base",
                "say which: 10, 0x10 (or \"10h\") or 0b10. Bare binary digits need one digit for each bit",
            ),
        };
        self.refuse(span, format!("`{scalar}` {problem}"), hint)
    }
}

#[derive(Debug, PartialEq)]
enum Misread {
    Negative,
    NotANumber,
    Ambiguous,
}

fn parse_number(text: &str, width: Option<u32>) -> Result<BigUint, Misread> {
    // Longer than the widest register in binary, and too slow to convert.
    const LONGEST: usize = 8192;
    let digits = text.replace(|sign: char| sign.is_whitespace() || sign == '_', "").to_lowercase();
    let in_base = |digits: &str, radix| {
        let plain = digits.len() <= LONGEST && digits.chars().all(|sign| sign.is_digit(radix));
        plain.then(|| BigUint::parse_bytes(digits.as_bytes(), radix)).flatten()
    };
    let one_for_each_bit = |digits: &&str| Some(digits.len() as u32) == width;
    let unsuffixed = digits.strip_suffix('b').unwrap_or(&digits);
    let value = if let Some(hex) = digits.strip_suffix('h').or(digits.strip_prefix("0x")) {
        in_base(hex.trim_start_matches("0x"), 16)
    } else if let Some(binary) = digits.strip_prefix("0b") {
        in_base(binary, 2)
    } else {
        let binary = Some(unsuffixed).filter(one_for_each_bit).and_then(|bits| in_base(bits, 2));
        // One digit, or nothing but zeros, is the same in every base.
        let certain = digits.len() == 1 || digits.bytes().all(|digit| digit == b'0');
        binary.or_else(|| in_base(&digits, 10).filter(|_| certain))
    };
    value.ok_or(match in_base(&digits, 16) {
        Some(_) => Misread::Ambiguous,
        None => Misread::NotANumber,
    })
}

/// The two ends of a range in the order in which they are written.
fn parse_bits(text: &str) -> Option<(u16, u16)> {
    let text = text.to_lowercase();
    let text = text.trim().trim_start_matches(['d', '[']).trim_end_matches(']');
    let bit = |end: &str| {
        let digits =
            end.trim_start().trim_start_matches("bit").trim_start_matches(['d', 'b']).trim();
        digits.parse().ok().filter(|_| !digits.starts_with('+'))
    };
    let (first, last) = text.split_once([':', '~', '-', '–']).unwrap_or((text, text));
    Some((bit(first)?, bit(last)?))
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
            assert_eq!(parse_bits(text), Some((7, 4)), "{text}");
        }
        assert_eq!(parse_bits("D3"), Some((3, 3)));
        assert_eq!(parse_bits("7:"), None);
        assert_eq!(parse_bits("-1"), None);
    }
}
