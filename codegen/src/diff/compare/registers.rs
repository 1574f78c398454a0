//! The size, the access and the power-on value of a register.

use super::names;
use super::{fields, locations, write_rules};
use crate::diff::change::Class::{self, Behaviour, Breaking};
use crate::diff::comparison::{Comparison, Kept, Table};
use crate::diff::pair::Pair;
use crate::diff::sides::Sides;
use crate::diff::{examples, labels};
use crate::model::{ByteOrder, Register};
use crate::rust_terms::takes_any_bits;
use crate::wording::text::hex;
use crate::wording::{items, types};

pub fn compare<'a>(diff: &mut Comparison<'a>, old: &'a [Register], new: &'a [Register]) {
    let table = Table {
        place: "registers",
        removal: Breaking,
        // That `init` writes a new setting is a change of its own, in `sequences`.
        addition: &|register: &Register| names::new_device_method(&register.name),
        summary: &|chip, register| {
            format!("{}; {}", items::location(chip, register), items::shape(register))
        },
    };
    for Kept { place, sides } in diff.table(table, old, new) {
        register(diff, &place, sides);
    }
}

fn register<'a>(diff: &mut Comparison<'a>, place: &str, sides: Sides<'a, Register>) {
    let Pair { old, new } = sides.items();
    let Register {
        name: _,
        notes,
        // In `locations`.
        header: _,
        runs: _,
        is_array: _,
        read_address: _,
        mirror_address,
        writable_holes: _,
        when,
        // In `access`, and for a matrix in `sequences::sent_settings`.
        access: _,
        holds_value: _,
        is_setting: _,
        read_clears,
        ignores_writes,
        partial_writes,
        is_action,
        sets_all,
        // In the module of that name.
        write_rules: _,
        // In `contents`.
        size: _,
        byte_order: _,
        reset: _,
        element_resets: _,
        initial: _,
        fields: _,
    } = old;
    let first_change = diff.changes.len();
    diff.notes(place, notes, &new.notes);
    locations::compare(diff, place, sides);
    let mirrors = Pair::new(*mirror_address, new.mirror_address);
    diff.compare(Behaviour, place, "mirror", mirrors.map(|mirror| mirror.map(|it| hex(it, 8))));
    diff.condition(place, "exists when", Pair::new(when, &new.when));
    access(diff, place, sides);
    for (what, flags) in [
        ("cleared by a read", Pair::new(*read_clears, new.read_clears)),
        ("ignores writes", Pair::new(*ignores_writes, new.ignores_writes)),
        ("partial writes", Pair::new(*partial_writes, new.partial_writes)),
        ("kept", Pair::new(!is_action, !new.is_action)),
    ] {
        diff.compare(Behaviour, place, what, flags.texts());
    }
    let arrays = Pair::new(*sets_all, new.sets_all);
    let arrays = diff.chips().zip_with(arrays, |chip, id| Some(labels::register(chip, id?)));
    diff.compare(Behaviour, place, "sets every element of", arrays);
    write_rules::compare(diff, place, sides);
    contents(diff, place, sides, first_change);
}

/// What a register has in common with the input or the output of a command.
///
/// The item's changes so far are those from `first_change` on.
pub fn contents<'a>(
    diff: &mut Comparison<'a>,
    place: &str,
    sides: Sides<'a, Register>,
    first_change: usize,
) {
    let Pair { old, new } = sides.items();
    let class = Class::breaking_if(sides.items().map(types::raw).differs());
    let widths =
        sides.items().map(|item| format!("{} bits, as {}", item.width(), types::raw(item)));
    if let Some(change) = diff.compare(class, place, "width", widths) {
        change.wire = examples::registers::access(sides, 0);
    }
    if old.size > 1 && new.size > 1 {
        let orders = sides.items().map(|register| match register.byte_order {
            ByteOrder::Big => "big",
            ByteOrder::Little => "little",
        });
        if let Some(change) = diff.compare(Behaviour, place, "byte order", orders.texts()) {
            change.wire = examples::registers::byte_order(sides);
        }
    }

    start_value(diff, place, sides);
    fields::compare(diff, place, sides, &old.fields, &new.fields);

    let is_broken = diff.changes[first_change..].iter().any(|change| change.class == Breaking);
    if !is_broken {
        conversion(diff, place, sides);
    }
}

fn start_value<'a>(diff: &mut Comparison<'a>, place: &str, sides: Sides<'a, Register>) {
    let registers = sides.items();
    let Pair { old, new } = registers;
    let change = if old.reset != new.reset || old.element_resets != new.element_resets {
        diff.report(Behaviour, place, "reset value", registers.map(items::reset))
    } else if old.initial != new.initial {
        let texts = registers.map(|register| hex(&register.initial, register.width()));
        diff.report(Behaviour, place, "the value that a write starts from", texts)
    } else {
        return;
    };
    if new.access.writable() {
        let mut elements = 0..old.count().min(new.count());
        let first_other = elements.find(|&index| old.initial_of(index) != new.initial_of(index));
        change.wire = examples::registers::access(sides, first_other.unwrap_or(0) as usize);
    }
}

/// Reports the loss of `From<u8>` or its like, unless the change of an enum says so already.
fn conversion<'a>(diff: &mut Comparison<'a>, place: &str, sides: Sides<'a, Register>) {
    let mut enums =
        sides.new.item.fields.iter().filter_map(|field| sides.new.chip.values_of(field));
    let has_unnamed_codes = enums.any(|values| !values.is_exhaustive());
    let converts = sides.describe(takes_any_bits);
    if converts.old && !converts.new && !has_unnamed_codes {
        diff.availability(place, "conversion from the raw value", converts);
    }
}

fn calls(register: &Register) -> Vec<&'static str> {
    let mut calls = Vec::new();
    if register.access.readable() {
        calls.push("read");
    }
    if register.access.writable() {
        calls.push("write");
    }
    if register.modifiable() {
        calls.push("modify");
    }
    calls
}

fn access<'a>(diff: &mut Comparison<'a>, place: &str, sides: Sides<'a, Register>) {
    let calls = sides.items().map(calls);
    let class = Class::additive_if(calls.old.iter().all(|call| calls.new.contains(call)));
    diff.compare(class, place, "access", calls.map(|calls| calls.join(", ")));
    if !sides.items().all(Register::modifiable) {
        return;
    }
    let starts = sides.items().map(|register| {
        if register.modifies_by_reading() { "a read" } else { "the last value written" }
    });
    if let Some(change) = diff.compare(Behaviour, place, "modify starts from", starts.texts()) {
        change.wire = examples::registers::modify(sides);
    }
}
