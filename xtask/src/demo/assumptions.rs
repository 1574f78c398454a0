//! Finds the assumptions of a description.

use regsmith::Chip;
use regsmith::model::{Assumption, Bus, Notes};

/// Each one that applies on `bus`, with the item that it is about.
pub fn on_bus<'a>(chip: &'a Chip, bus: &'a Bus) -> Vec<(String, &'a Assumption)> {
    let mut found = Vec::new();
    let mut add = |place: &str, notes: &'a Notes| {
        found.extend(notes.assumptions.iter().map(|assumption| (place.to_owned(), assumption)));
    };
    add("chip", &chip.notes);
    add(&bus.kind.label(), &bus.notes);
    bus.straps.iter().for_each(|strap| add(&strap.name.snake, &strap.notes));
    bus.paging.iter().for_each(|paging| add("paging", &paging.notes));
    chip.pages.iter().for_each(|page| add(&page.name.snake, &page.notes));
    for register in &chip.registers {
        add(&register.name.snake, &register.notes);
        for field in &register.fields {
            add(&format!("{}.{}", register.name.snake, field.name.snake), &field.notes);
        }
    }
    for values in &chip.enums {
        add(&values.name.snake, &values.notes);
        for value in &values.values {
            add(&format!("{}.{}", values.name.snake, value.name.snake), &value.notes);
        }
    }
    chip.commands.iter().for_each(|command| add(&command.name.snake, &command.notes));
    chip.splits.iter().for_each(|split| add(&split.name.snake, &split.notes));
    chip.rules.iter().for_each(|rule| add(&rule.name.snake, &rule.notes));
    if let Some(matrix) = &chip.matrix {
        add("matrix", &matrix.notes);
        add("levels", &matrix.levels.notes);
        matrix.scaling.iter().for_each(|scaling| add("scaling", &scaling.map.notes));
        if let Some(detection) = &matrix.detection {
            add("detection", &detection.notes);
            add("detection results", &detection.results.notes);
        }
    }
    found
}
