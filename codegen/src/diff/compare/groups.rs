//! The members and the calls of a group.

use super::names;
use crate::diff::change::Class::Breaking;
use crate::diff::comparison::{Comparison, Kept, Table};
use crate::diff::pair::Pair;
use crate::diff::sides::Sides;
use crate::diff::{examples, labels};
use crate::model::Group;

pub fn compare<'a>(diff: &mut Comparison<'a>, old: &'a [Group], new: &'a [Group]) {
    let table = Table {
        place: "groups",
        removal: Breaking,
        addition: &|group: &Group| names::new_device_method(&group.name),
        summary: &labels::members,
    };
    for Kept { place, sides } in diff.table(table, old, new) {
        group(diff, &place, sides);
    }
}

fn group<'a>(diff: &mut Comparison<'a>, place: &str, sides: Sides<'a, Group>) {
    let Pair { old, new } = sides.items();
    let Group {
        name: _,
        notes,
        // Compared by name below.
        registers: _,
        // These follow from the registers, which report their own moves.
        page: _,
        address: _,
        size: _,
        readable,
        writable,
        modifiable,
    } = old;
    diff.notes(place, notes, &new.notes);
    // Programs build the group's value with every member, so one more is breaking too.
    let members = sides.describe(labels::members);
    if let Some(change) = diff.compare(Breaking, place, "members", members) {
        change.wire = examples::actions::group(sides);
    }
    diff.availability(place, "can be read", Pair::new(*readable, new.readable));
    diff.availability(place, "can be written", Pair::new(*writable, new.writable));
    diff.availability(place, "can be modified", Pair::new(*modifiable, new.modifiable));
}
