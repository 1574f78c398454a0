//! Texts that identify things by name, so that they stay equal when an address or a code changes.

use crate::model::{
    Chip, Condition, Field, FieldId, Group, Operand, PageId, RegisterId, Split, Step,
};
use crate::wording;
use crate::wording::text::hex;

/// The texts in alphabetical order, each once. `None` if there are none.
pub fn sorted(texts: impl IntoIterator<Item = String>, separator: &str) -> Option<String> {
    let mut texts: Vec<String> = texts.into_iter().collect();
    texts.sort();
    texts.dedup();
    (!texts.is_empty()).then(|| texts.join(separator))
}

pub fn page(chip: &Chip, page: Option<PageId>) -> Option<&str> {
    page.map(|id| chip.pages[id].name.snake.as_str())
}

pub fn register(chip: &Chip, id: RegisterId) -> String {
    chip.registers[id].name.snake.clone()
}

/// A code of a field, by the name of its value if it has one.
pub fn code(chip: &Chip, at: FieldId, code: u64) -> String {
    code_of(chip, chip.field(at), code)
}

pub fn code_of(chip: &Chip, field: &Field, code: u64) -> String {
    match chip.values_of(field).and_then(|values| values.value_of(code)) {
        Some(value) => value.name.snake.clone(),
        None if field.width == 1 => (code == 1).to_string(),
        None => hex(code, 8),
    }
}

/// Such as `fast or slow`.
pub fn codes_of(chip: &Chip, field: &Field, codes: &[u64]) -> String {
    sorted(codes.iter().map(|&code| code_of(chip, field, code)), " or ").unwrap_or_default()
}

pub fn parts(chip: &Chip, split: &Split) -> String {
    let paths: Vec<String> = split.parts.iter().map(|&part| chip.field_path(part)).collect();
    paths.join(", ")
}

/// The members of a group's type. Their order follows from their addresses.
pub fn members(chip: &Chip, group: &Group) -> String {
    let members = group.registers.iter().map(|&id| wording::types::member(&chip.registers[id]));
    sorted(members, ", ").unwrap_or_default()
}

pub fn condition(chip: &Chip, condition: &Condition) -> String {
    let Condition { field, codes } = condition;
    format!("{} is {}", chip.field_path(*field), codes_of(chip, chip.field(*field), codes))
}

/// `None` if there are none.
pub fn conditions(chip: &Chip, conditions: &[Condition], separator: &str) -> Option<String> {
    sorted(conditions.iter().map(|item| condition(chip, item)), separator)
}

pub fn step(chip: &Chip, step: &Step) -> String {
    let Step::Write(register, fields) = step else {
        return wording::matrix::step(chip, step);
    };
    let mut assignments = Vec::new();
    for &(field, operand) in fields {
        let value = match operand {
            Operand::Code(written) => code(chip, field, written),
            Operand::Fault => "$fault".to_owned(),
            Operand::Line => "$line".to_owned(),
        };
        assignments.push(format!("{} = {value}", chip.field(field).name.snake));
    }
    let name = &chip.registers[*register].name.snake;
    match sorted(assignments, ", ") {
        Some(assignments) => format!("write {name} with {assignments}"),
        None => format!("write {name}"),
    }
}
