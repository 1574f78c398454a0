//! Names that give valid but troublesome Rust.

use std::collections::HashMap;

use super::linter::{Linter, Table};
use crate::description::{At, Either, Lint};
use crate::diagnostic::Diagnostic;
use crate::model::Name;
use crate::source::Span;

/// A generated type, and the place that names it.
struct Type<'a> {
    name: Name,
    span: Span,
    table: Table<'a>,
}

/// Rustdoc writes one file for each type, and Windows and macOS ignore case in file names.
pub fn case_collision(linter: &mut Linter<'_>) {
    let mut registers = Vec::new();
    for register in linter.registers() {
        let name = register.checked.name.clone();
        registers.push(Type { name, span: register.key.span, table: register.table() });
    }
    let enums = enum_types(linter);
    find_case_collisions(linter, registers);
    find_case_collisions(linter, enums);
}

fn enum_types<'a>(linter: &Linter<'a>) -> Vec<Type<'a>> {
    let mut types = Vec::new();
    for (key, written) in linter.description.enums.iter() {
        if let Some(name) = Name::new(key)
            && linter.chip.enums.binary_search_by(|used| used.name.cmp(&name)).is_ok()
        {
            types.push(Type { name, span: key.span, table: Table::entry("enums", key, written) });
        }
    }
    for register in linter.registers() {
        for (key, field) in register.written.fields.iter() {
            if let Some(Either::Table(_)) = field.values.as_deref()
                && let Some(field_name) = Name::new(key)
            {
                let snake = format!("{}_{}", register.checked.name.snake, field_name.snake);
                types.push(Type { name: Name { snake }, span: key.span, table: register.table() });
            }
        }
    }
    types
}

fn find_case_collisions(linter: &mut Linter<'_>, mut types: Vec<Type<'_>>) {
    types.sort_by_key(|item| item.span);
    let mut seen = HashMap::new();
    for Type { name, span, table } in types {
        let name = name.type_name();
        let Some((other, other_span)) = seen.insert(name.to_lowercase(), (name.clone(), span))
        else {
            continue;
        };
        let message = format!("the types `{other}` and `{name}` differ only in case");
        let hint = "on Windows and macOS their rustdoc pages are one file: rename one; \
                    `mnemonic` can keep the datasheet's name";
        let warning = Diagnostic::new(span, message, hint).also(other_span, "the other one");
        linter.add(Lint::CaseCollision, table, warning);
    }
}

/// Every type has these, and a call picks them before a generated method that borrows.
const ON_EVERY_TYPE: &[&str] = &["into", "try_into"];

/// A register value has these too, and a getter hides them.
const ON_REGISTER_VALUES: &[&str] = &["default", "clone"];

pub fn trait_method_name(linter: &mut Linter<'_>) {
    for register in linter.registers() {
        check_name(linter, register.key, ON_EVERY_TYPE, register.table());
        for (key, _) in register.written.fields.iter() {
            check_field_name(linter, key, register.table());
        }
    }
    for command in linter.commands() {
        check_name(linter, command.key, ON_EVERY_TYPE, command.table());
        for payload in command.written.input.iter().chain(&command.written.output) {
            for (key, _) in payload.fields.iter() {
                check_field_name(linter, key, command.table());
            }
        }
    }
    for (key, buffer) in linter.description.buffers.iter() {
        check_name(linter, key, ON_EVERY_TYPE, Table::entry("buffers", key, buffer));
    }
    for (key, group) in linter.description.groups.iter() {
        check_name(linter, key, ON_EVERY_TYPE, Table::entry("groups", key, group));
    }
}

fn check_field_name(linter: &mut Linter<'_>, key: &At<String>, table: Table<'_>) {
    check_name(linter, key, &[ON_EVERY_TYPE, ON_REGISTER_VALUES].concat(), table);
}

fn check_name(linter: &mut Linter<'_>, key: &At<String>, taken: &[&str], table: Table<'_>) {
    if let Some(name) = Name::new(key)
        && taken.contains(&name.snake.as_str())
    {
        warn_of_method(linter, &name, key.span, table);
    }
}

fn warn_of_method(linter: &mut Linter<'_>, name: &Name, span: Span, table: Table<'_>) {
    let name = &name.snake;
    let message = format!("`{name}` is also a method of a standard trait");
    let hint = format!(
        "a call of `{name}()` reaches only one of the two: rename this, say to `{name}_value`; \
         `mnemonic` can keep the datasheet's name"
    );
    linter.warn(Lint::TraitMethodName, table, span, message, hint);
}
