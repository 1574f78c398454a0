//! Splits and rules.

use super::names::Owner;
use super::scales;
use crate::diff::change::Class::{Additive, Behaviour, Breaking};
use crate::diff::comparison::{Comparison, Effect, Kept, Table};
use crate::diff::pair::Pair;
use crate::diff::sides::Sides;
use crate::diff::{examples, labels};
use crate::model::{Rule, Split};
use crate::wording::{items, types};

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
        scale,
    } = old;
    diff.notes(place, notes, &new.notes);
    let types = Pair::new(types::integer(*signed, *width), types::integer(new.signed, new.width));
    diff.compare(Breaking, place, "type", types);
    diff.availability(place, "can be read", Pair::new(*readable, new.readable));
    diff.availability(place, "can be written", Pair::new(*writable, new.writable));
    scales::compare(diff, place, Owner::Device, Pair::new(scale.as_ref(), new.scale.as_ref()));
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
        let conditions =
            sides.describe(|chip, rule| labels::conditions(chip, &rule.conditions, ", and "));
        diff.compare(Behaviour, &place, "forbids", conditions);
    }
}
