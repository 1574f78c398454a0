//! Where a register is, its size, its access and its power-on value.

use super::change::Class::{Additive, Behaviour, Breaking};
use super::comparison::{Comparison, Sides, breaking_if, gain_or_loss};
use super::device::page_name;
use super::wire;
use crate::emit::rust::{is_wide, storage, takes_any_bits};
use crate::emit::{facts, text::hex};
use crate::model::{ByteOrder, Chip, Register, Run};

impl<'a> Comparison<'a> {
    pub fn registers(&mut self, lists: [&'a [Register]; 2]) {
        let summary = |chip: &Chip, register: &Register| {
            format!("{}; {}", facts::location(chip, register), facts::shape(register))
        };
        for (place, sides) in self.items("registers", lists, Breaking, |_| Additive, summary) {
            self.register(&place, sides);
        }
    }

    fn register(&mut self, place: &str, sides @ [(_, old), (_, new)]: Sides<'a, Register>) {
        let Register {
            name: _,
            notes,
            // In `location`.
            runs: _,
            is_array: _,
            read_address: _,
            size,
            byte_order,
            // In `access`, and for a matrix in `sent_settings`.
            access: _,
            shadowed: _,
            read_clears,
            reset,
            initial,
            fields,
        } = old;
        let first_change = self.changes.len();
        self.notes(place, [notes, &new.notes]);
        self.location(place, sides);
        self.access(place, sides);
        self.flag(Behaviour, place, "cleared by a read", [*read_clears, new.read_clears]);

        let raw = [old, new].map(raw_type);
        let widths = [old, new].map(|item| format!("{} bits, as {}", item.width(), raw_type(item)));
        if let Some(change) = self.compare(breaking_if(raw[0] != raw[1]), place, "width", widths) {
            change.wire = wire::register(sides, 0);
        }
        if *size > 1 && new.size > 1 {
            let orders = [byte_order, &new.byte_order].map(|order| match order {
                ByteOrder::Big => "big".to_owned(),
                ByteOrder::Little => "little".to_owned(),
            });
            if let Some(change) = self.compare(Behaviour, place, "byte order", orders) {
                change.wire = wire::byte_order(sides);
            }
        }

        if *reset != new.reset || *initial != new.initial {
            let (what, values) = match *reset == new.reset {
                true => ("the value that a write starts from", [Some(initial), Some(&new.initial)]),
                false => ("reset value", [reset.as_ref(), new.reset.as_ref()]),
            };
            let texts = [0, 1].map(|side| values[side].map(|v| hex(v, sides[side].1.width())));
            let change = self.report(Behaviour, place, what, texts);
            if new.access.writable() {
                change.wire = wire::register(sides, 0);
            }
        }

        self.fields(place, sides, [fields, &new.fields]);
        // Most ways to lose it break the register's API already, or an enum's.
        let is_explained = self.changes[first_change..].iter().any(|c| c.class == Breaking)
            || new.fields.iter().any(|field| {
                sides[1].0.values_of(field).is_some_and(|values| !values.is_exhaustive())
            });
        let converts = sides.map(|(chip, register)| takes_any_bits(chip, register));
        if converts == [true, false] && !is_explained {
            self.offer(place, "conversion from the raw value", converts);
        }
    }

    fn location(&mut self, place: &str, sides @ [(_, old), (_, new)]: Sides<'a, Register>) {
        // A page that gets another number or count has one change for all that is on it.
        let named = sides.map(|(chip, item)| runs(item, |page| page_name(chip, page)));
        let numbered = sides.map(|(chip, item)| {
            runs(item, |page| (chip.page_number(page), chip.page_copies(item)))
        });
        let is_moved = named[0] != named[1] && numbered[0] != numbered[1];
        let repeats = sides.map(|(chip, item)| chip.page_copies(item) > 1);
        let is_retyped = old.is_array != new.is_array || is_moved && repeats[0] != repeats[1];
        if !is_moved && !is_retyped && old.read_address == new.read_address {
            return;
        }
        let what = match () {
            () if is_retyped => "shape",
            () if old.count() != new.count() => "length",
            () if old.places().map(|at| at.1).eq(new.places().map(|at| at.1))
                && old.runs.len() == new.runs.len()
                && old.read_address == new.read_address =>
            {
                "page"
            }
            () => "address",
        };
        let texts = sides.map(|(chip, item)| {
            let count = item.is_array.then(|| format!("array of {} at ", item.count()));
            Some(count.unwrap_or_default() + &facts::location(chip, item))
        });
        let [before, after] = sides
            .map(|(chip, item)| item.places().map(move |(page, at)| (chip.page_number(page), at)));
        let same = before.zip(after).take_while(|(before, after)| before == after).count();
        let element = if same == old.count().max(new.count()) as usize { 0 } else { same };
        self.report(breaking_if(is_retyped), place, what, texts).wire =
            wire::register(sides, element);
    }

    fn access(&mut self, place: &str, sides @ [(_, old), (_, new)]: Sides<'a, Register>) {
        let calls = [old, new].map(|item| {
            let all = [
                ("read", item.access.readable()),
                ("write", item.access.writable()),
                ("modify", item.modifiable()),
            ];
            all.into_iter().filter(|call| call.1).map(|call| call.0).collect::<Vec<_>>()
        });
        let keeps_all = calls[0].iter().all(|call| calls[1].contains(call));
        self.compare(gain_or_loss(keeps_all), place, "access", calls.map(|calls| calls.join(", ")));
        if old.modifiable() && new.modifiable() {
            let starts = [old, new].map(|item| match item.modifies_by_reading() {
                true => "a read".to_owned(),
                false => "the last value written".to_owned(),
            });
            if let Some(change) = self.compare(Behaviour, place, "modify starts from", starts) {
                change.wire = wire::modify(sides);
            }
        }
    }
}

/// The runs, with each page as `page` identifies it. A single register's stride means nothing.
fn runs<P>(register: &Register, page: impl Fn(Option<usize>) -> P) -> Vec<(P, u16, u32, u32)> {
    let runs = register.runs.iter().map(|&Run { page: id, address, count, stride }| {
        (page(id), address, count, if register.is_array { stride } else { 0 })
    });
    runs.collect()
}

/// The type that the register's value converts to.
fn raw_type(register: &Register) -> String {
    match is_wide(register) {
        true => format!("[u8; {}]", register.size),
        false => format!("u{}", storage(register.width())),
    }
}
