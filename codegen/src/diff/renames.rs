//! Gives an old chip the names of the new one, so that a rename is one change and goes no further.
//!
//! A name that both sides have is the same item, so two names that swap are two moves.

use std::collections::HashSet;

use super::change::{Change, Class, Prose};
use super::labels;
use super::matching::{self, Item, Matcher};
use super::pair::Pair;
use crate::model::{Chip, Command, EnumId, FieldKind, Name, Register, Scale};
use crate::wording::items;

pub struct Renamed {
    /// The old chip with the new names.
    pub chip: Chip,
    /// A change for each name.
    pub changes: Vec<Change>,
}

pub fn follow(old: &Chip, new: &Chip) -> Renamed {
    let mut renamer = Renamer {
        chips: Pair { old, new },
        renamed: old.clone(),
        log: Log { new, changes: Vec::new() },
        enum_users: Vec::new(),
    };
    renamer.pages();
    renamer.registers();
    renamer.straps();
    renamer.commands();
    renamer.enums();
    renamer.buffers();
    // These are known by the registers, fields and values that they name, so they come last.
    renamer.groups();
    renamer.splits();
    renamer.rules();
    Renamed { chip: renamer.renamed, changes: renamer.log.changes }
}

/// A field or a strap that has an enum on both sides.
struct EnumUser {
    enums: Pair<EnumId>,
    /// The name that an enum gets if it is written inside this user.
    inline_names: Pair<String>,
}

struct Log<'a> {
    new: &'a Chip,
    changes: Vec<Change>,
}

impl Log<'_> {
    /// Gives `old` the name of `new`, and reports that if it had another.
    fn rename<T: Item>(&mut self, class: Class, table: &str, old: &mut T, new: &T) {
        if old.name() == new.name() {
            return;
        }
        let place = format!("{table}.{}", new.name().snake);
        let mut change = Change::new(self.new, class, &place, "renamed");
        change.before = Some(old.name().snake.clone());
        change.after = Some(new.name().snake.clone());
        change.notes = Prose::between(Pair::new(old.notes(), new.notes()));
        self.changes.push(change);
        old.relabel(new);
    }
}

struct Renamer<'a> {
    chips: Pair<&'a Chip>,
    /// A copy of the old chip, with the new names that have been found so far.
    renamed: Chip,
    log: Log<'a>,
    enum_users: Vec<EnumUser>,
}

impl Renamer<'_> {
    fn pages(&mut self) {
        let Pair { old, new } = self.chips;
        let mut matcher = Matcher::after_names(&old.pages, &new.pages);
        matcher.by(|page| Some(page.number));
        for ids in matcher.finish_by_prose() {
            // No Rust name comes from a page; only the simulator shows it.
            let page = &mut self.renamed.pages[ids.old];
            self.log.rename(Class::Additive, "pages", page, &new.pages[ids.new]);
        }
    }

    fn registers(&mut self) {
        let Pair { old, new } = self.chips;
        let start = |chip: &Chip, register: &Register| {
            let first = register.runs[0];
            (register.header.is_opcode(), chip.page_number(first.page), first.address)
        };
        let mut matcher = Matcher::after_names(&old.registers, &new.registers);
        // A read-only and a write-only register can share an address.
        matcher.by_with(self.chips, |chip, item| Some((start(chip, item), item.access.label())));
        matcher.by_with(self.chips, |chip, item| Some(start(chip, item)));
        // So can registers of different modes.
        matcher.by_with(self.chips, |chip, item| {
            Some((start(chip, item), &item.when.as_ref()?.codes))
        });
        matcher.by(|item| {
            let names: Vec<&String> = item.fields.iter().map(|field| &field.name.snake).collect();
            (names.len() > 1).then_some(names)
        });
        let kept = matcher.finish_by_prose();
        for ids in &kept {
            let register = &mut self.renamed.registers[ids.old];
            self.log.rename(Class::Breaking, "registers", register, &new.registers[ids.new]);
        }
        for ids in kept {
            let registers = self.chips.zip_with(ids, |chip, id| &chip.registers[id]);
            let place = format!("registers.{}", registers.new.name.snake);
            let renamed = &mut self.renamed.registers[ids.old];
            self.enum_users.extend(fields(&mut self.log, &place, registers, renamed));
        }
    }

    fn straps(&mut self) {
        for (index, old) in self.chips.old.buses.iter().enumerate() {
            let Some(new) = self.chips.new.bus(old.kind) else { continue };
            let table = format!("bus.{}.straps", old.kind.key());
            let mut matcher = Matcher::after_names(&old.straps, &new.straps);
            matcher.by(|strap| Some(strap.lsb));
            for ids in matcher.finish_by_prose() {
                let straps = Pair::new(&old.straps[ids.old], &new.straps[ids.new]);
                let strap = &mut self.renamed.buses[index].straps[ids.old];
                self.log.rename(Class::Breaking, &table, strap, straps.new);
                self.enum_users.push(EnumUser {
                    enums: straps.map(|strap| strap.values),
                    inline_names: straps.map(|strap| strap.name.snake.clone()),
                });
            }
        }
    }

    /// An enum is known by its users.
    fn enums(&mut self) {
        let matches = matching::by_name(self.chips.map(|chip| &chip.enums[..]));
        let mut kept = matches.kept;
        let mut removed: HashSet<EnumId> = matches.removed.into_iter().collect();
        let mut added: HashSet<EnumId> = matches.added.into_iter().collect();
        for EnumUser { enums, inline_names } in &self.enum_users {
            if !removed.contains(&enums.old) || !added.contains(&enums.new) {
                continue;
            }
            removed.remove(&enums.old);
            added.remove(&enums.new);
            kept.push(*enums);
            let old = &mut self.renamed.enums[enums.old];
            let new = &self.chips.new.enums[enums.new];
            if old.name.snake == inline_names.old && new.name.snake == inline_names.new {
                // The name follows that of its user, whose rename has been reported.
                old.name = new.name.clone();
            } else {
                self.log.rename(class_of_type_rename(&old.name, &new.name), "enums", old, new);
            }
        }
        for ids in kept {
            self.values(ids);
        }
    }

    fn values(&mut self, enum_ids: Pair<EnumId>) {
        let enums = self.chips.zip_with(enum_ids, |chip, id| &chip.enums[id]);
        let table = format!("enums.{}.values", enums.new.name.snake);
        let mut matcher = Matcher::after_names(&enums.old.values, &enums.new.values);
        matcher.by(|value| Some(value.name.type_name()));
        matcher.by(|value| Some(value.codes[0]));
        for ids in matcher.finish_by_prose() {
            let old = &mut self.renamed.enums[enum_ids.old].values[ids.old];
            let new = &enums.new.values[ids.new];
            self.log.rename(class_of_type_rename(&old.name, &new.name), &table, old, new);
        }
    }

    fn commands(&mut self) {
        let Pair { old, new } = self.chips;
        let target = |chip: &Chip, command: &Command| {
            (command.header.is_opcode(), chip.page_number(command.page), command.address)
        };
        let mut matcher = Matcher::after_names(&old.commands, &new.commands);
        matcher.by_with(self.chips, |chip, command| Some((target(chip, command), command.value)));
        matcher.by_with(self.chips, |chip, command| Some(target(chip, command)));
        for ids in matcher.finish_by_prose() {
            let command = &mut self.renamed.commands[ids.old];
            let commands = self.chips.zip_with(ids, |chip, id| &chip.commands[id]);
            self.log.rename(Class::Breaking, "commands", command, commands.new);
            for (key, payloads, renamed) in [
                ("input", commands.map(|item| item.input.as_ref()), &mut command.input),
                ("output", commands.map(|item| item.output.as_ref()), &mut command.output),
            ] {
                let (Some(payloads), Some(renamed)) = (payloads.both(), renamed) else { continue };
                // Its name follows that of the command.
                renamed.name = payloads.new.name.clone();
                let place = format!("commands.{}.{key}", commands.new.name.snake);
                self.enum_users.extend(fields(&mut self.log, &place, payloads, renamed));
            }
        }
    }

    fn buffers(&mut self) {
        let Pair { old, new } = self.chips;
        let mut matcher = Matcher::after_names(&old.buffers, &new.buffers);
        matcher.by_with(self.chips, |chip, buffer| {
            Some((items::buffer_location(chip, buffer), buffer.access.label()))
        });
        matcher.by_with(self.chips, |chip, buffer| Some(items::buffer_location(chip, buffer)));
        for ids in matcher.finish_by_prose() {
            let buffer = &mut self.renamed.buffers[ids.old];
            self.log.rename(Class::Breaking, "buffers", buffer, &new.buffers[ids.new]);
        }
    }

    fn groups(&mut self) {
        let Pair { old, new } = self.chips;
        let mut matcher = Matcher::after_names(&old.groups, &new.groups);
        let chips = Pair::new(&self.renamed, new);
        matcher.by_with(chips, |chip, group| Some(labels::members(chip, group)));
        for ids in matcher.finish_by_prose() {
            let group = &mut self.renamed.groups[ids.old];
            self.log.rename(Class::Breaking, "groups", group, &new.groups[ids.new]);
        }
    }

    fn splits(&mut self) {
        let Pair { old, new } = self.chips;
        let mut matcher = Matcher::after_names(&old.splits, &new.splits);
        let chips = Pair::new(&self.renamed, new);
        matcher.by_with(chips, |chip, split| Some(labels::parts(chip, split)));
        for ids in matcher.finish_by_prose() {
            let split = &mut self.renamed.splits[ids.old];
            let splits = self.chips.zip_with(ids, |chip, id| &chip.splits[id]);
            rename_getter(&mut split.scale, splits.map(|item| format!("read_{}", item.name.snake)));
            self.log.rename(Class::Breaking, "splits", split, &new.splits[ids.new]);
        }
    }

    fn rules(&mut self) {
        let Pair { old, new } = self.chips;
        let mut matcher = Matcher::after_names(&old.rules, &new.rules);
        let chips = Pair::new(&self.renamed, new);
        matcher.by_with(chips, |chip, rule| labels::conditions(chip, &rule.conditions, ", and "));
        for ids in matcher.finish_by_prose() {
            // The name of a rule is the text in `Error::Forbidden`.
            let rule = &mut self.renamed.rules[ids.old];
            self.log.rename(Class::Behaviour, "rules", rule, &new.rules[ids.new]);
        }
    }
}

/// Gives the fields of `renamed`, which is a copy of the old register, their new names.
fn fields(
    log: &mut Log<'_>,
    place: &str,
    registers: Pair<&Register>,
    renamed: &mut Register,
) -> Vec<EnumUser> {
    let table = format!("{place}.fields");
    let mut matcher = Matcher::after_names(&registers.old.fields, &registers.new.fields);
    matcher.by(|field| Some(field.bits_label()));
    // Fields share bits if they are read and written, or exist at different times.
    matcher.by(|field| {
        let selecting_codes = field.when.as_ref().map(|when| &when.codes);
        Some((field.bits_label(), field.access.label(), selecting_codes))
    });
    let mut enum_users = Vec::new();
    for ids in matcher.finish_by_prose() {
        let fields = registers.zip_with(ids, |register, id| &register.fields[id]);
        let field = &mut renamed.fields[ids.old];
        rename_getter(&mut field.scale, fields.map(|field| field.name.snake.clone()));
        log.rename(Class::Breaking, &table, field, fields.new);
        if let (FieldKind::Enum(old), FieldKind::Enum(new)) = (fields.old.kind, fields.new.kind) {
            let inline_names = registers.zip_with(fields, |register, field| {
                format!("{}_{}", register.name.snake, field.name.snake)
            });
            enum_users.push(EnumUser { enums: Pair { old, new }, inline_names });
        }
    }
    enum_users
}

/// The getter of a quantity is named like the plain one, with the unit at the end.
fn rename_getter(scale: &mut Option<Scale>, plain_getters: Pair<String>) {
    if let Some(scale) = scale {
        scale.getter = scale.getter.replacen(&plain_getters.old, &plain_getters.new, 1);
    }
}

/// Some names, such as `deg_0` and `deg0`, are one name in Rust.
fn class_of_type_rename(old: &Name, new: &Name) -> Class {
    Class::additive_if(old.type_name() == new.type_name())
}
