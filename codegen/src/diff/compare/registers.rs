//! Where a register is, its size, its access and its power-on value.

use super::fields;
use super::names::{self, Owner};
use crate::diff::change::Class::{self, Additive, Behaviour, Breaking};
use crate::diff::comparison::{Comparison, Effect, Kept, Table};
use crate::diff::pair::Pair;
use crate::diff::sides::Sides;
use crate::diff::{examples, labels};
use crate::model::{Addressing, ByteOrder, Chip, PageId, Register, Run};
use crate::plan::{Plan, takes_any_bits};
use crate::wording::text::hex;
use crate::wording::{items, types};

pub fn compare<'a>(diff: &mut Comparison<'a>, old: &'a [Register], new: &'a [Register]) {
    let widest = Widest::of(diff.plans.old);
    let table = Table {
        place: "registers",
        removal: Breaking,
        addition: &|register| addition(&widest, register),
        summary: &|chip, register| {
            format!("{}; {}", items::location(chip, register), items::shape(register))
        },
    };
    for Kept { place, sides } in diff.table(table, old, new) {
        register(diff, &place, sides);
    }
}

/// The sizes past which a new register changes what the driver does for the others.
struct Widest {
    /// `None` if a transfer can be cut inside a register.
    uncut: Option<u32>,
    /// `None` if no bus reads in two steps.
    two_step_answer: Option<u32>,
}

impl Widest {
    fn of(plan: &Plan<'_>) -> Self {
        let chip = plan.chip;
        let readable = chip.registers.iter().filter(|register| register.access.readable());
        let widest_readable = readable.map(|register| register.size).max().unwrap_or(0);
        let reads_in_two_steps = chip.buses.iter().any(|bus| bus.two_step_read);
        Self {
            uncut: (chip.addressing == Addressing::Register).then(|| plan.widest_register()),
            two_step_answer: reads_in_two_steps.then_some(widest_readable),
        }
    }
}

/// That `init` writes a new setting is a change of its own, in `sequences`.
fn addition(widest: &Widest, register: &Register) -> Effect {
    let exceeds = |limit: Option<u32>| limit.is_some_and(|bytes| register.size > bytes);
    let method = register.name.device_method();
    if let Some(effect) = names::hidden_trait_method(Owner::Device, &method) {
        effect
    } else if exceeds(widest.uncut) {
        Effect::because(Behaviour, "with_transfer_limit now needs room for it")
    } else if register.access.readable() && exceeds(widest.two_step_answer) {
        Effect::because(Behaviour, "recovery from a failed read now clocks out more bytes")
    } else {
        Effect::of(Additive)
    }
}

fn register<'a>(diff: &mut Comparison<'a>, place: &str, sides: Sides<'a, Register>) {
    let Pair { old, new } = sides.items();
    let Register {
        name: _,
        notes,
        // In `location`.
        runs: _,
        is_array: _,
        read_address: _,
        size,
        byte_order,
        // In `access`, and for a matrix in `sequences::sent_settings`.
        access: _,
        shadowed: _,
        read_clears,
        reset,
        initial,
        fields,
        header: _,         // NEXT
        mirror_address: _, // NEXT
        writable_holes: _, // NEXT
        when: _,           // NEXT
        ignores_writes: _, // NEXT
        partial_writes: _, // NEXT
        write_rules: _,    // NEXT
        is_action: _,      // NEXT
        sets_all: _,       // NEXT
        element_resets: _, // NEXT
    } = old;
    let first_change = diff.changes.len();
    diff.notes(place, notes, &new.notes);
    location(diff, place, sides);
    access(diff, place, sides);
    let clears = Pair::new(*read_clears, new.read_clears);
    diff.compare(Behaviour, place, "cleared by a read", clears.texts());

    let class = Class::breaking_if(sides.items().map(types::raw).differs());
    let widths =
        sides.items().map(|item| format!("{} bits, as {}", item.width(), types::raw(item)));
    if let Some(change) = diff.compare(class, place, "width", widths) {
        change.wire = examples::registers::access(sides, 0);
    }
    if *size > 1 && new.size > 1 {
        let orders = Pair::new(*byte_order, new.byte_order).map(|order| match order {
            ByteOrder::Big => "big",
            ByteOrder::Little => "little",
        });
        if let Some(change) = diff.compare(Behaviour, place, "byte order", orders.texts()) {
            change.wire = examples::registers::byte_order(sides);
        }
    }

    if *reset != new.reset || *initial != new.initial {
        start_value(diff, place, sides);
    }
    fields::compare(diff, place, sides, fields, &new.fields);

    let is_broken = diff.changes[first_change..].iter().any(|change| change.class == Breaking);
    if !is_broken {
        conversion(diff, place, sides);
    }
}

fn start_value<'a>(diff: &mut Comparison<'a>, place: &str, sides: Sides<'a, Register>) {
    let registers = sides.items();
    let change = if registers.old.reset == registers.new.reset {
        let texts = registers.map(|register| hex(&register.initial, register.width()));
        diff.report(Behaviour, place, "the value that a write starts from", texts)
    } else {
        let texts = registers.map(|item| item.reset.as_ref().map(|reset| hex(reset, item.width())));
        diff.report(Behaviour, place, "reset value", texts)
    };
    if registers.new.access.writable() {
        change.wire = examples::registers::access(sides, 0);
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

/// Whether the elements are laid out alike, with pages compared by `page_key`.
fn has_same_runs<'a, K: PartialEq>(
    sides: Sides<'a, Register>,
    page_key: impl Fn(&'a Chip, &'a Register, Option<PageId>) -> K,
) -> bool {
    let runs = sides.describe(|chip, register| {
        let mut runs = Vec::new();
        for &Run { page, address, count, stride } in &register.runs {
            // The stride of a single register means nothing.
            let stride = if register.is_array { stride } else { 0 };
            runs.push((page_key(chip, register, page), address, count, stride));
        }
        runs
    });
    !runs.differs()
}

fn location<'a>(diff: &mut Comparison<'a>, place: &str, sides: Sides<'a, Register>) {
    let Pair { old, new } = sides.items();
    // A page that gets another name, number or count has one change for all that is on it.
    let stays_by_name = has_same_runs(sides, |chip, _, page| labels::page(chip, page));
    let stays_by_number = has_same_runs(sides, |chip, register, page| {
        (chip.page_number(page), chip.page_copies(register))
    });
    let is_moved = !stays_by_name && !stays_by_number;
    let takes_a_page = sides.describe(|chip, register| chip.page_copies(register) > 1);
    let is_retyped = old.is_array != new.is_array || (is_moved && takes_a_page.differs());
    let is_read_elsewhere = old.read_address != new.read_address;
    if !is_moved && !is_retyped && !is_read_elsewhere {
        return;
    }

    let addresses = sides.items().map(|register| register.places().map(|(_, address)| address));
    let keeps_addresses = addresses.old.eq(addresses.new) && old.runs.len() == new.runs.len();
    let what = if is_retyped {
        "shape"
    } else if old.count() != new.count() {
        "length"
    } else if keeps_addresses && !is_read_elsewhere {
        "page"
    } else {
        "address"
    };
    let texts = sides.describe(|chip, register| {
        let location = items::location(chip, register);
        if register.is_array {
            format!("array of {} at {location}", register.count())
        } else {
            location
        }
    });
    let change = diff.report(Class::breaking_if(is_retyped), place, what, texts);
    change.wire = examples::registers::access(sides, first_moved_element(sides));
}

/// The first element that is elsewhere or on one side only, or 0 if there is none.
fn first_moved_element(sides: Sides<'_, Register>) -> usize {
    let places: Pair<Vec<_>> = sides.describe(|chip, register| {
        register.places().map(|(page, address)| (chip.page_number(page), address)).collect()
    });
    let longest = places.old.len().max(places.new.len());
    (0..longest).find(|&index| places.old.get(index) != places.new.get(index)).unwrap_or(0)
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
