//! Conditions and steps around a write that the driver cannot obey as they seem to be meant.

use super::linter::Linter;
use crate::description::Lint;
use crate::model::{FieldId, Operand, Step};

/// Each step starts from the register as it was before all of them.
pub fn undone_step(linter: &mut Linter<'_>) {
    for register in linter.registers() {
        let rules = &register.checked.write_rules;
        let Some(field) = undone_field(&rules.before).or(undone_field(&rules.after)) else {
            continue;
        };
        let path = linter.chip.field_path(field);
        let message =
            format!("a step around `{}` gives `{path}` its old value back", register.key.value);
        let hint = "each `write` step starts from the register as it was before all of them: name \
                    this field in the later step too";
        linter.warn(Lint::UndoneStep, register.table(), register.key.span, message, hint);
    }
}

/// A field that one step writes, and that the last step for the same register leaves out.
fn undone_field(steps: &[Step]) -> Option<FieldId> {
    let last_write = |field: &FieldId| {
        steps.iter().rev().find_map(|step| match step {
            Step::Write(id, fields) if *id == field.register => Some(fields),
            _ => None,
        })
    };
    let is_left_out =
        |field: &FieldId| last_write(field).into_iter().flatten().all(|(it, _)| it != field);
    written_codes(steps).map(|(field, _)| field).find(is_left_out)
}

/// A matrix promises to stay dark while it is shut down.
pub fn waking_write(linter: &mut Linter<'_>) {
    let chip = linter.chip;
    let Some(shutdown) = chip.matrix.as_ref().and_then(|matrix| matrix.shutdown) else { return };
    let off = chip.codes_like(shutdown.field, shutdown.off);
    for register in linter.registers() {
        let rules = &register.checked.write_rules;
        let condition = rules.when.iter().map(|when| (when.field, chip.code_for(when)));
        let mut codes = condition.chain(written_codes(&rules.before));
        if !codes.any(|(field, code)| field == shutdown.field && !off.contains(&code)) {
            continue;
        }
        let message =
            format!("a write of `{}` wakes a matrix that is shut down", register.key.value);
        let hint =
            "its LEDs light until the write is over: check the `write_when` and `before_write`";
        linter.warn(Lint::WakingWrite, register.table(), register.key.span, message, hint);
    }
}

fn written_codes(steps: &[Step]) -> impl Iterator<Item = (FieldId, u64)> {
    let writes = steps.iter().flat_map(|step| match step {
        Step::Write(_, fields) => &fields[..],
        _ => &[],
    });
    writes.filter_map(|&(field, operand)| match operand {
        Operand::Code(code) => Some((field, code)),
        Operand::Fault | Operand::Line => None,
    })
}
