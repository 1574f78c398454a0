//! Enums, pages, rules, registers and commands that do not do what they seem to.

use std::collections::HashSet;

use super::linter::{Linter, Table};
use crate::description::Lint;
use crate::model::{Chip, Condition, Name};

/// An include may serve several chips, so what it declares need not be used by this one.
pub fn unused_enum(linter: &mut Linter<'_>) {
    let used: HashSet<&str> = linter.chip.enums.iter().map(|it| it.name.snake.as_str()).collect();
    for (key, written) in linter.description.enums.iter() {
        let is_used = Name::new(key).is_some_and(|name| used.contains(name.snake.as_str()));
        if is_used || linter.sources.is_in_include(key.span) {
            continue;
        }
        let name = &key.value;
        let message = format!("no field or strap uses the enum `{name}`");
        let hint = format!(
            "a field without `values` takes any number: give the one that this is for \
             `values = \"{name}\"`, or remove the enum"
        );
        linter.warn(Lint::UnusedEnum, Table::entry("enums", key, written), key.span, message, hint);
    }
}

pub fn unused_page(linter: &mut Linter<'_>) {
    let chip = linter.chip;
    let mut used = HashSet::new();
    for register in &chip.registers {
        used.extend(register.runs.iter().filter_map(|run| run.page));
    }
    used.extend(chip.commands.iter().filter_map(|command| command.page));
    used.extend(chip.buffers.iter().filter_map(|buffer| buffer.page));
    for page in linter.pages() {
        let is_reset_page = chip
            .buses
            .iter()
            .filter_map(|bus| bus.paging.as_ref()?.reset)
            .any(|number| page.checked.has_number(number));
        if used.contains(&page.id) || is_reset_page || linter.sources.is_in_include(page.key.span) {
            continue;
        }
        let name = &page.key.value;
        let message = format!("no register or command is on the page `{name}`");
        let hint = format!(
            "a register without `page` is sent to whichever page is selected: give those of this \
             page `page = \"{name}\"`, or remove the page"
        );
        linter.warn(Lint::UnusedPage, page.table(), page.key.span, message, hint);
    }
}

pub fn rule_for_absent_bus(linter: &mut Linter<'_>) {
    for rule in linter.rules() {
        let Some(bus) = &rule.written.bus else { continue };
        if linter.chip.bus(bus.value).is_some() || linter.sources.is_in_include(bus.span) {
            continue;
        }
        let message = format!("this rule never applies, because the chip has no {}", bus.label());
        let hint = "name the bus that the rule is for, or leave `bus` out if it is for all";
        linter.warn(Lint::RuleForAbsentBus, rule.table(), bus.span, message, hint);
    }
}

pub fn rule_forbids_everything(linter: &mut Linter<'_>) {
    for rule in linter.rules() {
        if rule.checked.conditions.iter().all(|condition| always_holds(linter.chip, condition)) {
            let message = "this rule forbids every value, so nothing can obey it";
            let hint = "`forbid` lists the values that are ruled out, not all that a field has";
            linter.warn(Lint::RuleForbidsEverything, rule.table(), rule.key.span, message, hint);
        }
    }
}

/// Whether the condition lists every code that can be written to its field.
fn always_holds(chip: &Chip, condition: &Condition) -> bool {
    let field = chip.field(condition.field);
    match chip.values_of(field) {
        Some(values) => values.values.iter().all(|it| condition.codes.contains(&it.codes[0])),
        None => condition.codes.len() as u128 == 1 << field.width,
    }
}

pub fn unnamed_reset_code(linter: &mut Linter<'_>) {
    for register in linter.registers() {
        let Some(written) = &register.written.reset else { continue };
        let checked = register.checked;
        for field in &checked.fields {
            let Some(values) = linter.chip.values_of(field) else { continue };
            let resets = checked.reset.iter().chain(&checked.element_resets);
            let resets = resets.filter(|reset| checked.has_field_in(field, reset));
            let mut codes = resets.flat_map(|reset| field.codes_in(reset));
            let Some(code) = codes.find(|&code| values.value_of(code).is_none()) else {
                continue;
            };
            let name = &field.name.snake;
            let message = format!("the reset value gives `{name}` code {code}, which has no name");
            let hint = "compare `reset` and the field's `bits` with the datasheet; if both are \
                        right, name that code in `values`";
            linter.warn(Lint::UnnamedResetCode, register.table(), written.span, message, hint);
        }
    }
}

pub fn reset_without_wait(linter: &mut Linter<'_>) {
    for command in linter.commands() {
        if command.written.resets && command.written.wait_us.is_none() {
            let message = format!("`{}` resets the chip and has no wait", command.key.value);
            let hint = "most chips ignore the bus while they reset: give the datasheet's time as \
                        `wait_us`, or `wait_us = 0` if the chip needs none";
            linter.warn(Lint::ResetWithoutWait, command.table(), command.key.span, message, hint);
        }
    }
}

pub fn needs_running_without_shutdown(linter: &mut Linter<'_>) {
    if linter.chip.matrix.as_ref().is_some_and(|matrix| matrix.shutdown.is_some()) {
        return;
    }
    for command in linter.commands() {
        if command.checked.needs_running {
            let message = format!("`needs_running` has no effect on `{}`", command.key.value);
            let hint = "nothing says when the chip is shut down: give `[matrix]` a `shutdown`, or \
                        on a chip with no matrix say it in the command's `warnings` instead";
            let lint = Lint::NeedsRunningWithoutShutdown;
            linter.warn(lint, command.table(), command.key.span, message, hint);
        }
    }
}
