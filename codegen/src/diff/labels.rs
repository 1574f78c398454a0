//! Texts that identify things by name, so that they stay equal when an address or a code changes.

use crate::model::{Chip, Condition, FieldId, PageId, Rule, Split};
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

/// A code of a field, by the name of its value if it has one.
pub fn code(chip: &Chip, at: FieldId, code: u64) -> String {
    let field = chip.field(at);
    match chip.values_of(field).and_then(|values| values.value_of(code)) {
        Some(value) => value.name.snake.clone(),
        None if field.width == 1 => (code == 1).to_string(),
        None => hex(code, 8),
    }
}

pub fn parts(chip: &Chip, split: &Split) -> String {
    let paths: Vec<String> = split.parts.iter().map(|&part| chip.field_path(part)).collect();
    paths.join(", ")
}

pub fn conditions(chip: &Chip, rule: &Rule) -> String {
    let mut conditions = Vec::new();
    for Condition { field, codes } in &rule.conditions {
        let values = codes.iter().map(|&value| code(chip, *field, value));
        let values = sorted(values, " or ").unwrap_or_default();
        conditions.push(format!("{} is {values}", chip.field_path(*field)));
    }
    sorted(conditions, ", and ").unwrap_or_default()
}
