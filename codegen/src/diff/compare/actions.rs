//! Commands, splits and rules.

use super::names::{self, Owner};
use crate::diff::change::Class::{self, Additive, Behaviour, Breaking};
use crate::diff::comparison::{Comparison, Effect, Kept, Table};
use crate::diff::pair::Pair;
use crate::diff::sides::Sides;
use crate::diff::{examples, labels};
use crate::model::{Chip, Command, Rule, Split};
use crate::wording::text::{duration, hex};
use crate::wording::{items, types};

pub fn commands<'a>(diff: &mut Comparison<'a>, old: &'a [Command], new: &'a [Command]) {
    let addition = |command: &Command| {
        names::hidden_trait_method(Owner::Device, &command.name.device_method())
            .unwrap_or(Effect::of(Additive))
    };
    let table =
        Table { place: "commands", removal: Breaking, addition: &addition, summary: &target };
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
        address,
        value,
        any_value,
        resets,
        needs_running,
        clears,
        wait_us,
        header: _,         // NEXT
        by_reading: _,     // NEXT
        field: _,          // NEXT
        input: _,          // NEXT
        output: _,         // NEXT
        clears_buffers: _, // NEXT
    } = old;
    diff.notes(place, notes, &new.notes);

    // By name, because a page that gets another number has one change for all that is on it.
    let pages = diff.chips().zip_with(Pair::new(*page, new.page), labels::page);
    if (pages.differs() || *address != new.address || *value != new.value)
        && let Some(change) = diff.compare(Behaviour, place, "bytes", sides.describe(target))
    {
        change.wire = examples::actions::command(sides);
    }

    // Only a command that waits takes a delay.
    let waits = Pair::new(*wait_us, new.wait_us).map(|time| (time > 0).then(|| duration(time)));
    let class = Class::breaking_if(waits.old.is_none() || waits.new.is_none());
    diff.compare(class, place, "wait", waits);

    for (what, flags) in [
        ("takes any value", Pair::new(*any_value, new.any_value)),
        ("resets the chip", Pair::new(*resets, new.resets)),
        ("ignored in shutdown", Pair::new(*needs_running, new.needs_running)),
    ] {
        diff.compare(Behaviour, place, what, flags.texts());
    }
    let cleared = diff.chips().zip_with(Pair::new(clears, &new.clears), |chip, ids| {
        labels::sorted(ids.iter().map(|&id| chip.registers[id].name.snake.clone()), ", ")
    });
    diff.compare(Behaviour, place, "clears", cleared);
}

/// Such as `page 1, 0x8F, value 0xAE`.
fn target(chip: &Chip, command: &Command) -> String {
    let mut parts = Vec::new();
    if let Some(page) = chip.page_number(command.page) {
        parts.push(format!("page {page}"));
    }
    parts.push(hex(command.address, 8));
    if let Some(value) = command.value {
        parts.push(format!("value {}", hex(value, 8)));
    }
    parts.join(", ")
}

pub fn splits<'a>(diff: &mut Comparison<'a>, old: &'a [Split], new: &'a [Split]) {
    let table = Table {
        place: "splits",
        removal: Breaking,
        addition: &|_| Effect::of(Additive),
        summary: &labels::parts,
    };
    for Kept { place, sides } in diff.table(table, old, new) {
        split(diff, &place, sides);
    }
}

fn split<'a>(diff: &mut Comparison<'a>, place: &str, sides: Sides<'a, Split>) {
    let Pair { old, new } = sides.items();
    let Split {
        name: _,
        notes,
        // Compared by name below.
        parts: _,
        width,
        signed,
        low_first,
        readable,
        writable,
        scale: _, // NEXT
    } = old;
    diff.notes(place, notes, &new.notes);
    let types = Pair::new(types::integer(*signed, *width), types::integer(new.signed, new.width));
    diff.compare(Breaking, place, "type", types);
    diff.availability(place, "can be read", Pair::new(*readable, new.readable));
    diff.availability(place, "can be written", Pair::new(*writable, new.writable));
    for (what, texts) in [
        ("parts", sides.describe(labels::parts)),
        ("low part first", Pair::new(*low_first, new.low_first).texts()),
    ] {
        if let Some(change) = diff.compare(Behaviour, place, what, texts) {
            change.wire = examples::actions::split(sides);
        }
    }
}

/// A rule decides at run time whether a write is sent or refused.
pub fn rules<'a>(diff: &mut Comparison<'a>, old: &'a [Rule], new: &'a [Rule]) {
    let table = Table {
        place: "rules",
        removal: Behaviour,
        addition: &|_| Effect::of(Behaviour),
        summary: &items::forbidden,
    };
    for Kept { place, sides } in diff.table(table, old, new) {
        let Pair { old, new } = sides.items();
        let Rule {
            name: _,
            notes,
            bus,
            // Compared by name below.
            conditions: _,
        } = old;
        diff.notes(&place, notes, &new.notes);
        let buses = Pair::new(*bus, new.bus).map(|bus| bus.map(|kind| kind.label()));
        diff.compare(Behaviour, &place, "only on the bus", buses);
        diff.compare(Behaviour, &place, "forbids", sides.describe(labels::conditions));
    }
}
