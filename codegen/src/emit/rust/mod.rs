//! A chip's crate.

mod device;
mod matrix;
mod package;
mod procedure;
mod protocol;
mod sim;
mod syntax;
mod values;

use self::syntax::jobs::Jobs;
use self::syntax::tokens::Side;
use crate::model::{BusKind, Chip};
use crate::output::Files;
use crate::plan::Plan;

pub use package::bring_up::program as bring_up_program;
pub use package::manifest::{bring_up_package, package, rustfmt_settings};
pub use package::support::runtime_modules;
pub use syntax::blank_lines::finish as finish_file;
pub use syntax::docs::lines as doc_lines;

/// The files under `src/`.
pub fn sources(chip: &Chip) -> Files {
    let plan = &Plan::new(chip);
    let mut jobs = Jobs::default();

    jobs.add("lib", || package::root::library(chip));
    jobs.add("chip", || protocol::chip::file(plan));
    jobs.add("sim", || sim::file(chip));
    jobs.add("sim/rows", || sim::rows::file(chip));
    if let Some(bus) = chip.bus(BusKind::I2c) {
        jobs.add("address", || device::address::file(chip, bus));
    }
    if chip.buses.iter().any(|bus| device::address::command_straps_name(bus).is_some()) {
        jobs.add("straps", || device::address::command_straps_file(chip));
    }
    if !chip.groups.is_empty() {
        jobs.add("groups", || device::groups::values_file(chip));
    }
    if let Some(matrix) = &plan.matrix {
        jobs.add("dots", || matrix::dots::file(plan, matrix));
        jobs.add("shared/matrix", || matrix::shared::file(plan, matrix.model));
        jobs.add("shared/traits", || matrix::traits::shared_file(chip, matrix.model));
    }
    if !plan.shadow.order.is_empty() {
        jobs.add("shadow", || values::index::shadow(plan));
    }
    if !chip.registers.is_empty() {
        jobs.add("shared/accessors", || device::accessors::file(plan));
    }

    for side in [Side::Blocking, Side::Async] {
        let folder = side.module();
        jobs.add(&folder, move || package::root::side(plan, side));
        jobs.add(format!("{folder}/device"), move || device::file(plan, side));
        if procedure::guards::exist(plan) {
            jobs.add(format!("{folder}/guards"), move || procedure::guards::file(plan, side));
        }
        if !chip.buffers.is_empty() {
            jobs.add(format!("{folder}/buffer"), move || device::buffers::file(plan, side));
        }
        if !chip.groups.is_empty() {
            jobs.add(format!("{folder}/group"), move || device::groups::handle_file(plan, side));
        }
        if let Some(matrix) = &plan.matrix {
            jobs.add(format!("{folder}/matrix"), move || matrix::file(plan, matrix, side));
            jobs.add(format!("{folder}/sequences"), move || {
                procedure::sequences::file(plan, matrix, side)
            });
            jobs.add(format!("{folder}/traits"), move || {
                matrix::traits::file(chip, matrix.model, side)
            });
        }
    }

    jobs.add("registers", || values::index::registers(chip));
    for item in chip.value_types() {
        jobs.add(format!("registers/{}", item.name.module()), || {
            values::register::file(chip, item)
        });
    }
    if !values::bcd::names(chip).is_empty() {
        jobs.add("bcd", || values::bcd::file(chip));
    }
    jobs.add("values", || values::index::values(chip));
    for (item, decoded) in chip.enums.iter().zip(values::enums::decoded(chip)) {
        jobs.add(format!("values/{}", item.name.module()), move || {
            values::enums::file(item, decoded)
        });
    }

    let mut files = jobs.run();
    files.push(package::support::macros());
    files
}
