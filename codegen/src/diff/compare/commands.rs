//! The bytes, the signature and the effects of a command.

use super::{names, registers};
use crate::diff::change::Class::{self, Behaviour, Breaking};
use crate::diff::comparison::{Comparison, Effect, Kept, Table};
use crate::diff::pair::Pair;
use crate::diff::sides::Sides;
use crate::diff::{examples, labels};
use crate::model::{Chip, Command, Register, ResetField};
use crate::wording::items;
use crate::wording::text::{duration, hex};

pub fn compare<'a>(diff: &mut Comparison<'a>, old: &'a [Command], new: &'a [Command]) {
    let table = Table {
        place: "commands",
        removal: Breaking,
        addition: &|command: &Command| names::new_device_method(&command.name),
        summary: &target,
    };
    for Kept { place, sides } in diff.table(table, old, new) {
        command(diff, &place, sides);
    }
}

fn command<'a>(diff: &mut Comparison<'a>, place: &str, sides: Sides<'a, Command>) {
    let Pair { old, new } = sides.items();
    let Command {
        name: _,
        notes,
        page,
        // In `sent`.
        header: _,
        address: _,
        by_reading: _,
        field: _,
        value: _,
        input,
        output,
        any_value,
        resets,
        keeps_page,
        needs_running,
        // In `cleared`.
        clears: _,
        clears_buffers: _,
        wait_us,
    } = old;
    diff.notes(place, notes, &new.notes);

    // By name, because a page that gets another number has one change for all that is on it.
    let pages = diff.chips().zip_with(Pair::new(*page, new.page), labels::page);
    if (pages.differs() || sides.describe(sent).differs())
        && let Some(change) = diff.compare(Behaviour, place, "bytes", sides.describe(target))
    {
        change.wire = examples::actions::command(sides);
    }
    let inputs = Pair::new(input.as_ref(), new.input.as_ref());
    payload(diff, &format!("{place}.input"), sides, inputs);
    let outputs = Pair::new(output.as_ref(), new.output.as_ref());
    payload(diff, &format!("{place}.output"), sides, outputs);

    // Only a command that waits takes a delay.
    let waits = Pair::new(*wait_us, new.wait_us).map(|time| (time > 0).then(|| duration(time)));
    let class = Class::breaking_if(waits.old.is_none() || waits.new.is_none());
    if let Some(change) = diff.compare(class, place, "wait", waits)
        && new.output.is_some()
    {
        change.wire = examples::actions::command(sides);
    }

    for (what, flags) in [
        ("takes any value", Pair::new(*any_value, new.any_value)),
        ("resets the chip", Pair::new(*resets, new.resets)),
        ("keeps the page", Pair::new(*keeps_page, new.keeps_page)),
        ("ignored in shutdown", Pair::new(*needs_running, new.needs_running)),
    ] {
        diff.compare(Behaviour, place, what, flags.texts());
    }
    diff.compare(Behaviour, place, "clears", sides.describe(cleared));
}

fn payload<'a>(
    diff: &mut Comparison<'a>,
    place: &str,
    commands: Sides<'a, Command>,
    payloads: Pair<Option<&'a Register>>,
) {
    let mut addition = Effect::because(Breaking, "the call has another signature");
    if payloads.old.is_none() && payloads.new.is_some() {
        addition = addition.shown_by(examples::actions::command(commands));
    }
    let summary = |_: &Chip, payload: &Register| format!("{} bits", payload.width());
    if let Some(sides) = diff.optional(place, payloads, addition, summary) {
        let first_change = diff.changes.len();
        registers::contents(diff, place, sides, first_change);
    }
}

fn cleared(chip: &Chip, command: &Command) -> Option<String> {
    let registers = command.clears.iter().map(|&id| labels::register(chip, id));
    let buffers = command.clears_buffers.iter().map(|&id| chip.buffers[id].name.snake.clone());
    labels::sorted(registers.chain(buffers), ", ")
}

/// Such as `page 1, 0x8F, value 0xAE`.
fn target(chip: &Chip, command: &Command) -> String {
    items::on_page(chip, command.page, &sent(chip, command))
}

fn sent(chip: &Chip, command: &Command) -> String {
    let mut text = items::address(command.header, command.address);
    if command.by_reading {
        text += ", by reading";
    }
    if let Some(value) = command.value {
        text += &format!(", value {}", hex(value, 8));
    }
    if let Some(ResetField { field, code, data }) = &command.field {
        let code = labels::code(chip, *field, *code);
        let bytes: Vec<String> = data.iter().map(|&byte| hex(byte, 8)).collect();
        text += &format!(", {} = {code}, as {}", chip.field_path(*field), bytes.join(" "));
    }
    text
}
