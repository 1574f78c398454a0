//! Compares two chips, item by item.
//!
//! Each struct of the model is taken apart without `..`. So a new member does not compile until it
//! is compared here, or is bound to `_` with a comment that says where its changes show.

mod actions;
mod buses;
mod controls;
mod dots;
mod enums;
mod fields;
mod layout;
mod matrix;
mod names;
mod pages;
mod registers;
mod sequences;

use super::change::Class::{self, Behaviour, Docs};
use super::comparison::Comparison;
use super::examples;
use super::pair::Pair;
use crate::model::{Addressing, Chip};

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
        auto_increment_when: _, // NEXT
        last_address: _,        // NEXT
        buffers: _,             // NEXT
        groups: _,              // NEXT
    } = old;
    let plans = diff.plans;
    let place = "device";
    let class = Class::additive_if(*crate_name == new.crate_name);
    diff.compare(class, place, "renamed", Pair::new(name, &new.name).texts());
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

    buses::compare(diff, buses, &new.buses);
    pages::compare(diff, pages, &new.pages);
    registers::compare(diff, registers, &new.registers);
    enums::compare(diff, enums, &new.enums);
    actions::commands(diff, commands, &new.commands);
    actions::splits(diff, splits, &new.splits);
    actions::rules(diff, rules, &new.rules);
    matrix::compare(diff, Pair::new(matrix.as_ref(), new.matrix.as_ref()));
    names::colliding_types(diff);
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
