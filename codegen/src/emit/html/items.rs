//! Commands, buffers, groups, split values and rules, and the registers that they touch.

use serde::Serialize;

use super::assumed::{self, Subject};
use super::view::{Item, Link, Place, id};
use super::{matrix, rows};
use crate::emit::facts::items as facts;
use crate::emit::{calls, traffic};
use crate::model::{Buffer, Chip, Command, Group, Name, RegisterId, Rule, Split};
use crate::plan::Plan;
use crate::wording::{self, text};

/// All items of one kind, under a heading.
#[derive(Serialize)]
pub struct Chapter<'a> {
    pub id: &'static str,
    pub title: &'static str,
    members: Vec<Item<'a>>,
}

/// The chapters that the chip has items for.
pub fn chapters<'a>(plan: &Plan<'a>) -> Vec<Chapter<'a>> {
    let chip = plan.chip;
    let commands = chip.commands.iter().map(|item| command(plan, item)).collect();
    let buffers = chip.buffers.iter().map(|item| buffer(plan, item)).collect();
    let groups = chip.groups.iter().map(|item| group(plan, item)).collect();
    let splits = chip.splits.iter().map(|item| split(chip, item)).collect();
    let rules = chip.rules.iter().map(|item| rule(chip, item)).collect();
    let mut chapters = vec![
        Chapter { id: "commands", title: "Commands", members: commands },
        Chapter { id: "buffers", title: "Buffers", members: buffers },
        Chapter { id: "groups", title: "Groups", members: groups },
        Chapter { id: "splits", title: "Split values", members: splits },
        Chapter { id: "rules", title: "Rules", members: rules },
    ];
    chapters.retain(|chapter| !chapter.members.is_empty());
    chapters
}

fn command<'a>(plan: &Plan<'_>, command: &'a Command) -> Item<'a> {
    let chip = plan.chip;
    let mut links: Vec<Link> = command.payloads().map(Link::register).collect();
    links.extend(command.field.iter().map(|reset| Link::field(chip, reset.field)));
    links.extend(command.clears.iter().map(|&id| Link::register(&chip.registers[id])));
    for &buffer in &command.clears_buffers {
        links.push(link_to("buffer", &chip.buffers[buffer].name));
    }
    let latch = chip.matrix.as_ref().and_then(|matrix| matrix.latch);
    let is_latch = latch.is_some_and(|latch| chip.commands[latch].name == command.name);
    let address = wording::items::address(command.header, command.address);
    Item {
        location: vec![Place::new(chip, command.page, address)],
        assumed: assumed::of(chip, if is_latch { Subject::Picture } else { Subject::Other }),
        facts: facts::command(chip, command),
        links,
        calls: vec![calls::command_call(command, calls::ANY_INPUT)],
        traffic: rows::of(&traffic::command(plan, command)),
        ..Item::new(id("command", &command.name), &command.name.snake, &command.notes)
    }
}

fn buffer<'a>(plan: &Plan<'_>, buffer: &'a Buffer) -> Item<'a> {
    Item {
        location: vec![Place::new(
            plan.chip,
            buffer.page,
            wording::items::buffer_addresses(buffer),
        )],
        assumed: assumed::of(plan.chip, Subject::Other),
        facts: facts::buffer(buffer),
        calls: calls::buffer_calls(buffer),
        traffic: rows::of(&traffic::buffer(plan, buffer)),
        ..Item::new(id("buffer", &buffer.name), &buffer.name.snake, &buffer.notes)
    }
}

fn group<'a>(plan: &Plan<'_>, group: &'a Group) -> Item<'a> {
    let chip = plan.chip;
    Item {
        location: vec![Place::new(chip, group.page, wording::items::group_extent(group))],
        assumed: assumed::of(chip, Subject::Other),
        facts: facts::group(chip, group),
        links: group.registers.iter().map(|&id| Link::register(&chip.registers[id])).collect(),
        calls: calls::group_calls(group),
        traffic: rows::of(&traffic::group(plan, group)),
        ..Item::new(id("group", &group.name), &group.name.snake, &group.notes)
    }
}

fn split<'a>(chip: &Chip, split: &'a Split) -> Item<'a> {
    let parts: Vec<String> = split.parts.iter().map(|&part| chip.field_path(part)).collect();
    let first = if split.low_first { "least" } else { "most" };
    let sign = if split.signed { ", signed" } else { "" };
    let mut facts = vec![
        format!("From the most significant part: {}.", parts.join(", ")),
        format!("The {first} significant part is transferred first."),
    ];
    facts.extend(facts::quantity(split));
    Item {
        location: vec![Place::unpaged(format!("{} bits{sign}", split.width))],
        facts,
        links: split.parts.iter().map(|&part| Link::field(chip, part)).collect(),
        calls: calls::split_calls(split),
        ..Item::new(id("split", &split.name), &split.name.snake, &split.notes)
    }
}

fn rule<'a>(chip: &Chip, rule: &'a Rule) -> Item<'a> {
    Item {
        facts: vec![format!("Forbidden when {}.", wording::items::forbidden(chip, rule))],
        links: rule.conditions.iter().map(|condition| Link::field(chip, condition.field)).collect(),
        ..Item::new(id("rule", &rule.name), &rule.name.snake, &rule.notes)
    }
}

pub fn link_to(kind: &str, name: &Name) -> Link {
    Link { id: id(kind, name), text: format!("{kind} {}", name.snake) }
}

/// For each register, the items that speak of it.
pub fn by_register(chip: &Chip) -> Vec<Vec<Link>> {
    let mut related = vec![Vec::new(); chip.registers.len()];
    let mut add = |register: RegisterId, link: Link| {
        if related[register].last() != Some(&link) {
            related[register].push(link);
        }
    };
    for (register_id, register) in chip.registers.iter().enumerate() {
        for condition in register.when.iter().chain(&register.write_rules.when) {
            add(register_id, Link::field(chip, condition.field));
        }
        if let Some(array) = register.sets_all {
            add(register_id, Link::register(&chip.registers[array]));
            add(array, Link::register(register));
        }
        for page_id in register.runs.iter().filter_map(|run| run.page) {
            let page = &chip.pages[page_id];
            if text::remarks(&page.notes).next().is_some() {
                let text = format!("the notes on page {}", page.number);
                add(register_id, Link { id: id("page", &page.name), text });
            }
        }
    }
    for rule in &chip.rules {
        for condition in &rule.conditions {
            add(condition.field.register, link_to("rule", &rule.name));
        }
    }
    for split in &chip.splits {
        for part in &split.parts {
            add(part.register, link_to("split", &split.name));
        }
    }
    for group in &chip.groups {
        for &register in &group.registers {
            add(register, link_to("group", &group.name));
        }
    }
    for command in &chip.commands {
        if let Some(reset) = &command.field {
            add(reset.field.register, link_to("command", &command.name));
        }
        for &register in &command.clears {
            add(register, link_to("command", &command.name));
        }
    }
    for plane in chip.matrix.iter().flat_map(matrix::planes) {
        add(plane.map.register, Link { id: plane.id.to_owned(), text: "the dot map".to_owned() });
    }
    related
}
