//! The pages and the addresses of a register.

use crate::diff::change::Class::{self, Behaviour};
use crate::diff::comparison::Comparison;
use crate::diff::pair::Pair;
use crate::diff::sides::Sides;
use crate::diff::{examples, labels};
use crate::model::{Chip, PageId, Register, Run};
use crate::wording::items;

pub fn compare<'a>(diff: &mut Comparison<'a>, place: &str, sides: Sides<'a, Register>) {
    elements(diff, place, sides);
    // Without their page, which moves with the array or has a change of its own.
    let holes = sides.describe(items::writable_holes);
    if let Some(change) = diff.compare(Behaviour, place, "writable holes", holes) {
        change.wire = examples::registers::whole_array(sides);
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

fn elements<'a>(diff: &mut Comparison<'a>, place: &str, sides: Sides<'a, Register>) {
    let Pair { old, new } = sides.items();
    // A page that gets another name, number or count has one change for all that is on it.
    let stays_by_name = has_same_runs(sides, |chip, _, page| labels::page(chip, page));
    let stays_by_number = has_same_runs(sides, |chip, register, page| {
        (chip.page_number(page), chip.page_copies(register))
    });
    let is_moved = !stays_by_name && !stays_by_number;
    let takes_a_page = sides.describe(|chip, register| chip.page_copies(register) > 1);
    let is_retyped = old.is_array != new.is_array || (is_moved && takes_a_page.differs());
    let is_framed_otherwise = old.read_address != new.read_address || old.header != new.header;
    if !is_moved && !is_retyped && !is_framed_otherwise {
        return;
    }

    let addresses = sides.items().map(|register| register.places().map(|(_, address)| address));
    let keeps_addresses = addresses.old.eq(addresses.new) && old.runs.len() == new.runs.len();
    let what = if is_retyped {
        "shape"
    } else if old.count() != new.count() {
        "length"
    } else if keeps_addresses && !is_framed_otherwise {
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
