//! Named values. An enum comes or goes with a field or a strap, whose change covers it.

use std::collections::BTreeMap;

use super::change::Class::{Behaviour, Breaking};
use super::change::Wire;
use super::comparison::{Comparison, gain_or_loss};
use super::{matching, wire};
use crate::emit::text;
use crate::model::{BusKind, Chip, Enum, Field, Name, Register, Value};

/// A field that has the same enum on both sides, with its register.
type User<'a> = ([&'a Register; 2], [&'a Field; 2]);

pub fn place(item: &Enum) -> String {
    format!("enums.{}", item.name.snake)
}

impl<'a> Comparison<'a> {
    pub fn enums(&mut self, lists: [&'a [Enum]; 2]) {
        let users = self.users();
        for [old, new] in matching::kept(lists).filter(|[old, new]| old != new) {
            // The width is that of its users, which report it.
            let Enum { name, notes, width: _, values, forbidden } = old;
            let (place, user) = (place(new), users.get(name).copied());
            self.notes(&place, [notes, &new.notes]);

            if user.is_some() {
                let types = [old, new].map(|item| match item.is_exhaustive() {
                    true => name.type_name(),
                    false => format!("Result<{}, _>", name.type_name()),
                });
                self.compare(Breaking, &place, "the type that getters return", types);
            } else {
                // Only straps use it, so the one effect is on `match`.
                let exhaustive = [old, new].map(Enum::is_exhaustive);
                self.offer(&place, "match needs no wildcard", exhaustive);
            }

            // A code that gains or loses a name has its own change.
            let is_unnamed = |code: &&u64| old.value_of(**code).or(new.value_of(**code)).is_none();
            let codes = [(forbidden, old), (&new.forbidden, new)].map(|(codes, item)| {
                let codes = codes.iter().filter(is_unnamed).map(|&code| binary(code, item));
                Some(codes.collect::<Vec<_>>().join(", ")).filter(|codes| !codes.is_empty())
            });
            if *forbidden != new.forbidden {
                self.compare(Behaviour, &place, "forbidden codes", codes);
            }

            let summary = |_: &Chip, value: &Value| {
                codes_of(value, if values.contains(value) { old } else { new })
            };
            let addition = |_: &Value| gain_or_loss(!old.is_exhaustive());
            let (table, lists) = (format!("{place}.values"), [&values[..], &new.values]);
            for (place, sides) in self.items(&table, lists, Breaking, addition, summary) {
                let [(_, before), (_, after)] = sides;
                let Value { name: _, notes, codes } = before;
                self.notes(&place, [notes, &after.notes]);
                if *codes != after.codes {
                    let texts = [Some(codes_of(before, old)), Some(codes_of(after, new))];
                    let wire = self.code_example(user, [before, after]);
                    self.report(Behaviour, &place, "code", texts).wire = wire;
                }
            }
        }
    }

    /// The first field that keeps each enum.
    fn users(&self) -> BTreeMap<&'a Name, User<'a>> {
        let (mut users, [old, new]) = (BTreeMap::new(), self.chips);
        for registers in matching::kept([&old.registers, &new.registers]) {
            for fields in matching::kept(registers.map(|register| &register.fields[..])) {
                let enums = [old.values_of(fields[0]), new.values_of(fields[1])];
                if let [Some(before), Some(after)] = enums
                    && before.name == after.name
                {
                    users.entry(&after.name).or_insert((registers, fields));
                }
            }
        }
        users
    }

    fn code_example(&self, user: Option<User<'a>>, values: [&Value; 2]) -> Vec<Wire> {
        let Some((registers, fields)) = user else {
            return match self.chips.map(|chip| chip.bus(BusKind::I2c)) {
                [Some(old), Some(new)] => wire::address(self.sides([old, new])),
                _ => Vec::new(),
            };
        };
        let bits =
            [0, 1].map(|side| fields[side].insert(&registers[side].initial, values[side].codes[0]));
        let setting = format!("{} = {}", fields[1].name.snake, values[1].name.snake);
        wire::value(self.sides(registers), &setting, bits)
    }
}

fn binary(code: u64, item: &Enum) -> String {
    format!("0b{}", text::binary(&[code], item.width))
}

fn codes_of(value: &Value, item: &Enum) -> String {
    let codes: Vec<String> = value.codes.iter().map(|&code| binary(code, item)).collect();
    match &codes[1..] {
        [] => codes[0].clone(),
        others => format!("{}, also read for {}", codes[0], others.join(", ")),
    }
}
