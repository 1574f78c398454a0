//! Numbers and bit ranges fit what they are for.

use std::ops::RangeInclusive;

use num_bigint::BigUint;

use super::checker::Checker;
use super::reported::Checked;
use super::spelling::{Ends, Misread, parse_bits, parse_number};
use crate::description::{Number, Scalar};
use crate::model::BitRange;
use crate::source::Span;

impl Checker<'_> {
    /// A bit pattern that must fit in `width` bits. `holder` completes "does not fit in ...".
    pub fn pattern(&mut self, number: &Number, width: u32, holder: &str) -> Checked<BigUint> {
        let value = self.number(number, Some(width))?;
        self.fitting(value, number, width, holder)
    }

    /// A pattern of at most 64 bits.
    pub fn code(&mut self, number: &Number, width: u32, holder: &str) -> Checked<u64> {
        let value = self.pattern(number, width, holder)?;
        Ok(low_64_bits(&value))
    }

    pub fn byte(&mut self, number: &Number) -> Checked<u8> {
        Ok(self.code(number, 8, "a byte")? as u8)
    }

    /// A register address. Whether each bus can carry it is checked later, with all addresses.
    pub fn address(&mut self, number: &Number) -> Checked<u16> {
        let value = self.number_of_either_width(number, 8, 16)?;
        let value = self.fitting(value, number, 16, "a register address")?;
        Ok(low_64_bits(&value) as u16)
    }

    /// The `address` of an item that has nothing in its place. `span` is the item's name.
    pub fn required_address(&mut self, number: &Option<Number>, span: Span) -> Checked<u16> {
        match number {
            Some(number) => self.address(number),
            None => self.refuse(span, "`address` is missing", "add `address = ...` to this table"),
        }
    }

    /// A number that, in bare binary digits, may have either `short` or `long` of them.
    pub fn number_of_either_width(
        &mut self,
        number: &Number,
        short: u32,
        long: u32,
    ) -> Checked<BigUint> {
        let width = match &number.value {
            Scalar::Text(text) if parse_number(text, Some(long)).is_err() => short,
            _ => long,
        };
        self.number(number, Some(width))
    }

    /// A count, a size or a time. `key` names it in the message.
    pub fn amount(
        &mut self,
        number: &Number,
        key: &str,
        range: RangeInclusive<u32>,
    ) -> Checked<u32> {
        let value = self.number(number, None)?;
        if let Ok(value) = u32::try_from(&value)
            && range.contains(&value)
        {
            return Ok(value);
        }
        let (least, most) = range.into_inner();
        let message = if value < least.into() {
            format!("`{key}` must be at least {least}")
        } else {
            format!("`{key}` is over the limit of {most}")
        };
        self.refuse(number.span, message, format!("give a number from {least} to {most}"))
    }

    pub fn amount_or(
        &mut self,
        number: &Option<Number>,
        key: &str,
        range: RangeInclusive<u32>,
        default: u32,
    ) -> Checked<u32> {
        match number {
            Some(number) => self.amount(number, key, range),
            None => Ok(default),
        }
    }

    pub fn bit_range(&mut self, bits: &Number) -> Checked<BitRange> {
        let Some(Ends { first, last }) = parse_bits(&bits.to_string()) else {
            let message = format!("`{}` is not a bit or a range of bits", bits.value);
            return self.refuse(bits.span, message, "write \"7\", \"6:3\" or \"D7:D4\"");
        };
        if first < last {
            let hint = format!(
                "if the datasheet's bit 0 is the least significant, write \"{last}:{first}\"; if \
                 it is the most significant, renumber every field: in a byte, its 0 is 7 here"
            );
            return self.refuse(bits.span, "this range starts with its lowest bit", hint);
        }
        Ok(BitRange { lsb: last.into(), width: u32::from(first - last) + 1 })
    }

    fn fitting(
        &mut self,
        value: BigUint,
        written: &Number,
        width: u32,
        holder: &str,
    ) -> Checked<BigUint> {
        let needed = value.bits();
        if needed > u64::from(width) {
            let message = format!("{} does not fit in {holder}", written.value);
            let hint = format!("it needs {needed} bits and has {width}: correct it or the width");
            return self.refuse(written.span, message, hint);
        }
        Ok(value)
    }

    /// `width` is `None` for an amount, and given for a bit pattern.
    fn number(&mut self, number: &Number, width: Option<u32>) -> Checked<BigUint> {
        let parsed = match &number.value {
            Scalar::Bool(flag) if width == Some(1) => Ok(BigUint::from(u8::from(*flag))),
            Scalar::Bool(_) => Err(Misread::NotANumber),
            Scalar::Integer(value) => BigUint::try_from(*value).or(Err(Misread::Negative)),
            Scalar::Text(text) => parse_number(text, width),
        };
        let written = &number.value;
        match parsed {
            Ok(value) => Ok(value),
            Err(Misread::Negative) => {
                let hint = match width {
                    Some(width) => format!(
                        "write the bit pattern that the chip holds; in two's complement, -1 is \
                         {width} ones"
                    ),
                    None => "a count, a size or a time cannot be below 0".to_owned(),
                };
                self.refuse(number.span, format!("`{written}` is negative"), hint)
            }
            Err(Misread::NotANumber) => {
                let hint = "write 80, 0x50, \"50h\" or 0b0101_0000";
                self.refuse(number.span, format!("`{written}` is not a number"), hint)
            }
            Err(Misread::Ambiguous) => {
                let message = format!("`{written}` could be read in more than one base");
                let hint = "say which: 10, 0x10 (or \"10h\") or 0b10. Bare binary digits need one \
                            digit for each bit";
                self.refuse(number.span, message, hint)
            }
        }
    }
}

fn low_64_bits(value: &BigUint) -> u64 {
    value.iter_u64_digits().next().unwrap_or(0)
}
