//! Compares two chips, item by item.
//!
//! Each struct of the model is taken apart without `..`. So a new member does not compile until it
//! is compared here, or is bound to `_` with a comment that says where its changes show.

mod actions;
mod buffers;
mod buses;
mod commands;
mod controls;
mod dots;
mod enums;
mod fields;
mod groups;
mod handles;
mod layout;
mod locations;
mod matrix;
mod names;
mod pages;
mod registers;
mod scales;
mod sequences;
mod side_effects;
mod write_rules;

use super::change::Class::{self, Behaviour, Breaking, Docs};
use super::comparison::Comparison;
use super::examples;
use super::pair::Pair;
use crate::model::{Addressing, Chip};
use crate::wording::text::hex;

pub fn chip(diff: &mut Comparison<'_>) {
    let Pair { old, new } = diff.chips();
    let Chip {
        name,
        crate_name,
        version,
        license,
        notes,
        addressing,
        burst_reads,
        burst_writes,
        buses,
        pages,
        registers,
        enums,
        commands,
        splits,
        rules,
        matrix,
        auto_increment_when,
        last_address,
        buffers,
        groups,
    } = old;
    let plans = diff.plans;
    let place = "device";
    let crates = Pair::new(crate_name, &new.crate_name);
    let class = Class::additive_if(!crates.differs());
    if diff.compare(class, place, "renamed", Pair::new(name, &new.name).texts()).is_none() {
        diff.compare(Breaking, place, "crate", crates.texts());
    }
    diff.compare(Docs, place, "version", Pair::new(version, &new.version).texts());
    diff.compare(Docs, place, "license", Pair::new(license.clone(), new.license.clone()));
    diff.notes(place, notes, &new.notes);

    let units = Pair::new(*addressing, new.addressing).map(address_unit);
    if let Some(change) = diff.compare(Behaviour, place, "addressing", units.texts()) {
        change.wire = examples::buses::bursts(plans);
    }
    let directions = Pair {
        old: auto_increment(*burst_reads, *burst_writes),
        new: auto_increment(new.burst_reads, new.burst_writes),
    };
    if let Some(change) = diff.compare(Behaviour, place, "auto-increment", directions.texts()) {
        change.wire = examples::buses::bursts(plans);
    }
    let conditions = Pair::new(auto_increment_when, &new.auto_increment_when);
    if let Some(change) = diff.condition(place, "auto-increment needs", conditions) {
        change.wire = examples::buses::bursts(plans);
    }
    let last = Pair::new(*last_address, new.last_address).map(|last| last.map(|it| hex(it, 8)));
    diff.compare(Behaviour, place, "a burst wraps after", last);
    let delays = diff.chips().map(Chip::keeps_delay);
    diff.compare(Breaking, place, "constructors take a delay", delays.texts());

    buses::compare(diff, buses, &new.buses);
    pages::compare(diff, pages, &new.pages);
    registers::compare(diff, registers, &new.registers);
    enums::compare(diff, enums, &new.enums);
    commands::compare(diff, commands, &new.commands);
    buffers::compare(diff, buffers, &new.buffers);
    groups::compare(diff, groups, &new.groups);
    actions::splits(diff, splits, &new.splits);
    actions::rules(diff, rules, &new.rules);
    matrix::compare(diff, Pair::new(matrix.as_ref(), new.matrix.as_ref()));
    names::colliding_types(diff);
    handles::compare(diff);
    side_effects::compare(diff);
}

fn address_unit(addressing: Addressing) -> &'static str {
    match addressing {
        Addressing::Byte => "byte",
        Addressing::Register => "register",
    }
}

fn auto_increment(reads: bool, writes: bool) -> &'static str {
    match (reads, writes) {
        (true, true) => "both",
        (true, false) => "read",
        (false, true) => "write",
        (false, false) => "none",
    }
}
