//! Commands, split values and rules, and the registers that they touch.

use serde::Serialize;

use super::view::{Item, Link, id};
use super::{matrix, traffic};
use crate::emit::{calls, facts};
use crate::model::{Chip, Command, Name, RegisterId, Rule, Split};
use crate::plan::Plan;
use crate::wording::{self, text};

/// All items of one kind, under a heading.
#[derive(Serialize)]
pub struct Group<'a> {
    id: &'static str,
    title: &'static str,
    members: Vec<Item<'a>>,
}

/// The groups that the chip has items for.
pub fn groups<'a>(plan: &Plan<'a>) -> Vec<Group<'a>> {
    let chip = plan.chip;
    let commands = chip.commands.iter().map(|item| command(plan, item)).collect();
    let splits = chip.splits.iter().map(|item| split(chip, item)).collect();
    let rules = chip.rules.iter().map(|item| rule(chip, item)).collect();
    let mut groups = vec![
        Group { id: "commands", title: "Commands", members: commands },
        Group { id: "splits", title: "Split values", members: splits },
        Group { id: "rules", title: "Rules", members: rules },
    ];
    groups.retain(|group| !group.members.is_empty());
    groups
}

pub fn command_location(chip: &Chip, command: &Command) -> String {
    wording::items::on_page(chip, command.page, &text::hex(command.address, 8))
}

fn command<'a>(plan: &Plan<'_>, command: &'a Command) -> Item<'a> {
    let chip = plan.chip;
    Item {
        location: command_location(chip, command),
        facts: facts::command_effects(chip, command),
        links: command.clears.iter().map(|&id| Link::register(&chip.registers[id])).collect(),
        calls: vec![calls::command_call(command)],
        traffic: traffic::command_rows(plan, command),
        ..Item::new(id("command", &command.name), &command.name.snake, &command.notes)
    }
}

fn split<'a>(chip: &Chip, split: &'a Split) -> Item<'a> {
    let parts: Vec<String> = split.parts.iter().map(|&part| chip.field_path(part)).collect();
    let first = if split.low_first { "least" } else { "most" };
    let sign = if split.signed { ", signed" } else { "" };
    Item {
        location: format!("{} bits{sign}", split.width),
        facts: vec![
            format!("From the most significant part: {}.", parts.join(", ")),
            format!("The {first} significant part is transferred first."),
        ],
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

fn link_to(kind: &str, name: &Name) -> Link {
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
    for command in &chip.commands {
        for &register in &command.clears {
            add(register, link_to("command", &command.name));
        }
    }
    for plane in chip.matrix.iter().flat_map(matrix::planes) {
        add(plane.map.register, Link { id: plane.id.to_owned(), text: "the dot map".to_owned() });
    }
    related
}
