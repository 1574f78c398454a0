//! The bytes in a cell of Logic 2's table, which may be hex, binary, decimal or ASCII.

use super::transfer::Byte;

/// What a cell without `0x` or `0b` holds. It is the same throughout an analyzer's rows.
#[derive(Clone, Copy, PartialEq)]
pub enum Radix {
    Decimal,
    Ascii,
}

impl Radix {
    /// The radix that this cell proves. A single digit could be either.
    pub fn shown_by(cell: &str) -> Option<Self> {
        let number = cell.trim();
        if cell.is_empty() || prefixed(number).is_some() {
            None
        } else if number.is_empty() || !number.bytes().all(|byte| byte.is_ascii_digit()) {
            Some(Self::Ascii)
        } else {
            (number.len() > 1).then_some(Self::Decimal)
        }
    }

    /// The bytes of one word, most significant first. `None` if the cell is no such thing.
    pub fn parse(self, cell: &str) -> Option<Vec<Byte>> {
        if cell.is_empty() {
            return Some(Vec::new());
        }
        if let Some(bytes) = prefixed(cell.trim()) {
            return Some(bytes);
        }
        match self {
            Self::Decimal => Some(vec![Some(cell.trim().parse().ok()?)]),
            Self::Ascii => ascii(cell),
        }
    }
}

/// Whether all that `cells` hold are pairs of hex digits, of which some are no decimal number.
pub fn is_bare_hex(cells: &[String]) -> bool {
    let mut values = cells.iter().map(|cell| cell.trim()).filter(|cell| !cell.is_empty());
    let is_pair = |cell: &str| cell.len() == 2 && cell.bytes().all(|it| it.is_ascii_hexdigit());
    // The last may be cut short.
    values.clone().rev().skip(1).all(is_pair)
        && values.any(|cell| is_pair(cell) && !matches!(cell.parse::<u8>(), Ok(10..)))
}

/// A number with `0x` or `0b`. Its digits say how many bytes it has.
fn prefixed(cell: &str) -> Option<Vec<Byte>> {
    let (radix, digits_per_byte) = match cell.get(..2)? {
        "0x" | "0X" => (16, 2),
        "0b" | "0B" => (2, 8),
        _ => return None,
    };
    let digits = cell[2..].replace(' ', "");
    let number = u64::from_str_radix(&digits, radix).ok()?;
    let bytes = number.to_be_bytes();
    let leading = bytes.len().checked_sub(digits.len().div_ceil(digits_per_byte))?;
    Some(bytes[leading..].iter().copied().map(Some).collect())
}

fn ascii(cell: &str) -> Option<Vec<Byte>> {
    let mut bytes = Vec::new();
    let mut rest = cell.chars();
    while let Some(ch) = rest.next() {
        let byte = match ch {
            // Logic 2 writes a dot for every byte that it cannot print, so a dot could be many.
            '.' | char::REPLACEMENT_CHARACTER => None,
            '\\' => Some(match rest.next() {
                Some('0') => 0,
                Some('t') => b'\t',
                Some('n') => b'\n',
                Some('r') => b'\r',
                Some('x') => {
                    let digits: String = rest.by_ref().take(2).collect();
                    u8::from_str_radix(&digits, 16).ok()?
                }
                Some('\\') | None => b'\\',
                Some(_) => return None,
            }),
            _ => Some(u8::try_from(ch).ok()?),
        };
        bytes.push(byte);
    }
    Some(bytes)
}
