//! A picture of where a field's bits were and are.

use std::collections::BTreeSet;

use num_bigint::BigUint;

use crate::model::{Field, Register};

const MOST_BYTES: usize = 3;

/// `#` is the field, `-` another field and `.` a reserved bit. Bytes with no change are left out.
pub fn draw(sides: [(&Register, &Field); 2]) -> Vec<String> {
    let masks = sides.map(|(_, field)| field.mask());
    let moved = Some(&masks[0] ^ &masks[1]).filter(|moved| *moved != BigUint::ZERO);
    let moved = moved.as_ref().unwrap_or(&masks[1]);
    let bytes: BTreeSet<u64> =
        (0..moved.bits()).filter(|&bit| moved.bit(bit)).map(|bit| bit / 8).collect();
    let shown: Vec<u64> = bytes.iter().copied().take(MOST_BYTES).rev().collect();
    let digits = (shown[0] * 8 + 7).to_string().len();

    let row = |label: &str, cell: &dyn Fn(u64) -> String| {
        let mut line = format!("{label:6}");
        let mut above = (bytes.len() > MOST_BYTES).then_some(u64::MAX);
        for &byte in &shown {
            line.extend(above.map(|above| if above == byte + 1 { " " } else { " …" }));
            line.extend((0..8).rev().map(|bit| format!(" {:>digits$}", cell(byte * 8 + bit))));
            above = Some(byte);
        }
        line.trim_end().to_owned()
    };
    let rows = [(0, "before"), (1, "after")].map(|(side, label)| {
        let register = sides[side].0;
        let used: BigUint = register.fields.iter().map(Field::mask).sum();
        row(label, &|bit| {
            let sign = match () {
                () if masks[side].bit(bit) => "#",
                () if used.bit(bit) => "-",
                () if bit < register.width().into() => ".",
                () => "",
            };
            sign.to_owned()
        })
    });
    [row("bit", &|bit| bit.to_string())].into_iter().chain(rows).collect()
}
