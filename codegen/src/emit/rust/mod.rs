//! A chip's crate.

mod address;
mod chip;
mod device;
mod docs;
mod dots;
mod field;
mod manifest;
mod matrix;
mod matrix_controls;
mod matrix_traits;
mod plane;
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
use rayon::prelude::*;

use self::tokens::Side;
use crate::model::{BusKind, Chip};
use crate::output::Files;

pub use self::chip::Shadow;
pub use field::is_wide;
pub use manifest::package;
pub use register::takes_any_bits;
pub use tokens::storage;

/// A file's path without `.rs`, and what makes its code.
type Job<'a> = (String, Box<dyn Fn() -> TokenStream + Send + 'a>);

fn job<'a>(path: impl ToString, tokens: impl Fn() -> TokenStream + Send + 'a) -> Job<'a> {
    (path.to_string(), Box::new(tokens))
}

/// The files under `src/`.
pub fn sources(chip: &Chip) -> Files {
    let shadow = &Shadow::of(chip);
    let mut jobs = vec![
        job("lib", || root::library(chip)),
        job("chip", || chip::file(chip, shadow)),
        job("registers", || register::index(chip)),
        job("values", || values::index(chip)),
        job("sim", || sim::file(chip)),
        job("sim/rows", || sim_rows::file(chip)),
    ];
    jobs.extend(chip.bus(BusKind::I2c).map(|bus| job("address", || address::file(chip, bus))));
    jobs.extend(chip.matrix.as_ref().map(|model| job("dots", || dots::file(chip, model, shadow))));
    for side in [Side::Blocking, Side::Async] {
        let folder = side.module();
        jobs.push(job(&folder, move || root::side(chip, side)));
        jobs.push(job(format!("{folder}/device"), move || device::file(chip, side)));
        if let Some(model) = &chip.matrix {
            jobs.extend([
                job(format!("{folder}/matrix"), move || matrix::file(chip, model, side)),
                job(format!("{folder}/sequences"), move || sequences::file(chip, model, side)),
                job(format!("{folder}/traits"), move || matrix_traits::file(chip, model, side)),
            ]);
        }
    }
    jobs.extend(chip.registers.iter().zip(&shadow.offsets).map(|(item, &offset)| {
        job(format!("registers/{}", item.name.module()), move || register::file(chip, item, offset))
    }));
    jobs.extend(chip.enums.iter().zip(values::decoded(chip)).map(|(item, decoded)| {
        job(format!("values/{}", item.name.module()), move || values::file(item, decoded))
    }));
    jobs.into_par_iter().map(|(path, tokens)| (path + ".rs", print::file(tokens()))).collect()
}
