//! Gives an old chip the names of the new one, so that a rename is one change and goes no further.
//!
//! A name that both sides have is the same item, so two names that swap are two moves.

use std::collections::HashSet;

use super::change::Class::{self, Additive, Behaviour, Breaking};
use super::change::{Change, Prose};
use super::matching::{self, Item, Key};
use super::{actions, enums};
use crate::model::{Chip, Command, EnumId, FieldKind, Name, Register};

/// `old` with the names of `new`, and a change for each name.
pub fn follow(old: &Chip, new: &Chip) -> (Chip, Vec<Change>) {
    let mut chip = old.clone();
    let mut found = Renames { new, changes: Vec::new() };
    let chips = [old, new];
    let mut users = Vec::new();

    // No Rust name comes from a page; only the simulator shows it.
    let pages = recognise([&old.pages, &new.pages], &[&|_, page| Some(page.number.to_string())]);
    found.apply("pages", &pages, &mut chip.pages, &new.pages, |_| Additive);

    let start = |side: usize, register: &Register| {
        format!("{:?} {}", chips[side].page_number(register.runs[0].page), register.runs[0].address)
    };
    let registers = recognise(
        [&old.registers, &new.registers],
        &[
            &|side, item| Some(format!("{} {}", start(side, item), item.access.label())),
            &|side, item| Some(start(side, item)),
            &|_, item| {
                let names = item.fields.iter().map(|field| field.name.snake.as_str());
                (item.fields.len() > 1).then(|| names.collect::<Vec<_>>().join(" "))
            },
        ],
    );
    found.apply("registers", &registers, &mut chip.registers, &new.registers, |_| Breaking);
    for [before, after] in registers {
        let owners = [&old.registers[before], &new.registers[after]];
        let lists = owners.map(|register| &register.fields[..]);
        let fields = recognise(lists, &[&|_, field| Some(field.bits_label())]);
        let table = format!("registers.{}.fields", owners[1].name.snake);
        found.apply(&table, &fields, &mut chip.registers[before].fields, lists[1], |_| Breaking);
        for ids in fields {
            let fields = [0, 1].map(|side| &lists[side][ids[side]]);
            if let [FieldKind::Enum(before), FieldKind::Enum(after)] = fields.map(|f| f.kind) {
                let names = [0, 1]
                    .map(|side| format!("{}_{}", owners[side].name.snake, fields[side].name.snake));
                users.push(User { enums: [before, after], names });
            }
        }
    }

    for (bus, before) in chip.buses.iter_mut().zip(&old.buses) {
        let Some(after) = new.bus(bus.kind) else { continue };
        let lists = [&before.straps[..], &after.straps[..]];
        let straps = recognise(lists, &[&|_, strap| Some(strap.lsb.to_string())]);
        let table = format!("bus.{}.straps", bus.kind.key());
        found.apply(&table, &straps, &mut bus.straps, lists[1], |_| Breaking);
        users.extend(straps.into_iter().map(|ids| {
            let straps = [0, 1].map(|side| &lists[side][ids[side]]);
            User { enums: straps.map(|s| s.values), names: straps.map(|s| s.name.snake.clone()) }
        }));
    }
    found.enums(&mut chip, &users);

    let target = |side: usize, command: &Command| {
        format!("{:?} {}", chips[side].page_number(command.page), command.address)
    };
    let commands = recognise(
        [&old.commands, &new.commands],
        &[&|side, item| Some(format!("{} {:?}", target(side, item), item.value)), &|side, item| {
            Some(target(side, item))
        }],
    );
    found.apply("commands", &commands, &mut chip.commands, &new.commands, |_| Breaking);

    // These are known by the fields and values that they name, which have their new names by now.
    let renamed = [&chip, new];
    let splits = recognise(
        [&old.splits, &new.splits],
        &[&|side, split| Some(actions::parts(renamed[side], split))],
    );
    let rules = recognise(
        [&old.rules, &new.rules],
        &[&|side, rule| Some(actions::conditions(renamed[side], rule))],
    );
    found.apply("splits", &splits, &mut chip.splits, &new.splits, |_| Breaking);
    // The name of a rule is the text in `Error::Forbidden`.
    found.apply("rules", &rules, &mut chip.rules, &new.rules, |_| Behaviour);
    (chip, found.changes)
}

/// Pairs items by name, then by `keys`, then by their prose.
fn recognise<T: Item>(lists: [&[T]; 2], keys: &[Key<'_, T>]) -> Vec<[usize; 2]> {
    let name: Key<'_, T> = &|_, item| Some(item.name().snake.clone());
    let prose: [Key<'_, T>; 2] =
        [&|_, item| item.notes().mnemonic.clone(), &|_, item| item.notes().doc.clone()];
    matching::pair(lists, &[&[name], keys, &prose].concat()).kept
}

/// A field or a strap that has an enum on both sides.
struct User {
    enums: [EnumId; 2],
    /// What an enum that is given in place is called.
    names: [String; 2],
}

struct Renames<'a> {
    new: &'a Chip,
    changes: Vec<Change>,
}

impl Renames<'_> {
    fn apply<T: Item>(
        &mut self,
        table: &str,
        pairs: &[[usize; 2]],
        old: &mut [T],
        new: &[T],
        class: impl Fn([&Name; 2]) -> Class,
    ) {
        for &[before, after] in pairs {
            let (old, new) = (&mut old[before], &new[after]);
            let names = [old.name(), new.name()];
            if names[0] != names[1] {
                let place = format!("{table}.{}", names[1].snake);
                let mut change = Change::new(self.new, class(names), &place, "renamed");
                [change.before, change.after] = names.map(|name| Some(name.snake.clone()));
                change.notes = Prose::between([old.notes(), new.notes()]);
                self.changes.push(change);
                old.relabel(new);
            }
        }
    }

    /// An enum is known by its users.
    fn enums(&mut self, chip: &mut Chip, users: &[User]) {
        let new = self.new;
        // `deg_0` and `deg0` are one name in Rust.
        let class = |names: [&Name; 2]| match names.map(Name::type_name) {
            [old, new] if old == new => Additive,
            _ => Breaking,
        };
        let pairs = matching::by_name([&chip.enums, &new.enums]);
        let mut kept = pairs.kept;
        let [mut removed, mut added] = [pairs.removed, pairs.added].map(HashSet::<_>::from_iter);
        for User { enums: [before, after], names } in users {
            if !(removed.contains(before) && added.remove(after)) {
                continue;
            }
            removed.remove(before);
            kept.push([*before, *after]);
            let (old, item) = (&mut chip.enums[*before], &new.enums[*after]);
            if old.name.snake == names[0] && item.name.snake == names[1] {
                old.name = item.name.clone();
            } else {
                self.apply("enums", &[[*before, *after]], &mut chip.enums, &new.enums, class);
            }
        }
        for [before, after] in kept {
            let (old, item) = (&mut chip.enums[before].values, &new.enums[after]);
            let values = recognise(
                [old, &item.values],
                &[&|_, value| Some(value.name.type_name()), &|_, value| {
                    Some(value.codes[0].to_string())
                }],
            );
            let table = format!("{}.values", enums::place(item));
            self.apply(&table, &values, old, &item.values, class);
        }
    }
}
