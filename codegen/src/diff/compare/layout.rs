//! A picture of where a field's bits were and are.

use std::collections::BTreeSet;

use num_bigint::BigUint;

use crate::diff::pair::Pair;
use crate::model::{Field, Register};

/// More would not fit on a line.
const MOST_BYTES: usize = 3;

/// `#` is the field, `-` another field and `.` a reserved bit. Bytes with no change are left out.
pub fn draw(registers: Pair<&Register>, fields: Pair<&Field>) -> Vec<String> {
    let masks = fields.map(Field::mask);
    let moved = if masks.differs() { &masks.old ^ &masks.new } else { masks.new.clone() };
    let moved_bits = (0..moved.bits()).filter(|&bit| moved.bit(bit));
    let bytes: BTreeSet<u64> = moved_bits.map(|bit| bit / 8).collect();
    let columns = Columns {
        bytes: bytes.iter().copied().take(MOST_BYTES).rev().collect(),
        has_more_above: bytes.len() > MOST_BYTES,
    };
    vec![
        columns.row("bit", |bit| bit.to_string()),
        columns.field_row("before", registers.old, &masks.old),
        columns.field_row("after", registers.new, &masks.new),
    ]
}

struct Columns {
    /// The bytes of the register that are drawn, most significant first.
    bytes: Vec<u64>,
    has_more_above: bool,
}

impl Columns {
    fn field_row(&self, label: &str, register: &Register, field_mask: &BigUint) -> String {
        let used = register.fields.iter().fold(BigUint::ZERO, |used, field| used | field.mask());
        self.row(label, |bit| {
            let symbol = if field_mask.bit(bit) {
                "#"
            } else if used.bit(bit) {
                "-"
            } else if bit < register.width().into() {
                "."
            } else {
                ""
            };
            symbol.to_owned()
        })
    }

    fn row(&self, label: &str, cell: impl Fn(u64) -> String) -> String {
        let highest_bit = self.bytes[0] * 8 + 7;
        let digits = highest_bit.to_string().len();
        let mut line = format!("{label:6}");
        if self.has_more_above {
            line += " …";
        }
        for (index, &byte) in self.bytes.iter().enumerate() {
            if index > 0 {
                let is_adjacent = self.bytes[index - 1] == byte + 1;
                line += if is_adjacent { " " } else { " …" };
            }
            for bit in (0..8).rev() {
                line += &format!(" {:>digits$}", cell(byte * 8 + bit));
            }
        }
        line.trim_end().to_owned()
    }
}
