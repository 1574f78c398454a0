//! Where a buffer is, and what it takes.

use super::names;
use crate::diff::change::Class::{Behaviour, Breaking};
use crate::diff::comparison::{Comparison, Kept, Table};
use crate::diff::pair::Pair;
use crate::diff::sides::Sides;
use crate::diff::{examples, labels};
use crate::model::Buffer;
use crate::wording::items;

pub fn compare<'a>(diff: &mut Comparison<'a>, old: &'a [Buffer], new: &'a [Buffer]) {
    let table = Table {
        place: "buffers",
        removal: Breaking,
        addition: &|buffer: &Buffer| names::new_device_method(&buffer.name),
        summary: &items::buffer_location,
    };
    for Kept { place, sides } in diff.table(table, old, new) {
        buffer(diff, &place, sides);
    }
}

fn buffer<'a>(diff: &mut Comparison<'a>, place: &str, sides: Sides<'a, Buffer>) {
    let Pair { old, new } = sides.items();
    let Buffer { name: _, notes, header, page, address, read_address, access, max_bytes, count } =
        old;
    diff.notes(place, notes, &new.notes);

    let pages = diff.chips().zip_with(Pair::new(*page, new.page), labels::page);
    let is_moved = pages.differs()
        || *header != new.header
        || *address != new.address
        || *read_address != new.read_address;
    let locations = sides.describe(items::buffer_location);
    if is_moved && let Some(change) = diff.compare(Behaviour, place, "address", locations) {
        change.wire = examples::actions::buffer(sides);
    }

    let accesses = Pair::new(*access, new.access);
    diff.availability(place, "can be read", accesses.map(|access| access.readable()));
    diff.availability(place, "can be written", accesses.map(|access| access.writable()));
    diff.compare(Behaviour, place, "most bytes", Pair::new(*max_bytes, new.max_bytes).texts());

    // Only the accessor of several buffers takes an index.
    let counts = Pair::new(*count, new.count);
    let class = if counts.both().is_some() { Behaviour } else { Breaking };
    diff.compare(class, place, "count", counts.map(|count| count.map(|it| it.to_string())));
}
