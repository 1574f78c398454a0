//! A chip's crate.

mod accessors;
mod address;
mod bcd;
mod blank_lines;
mod bring_up;
mod buffers;
mod chip;
mod commands;
mod constructors;
mod device;
mod docs;
mod dots;
mod field;
mod field_bits;
mod field_methods;
mod framing;
mod groups;
mod guards;
mod imports;
mod index;
mod jobs;
mod manifest;
mod matrix;
mod matrix_controls;
mod matrix_docs;
mod matrix_frames;
mod matrix_planes;
mod matrix_settings;
mod matrix_shared;
mod matrix_traits;
mod matrix_type;
mod memory;
mod plane;
mod plane_steps;
mod print;
mod printer;
mod quantity;
mod register;
mod root;
mod rules;
mod selection;
mod sequences;
mod shadow_reads;
mod sim;
mod sim_bus;
mod sim_matrix;
mod sim_register;
mod sim_rows;
mod sim_tokens;
mod special_bits;
mod split;
mod steps;
mod support;
mod tokens;
mod uncut;
mod values;

use self::jobs::Jobs;
use self::tokens::Side;
use crate::model::{BusKind, Chip};
use crate::output::Files;
use crate::plan::Plan;

pub use blank_lines::finish as finish_file;
pub use bring_up::program as bring_up_program;
pub use docs::lines as doc_lines;
pub use manifest::{bring_up_package, package, rustfmt_settings};
pub use support::runtime_modules;

/// The files under `src/`.
pub fn sources(chip: &Chip) -> Files {
    let plan = &Plan::new(chip);
    let mut jobs = Jobs::default();

    jobs.add("lib", || root::library(chip));
    jobs.add("chip", || chip::file(plan));
    jobs.add("sim", || sim::file(chip));
    jobs.add("sim/rows", || sim_rows::file(chip));
    if let Some(bus) = chip.bus(BusKind::I2c) {
        jobs.add("address", || address::file(chip, bus));
    }
    if chip.buses.iter().any(|bus| address::command_straps_name(bus).is_some()) {
        jobs.add("straps", || address::command_straps_file(chip));
    }
    if !chip.groups.is_empty() {
        jobs.add("groups", || groups::values_file(chip));
    }
    if let Some(matrix) = &plan.matrix {
        jobs.add("dots", || dots::file(plan, matrix));
        jobs.add("shared/matrix", || matrix_shared::file(plan, matrix.model));
        jobs.add("shared/traits", || matrix_traits::shared_file(chip, matrix.model));
    }
    if !plan.shadow.order.is_empty() {
        jobs.add("shadow", || index::shadow(plan));
    }
    if !chip.registers.is_empty() {
        jobs.add("shared/accessors", || accessors::file(plan));
    }

    for side in [Side::Blocking, Side::Async] {
        let folder = side.module();
        jobs.add(&folder, move || root::side(plan, side));
        jobs.add(format!("{folder}/device"), move || device::file(plan, side));
        if guards::exist(plan) {
            jobs.add(format!("{folder}/guards"), move || guards::file(plan, side));
        }
        if !chip.buffers.is_empty() {
            jobs.add(format!("{folder}/buffer"), move || buffers::file(plan, side));
        }
        if !chip.groups.is_empty() {
            jobs.add(format!("{folder}/group"), move || groups::handle_file(plan, side));
        }
        if let Some(matrix) = &plan.matrix {
            jobs.add(format!("{folder}/matrix"), move || matrix::file(plan, matrix, side));
            jobs.add(format!("{folder}/sequences"), move || sequences::file(plan, matrix, side));
            jobs.add(format!("{folder}/traits"), move || {
                matrix_traits::file(chip, matrix.model, side)
            });
        }
    }

    jobs.add("registers", || index::registers(chip));
    for item in chip.value_types() {
        jobs.add(format!("registers/{}", item.name.module()), || register::file(chip, item));
    }
    if !bcd::names(chip).is_empty() {
        jobs.add("bcd", || bcd::file(chip));
    }
    jobs.add("values", || index::values(chip));
    for (item, decoded) in chip.enums.iter().zip(values::decoded(chip)) {
        jobs.add(format!("values/{}", item.name.module()), move || values::file(item, decoded));
    }

    let mut files = jobs.run();
    files.push(support::macros());
    files
}
