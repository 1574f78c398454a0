//! A chip's crate.

mod address;
mod chip;
mod device;
mod docs;
mod dots;
mod field;
mod manifest;
mod matrix;
mod matrix_traits;
mod print;
mod register;
mod root;
mod sequences;
mod sim;
mod sim_matrix;
mod sim_rows;
mod split;
mod tokens;
mod values;

use proc_macro2::TokenStream;

use self::tokens::Side;
use crate::model::{BusKind, Chip, FieldKind};
use crate::output::Files;

pub use self::chip::Shadow;
pub use field::is_wide;
pub use manifest::package;
pub use register::takes_any_bits;
pub use tokens::storage;

/// The files under `src/`.
pub fn sources(chip: &Chip) -> Files {
    let mut files = Files::new();
    let mut add =
        |path: String, tokens: TokenStream| files.push((path + ".rs", print::file(tokens)));
    let shadow = Shadow::of(chip);
    add("lib".into(), root::library(chip));
    add("chip".into(), chip::file(chip, &shadow));
    if let Some(bus) = chip.bus(BusKind::I2c) {
        add("address".into(), address::file(chip, bus));
    }

    add("registers".into(), register::index(chip));
    for (id, item) in chip.registers.iter().enumerate() {
        add(
            format!("registers/{}", item.name.module()),
            register::file(chip, item, shadow.offsets[id]),
        );
    }
    add("values".into(), values::index(chip));
    let mut decoded = vec![false; chip.enums.len()];
    for field in chip.registers.iter().flat_map(|register| &register.fields) {
        if let FieldKind::Enum(id) = field.kind {
            decoded[id] = true;
        }
    }
    for (item, decoded) in chip.enums.iter().zip(decoded) {
        add(format!("values/{}", item.name.module()), values::file(item, decoded));
    }

    if let Some(model) = &chip.matrix {
        add("dots".into(), dots::file(chip, model, &shadow));
    }
    add("sim".into(), sim::file(chip));
    add("sim/rows".into(), sim_rows::file(chip));
    for side in [Side::Blocking, Side::Async] {
        let folder = side.module();
        add(folder.to_string(), root::side(chip, side));
        add(format!("{folder}/device"), device::file(chip, side));
        if let Some(model) = &chip.matrix {
            add(format!("{folder}/matrix"), matrix::file(chip, model, side));
            add(format!("{folder}/sequences"), sequences::file(chip, model, side));
            add(format!("{folder}/traits"), matrix_traits::file(chip, model, side));
        }
    }
    files
}
