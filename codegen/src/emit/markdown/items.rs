//! The tables of commands, buffers, groups, splits and rules.

use super::section::{Section, bytes, cell, code, codes};
use crate::emit::facts::items as facts;
use crate::emit::{calls, traffic};
use crate::model::Chip;
use crate::plan::Plan;
use crate::wording::{items, text, types};

/// The tables that have any rows.
pub fn sections(plan: &Plan<'_>) -> Vec<Section> {
    let chip = plan.chip;
    let mut tables = vec![commands(plan), buffers(plan), groups(plan), splits(chip), rules(chip)];
    tables.retain(|table| !table.rows.is_empty());
    tables
}

/// Code with a closure in it, whose bars would end the cell of a table.
fn in_table(code: String) -> String {
    code.replace('|', "\\|")
}

fn commands(plan: &Plan<'_>) -> Section {
    let chip = plan.chip;
    let mut section = Section::chapter("Commands");
    let has_page_register = chip.buses.iter().any(|bus| bus.paging.is_some());
    if has_page_register && chip.commands.iter().any(|command| command.page.is_some()) {
        let remark = "The transfers that select a page are left out if it is selected already.";
        section.prose.push(remark.to_owned());
    }
    section.columns = vec!["Call", "Bytes", "Notes"];
    for command in &chip.commands {
        let mut notes = vec![cell(&command.notes, &facts::command(chip, command))];
        for (role, payload) in [("Input", &command.input), ("Output", &command.output)] {
            if let Some(payload) = payload {
                let name = &payload.name.snake;
                notes.push(format!("{role}: [{}](#{name}).", code(name)));
            }
        }
        section.rows.push(vec![
            in_table(code(calls::command_call(command, calls::ANY_INPUT))),
            bytes(&traffic::command(plan, command)),
            notes.join(" ").trim().to_owned(),
        ]);
    }
    section
}

fn buffers(plan: &Plan<'_>) -> Section {
    let mut section = Section::chapter("Buffers");
    section.columns = vec!["Buffer", "At", "Calls", "Bytes, at the longest", "Notes"];
    for buffer in &plan.chip.buffers {
        section.rows.push(vec![
            code(&buffer.name.snake),
            items::buffer_location(plan.chip, buffer),
            codes(&calls::buffer_calls(buffer)),
            bytes(&traffic::buffer(plan, buffer)),
            cell(&buffer.notes, &facts::buffer(buffer)),
        ]);
    }
    section
}

fn groups(plan: &Plan<'_>) -> Section {
    let mut section = Section::chapter("Groups");
    section.columns = vec!["Group", "Calls", "Bytes", "Notes"];
    for group in &plan.chip.groups {
        section.rows.push(vec![
            code(&group.name.snake),
            in_table(codes(&calls::group_calls(group))),
            bytes(&traffic::group(plan, group)),
            cell(&group.notes, &facts::group(plan.chip, group)),
        ]);
    }
    section
}

fn splits(chip: &Chip) -> Section {
    let mut section = Section::chapter("Split values");
    section.columns = vec!["Value", "Type", "Calls", "Parts, most significant first", "Notes"];
    for split in &chip.splits {
        let parts: Vec<String> = split.parts.iter().map(|&at| code(chip.field_path(at))).collect();
        let mut remarks = Vec::new();
        if split.low_first {
            remarks.push("The low part is sent first.".to_owned());
        }
        remarks.extend(facts::quantity(split));
        section.rows.push(vec![
            code(&split.name.snake),
            code(types::integer(split.signed, split.width)),
            codes(&calls::split_calls(split)),
            parts.join(", "),
            cell(&split.notes, &remarks),
        ]);
    }
    section
}

fn rules(chip: &Chip) -> Section {
    let mut section = Section::chapter("Rules");
    section.columns = vec!["Rule", "Forbidden when", "Notes"];
    for rule in &chip.rules {
        let forbidden = text::markdown(&items::forbidden(chip, rule));
        section.rows.push(vec![code(&rule.name.snake), forbidden, cell(&rule.notes, &[])]);
    }
    section
}
