//! Commands, split values and rules, and the registers that they touch.

use serde_json::json;

use super::bus::command_wires;
use super::view::{Item, Link, id};
use crate::emit::{calls, facts, text};
use crate::model::{Chip, Command, Name, RegisterId};

pub fn command_place(chip: &Chip, command: &Command) -> String {
    facts::place(chip, command.page, &text::hex(command.address, 8))
}

pub fn commands(chip: &Chip) -> Vec<Item<'_>> {
    let items = chip.commands.iter().map(|command| Item {
        place: command_place(chip, command),
        facts: facts::command_effects(chip, command),
        links: command.clears.iter().map(|&id| Link::register(&chip.registers[id])).collect(),
        calls: vec![calls::command_call(command)],
        wires: command_wires(chip, command),
        ..Item::new(id("command", &command.name), &command.name.snake, &command.notes)
    });
    items.collect()
}

pub fn splits(chip: &Chip) -> Vec<Item<'_>> {
    let items = chip.splits.iter().map(|split| {
        let parts: Vec<String> = split.parts.iter().map(|&part| chip.field_path(part)).collect();
        let first = if split.low_first { "least" } else { "most" };
        Item {
            place: format!("{} bits{}", split.width, if split.signed { ", signed" } else { "" }),
            facts: vec![
                format!("From the most significant part: {}.", parts.join(", ")),
                format!("The {first} significant part is transferred first."),
            ],
            links: split.parts.iter().map(|&part| Link::field(chip, part)).collect(),
            calls: calls::split_calls(split),
            ..Item::new(id("split", &split.name), &split.name.snake, &split.notes)
        }
    });
    items.collect()
}

pub fn rules(chip: &Chip) -> Vec<Item<'_>> {
    let items = chip.rules.iter().map(|rule| {
        let links: Vec<Link> =
            rule.conditions.iter().map(|condition| Link::field(chip, condition.field)).collect();
        // Codes are text, since a JavaScript number holds only 53 bits.
        let conditions = rule.conditions.iter().zip(&links).map(|(condition, link)| {
            let codes: Vec<String> = condition.codes.iter().map(u64::to_string).collect();
            json!({ "codes": codes, "id": link.id, "path": link.text })
        });
        let conditions: Vec<_> = conditions.collect();
        Item {
            facts: vec![format!("Forbidden when {}.", facts::forbidden(chip, rule))],
            data: json!({ "bus": rule.bus.map(|bus| bus.label()), "conditions": conditions })
                .to_string(),
            links,
            ..Item::new(id("rule", &rule.name), &rule.name.snake, &rule.notes)
        }
    });
    items.collect()
}

/// For each register, the items that speak of it.
pub fn by_register(chip: &Chip) -> Vec<Vec<Link>> {
    let mut related = vec![Vec::new(); chip.registers.len()];
    let mut add = |register: RegisterId, link: Link| {
        if related[register].last() != Some(&link) {
            related[register].push(link);
        }
    };
    let link =
        |kind, name: &Name| Link { id: id(kind, name), text: format!("{kind} {}", name.snake) };
    for (at, register) in chip.registers.iter().enumerate() {
        let pages = register.runs.iter().filter_map(|run| Some(&chip.pages[run.page?]));
        for page in pages.filter(|page| text::remarks(&page.notes).next().is_some()) {
            let text = format!("the notes on page {}", page.number);
            add(at, Link { id: id("page", &page.name), text });
        }
    }
    for rule in &chip.rules {
        rule.conditions.iter().for_each(|it| add(it.field.register, link("rule", &rule.name)));
    }
    for split in &chip.splits {
        split.parts.iter().for_each(|part| add(part.register, link("split", &split.name)));
    }
    for command in &chip.commands {
        command.clears.iter().for_each(|&register| add(register, link("command", &command.name)));
    }
    for (id, _, map) in chip.matrix.iter().flat_map(super::matrix::maps) {
        add(map.register, Link { id: id.to_owned(), text: "the dot map".to_owned() });
    }
    related
}
