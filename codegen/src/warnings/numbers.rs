//! Numbers that were probably copied from a datasheet without their base.

use super::linter::{Linter, Table};
use crate::description::{At, Either, Lint, Number, Numbers, Scalar, ValueTable};
use crate::source::{Sources, Span};

/// A number, and the table that has it.
struct Written<'a> {
    number: Number,
    table: Table<'a>,
}

pub fn decimal_among_hex(linter: &mut Linter<'_>) {
    let mut addresses = Vec::new();
    let mut resets = Vec::new();
    for register in linter.registers() {
        let written = register.written;
        let mut numbers: Vec<Number> = Vec::new();
        for hole in &written.holes {
            match &hole.value {
                Either::Short(value) => numbers.push(At { value: value.clone(), span: hole.span }),
                Either::Table(range) => numbers.extend([range.from.clone(), range.to.clone()]),
            }
        }
        numbers.extend(written.address.clone());
        numbers.extend(written.read_address.clone());
        numbers.extend(written.mirror_address.clone());
        numbers.extend(written.opcode.clone());
        numbers.extend(written.read_opcode.clone());
        if let Some(runs) = &written.runs {
            numbers.extend(runs.iter().map(|run| run.address.clone()));
        }
        for number in numbers {
            addresses.push(Written { number, table: register.table() });
        }
        for number in written.reset.iter().flat_map(Numbers::items) {
            resets.push(Written { number, table: register.table() });
        }
    }
    for command in linter.commands() {
        for number in command.written.address.iter().chain(&command.written.opcode) {
            addresses.push(Written { number: number.clone(), table: command.table() });
        }
    }
    for (key, buffer) in linter.description.buffers.iter() {
        for number in buffer.address.iter().chain(&buffer.opcode) {
            let table = Table::entry("buffers", key, buffer);
            addresses.push(Written { number: number.clone(), table });
        }
    }

    // The I2C address has no say in this: it is often hexadecimal beside decimal registers.
    if is_mostly_hex(&addresses, linter.sources, 1) {
        if let Some(i2c) = &linter.description.bus.i2c {
            let table = Table::new("bus.i2c", &i2c.value);
            addresses.push(Written { number: i2c.address.clone(), table });
        }
        warn_of_decimals(linter, addresses, "addresses");
    }
    // A power-on value is more often meant as a decimal quantity, so this takes more evidence.
    if is_mostly_hex(&resets, linter.sources, 3) {
        warn_of_decimals(linter, resets, "reset values");
    }
}

/// Whether there are at least `ratio` hexadecimal numbers for each decimal one, and some at all.
fn is_mostly_hex(numbers: &[Written<'_>], sources: &Sources, ratio: usize) -> bool {
    let hex = numbers.iter().filter(|it| is_hex(&it.number, sources)).count();
    let decimal = numbers.iter().filter(|it| decimal_value(&it.number, sources).is_some()).count();
    hex > 0 && hex >= decimal * ratio
}

fn warn_of_decimals(linter: &mut Linter<'_>, numbers: Vec<Written<'_>>, plural: &str) {
    for Written { number, table } in numbers {
        let Some(value) = decimal_value(&number, linter.sources) else { continue };
        let message = format!("{value} is decimal, but other {plural} are hexadecimal");
        let hint = format!("write 0x{value} if the datasheet has {value}h, or else {value:#04X}");
        linter.warn(Lint::DecimalAmongHex, table, number.span, message, hint);
    }
}

fn is_hex(number: &Number, sources: &Sources) -> bool {
    let text = sources.text_at(number.span).trim_matches(['"', '\'']);
    text.starts_with("0x") || text.ends_with(['h', 'H'])
}

/// The value of a decimal number, unless it would be the same in hexadecimal.
fn decimal_value(number: &Number, sources: &Sources) -> Option<i128> {
    match number.value {
        Scalar::Integer(value) if value >= 10 && is_decimal(number.span, sources) => Some(value),
        _ => None,
    }
}

fn is_decimal(span: Span, sources: &Sources) -> bool {
    sources.text_at(span).chars().all(|ch| ch.is_ascii_digit() || ch == '_')
}

pub fn binary_as_decimal(linter: &mut Linter<'_>) {
    for (key, written) in linter.description.enums.iter() {
        check_codes(linter, &written.values, written.values.span, || {
            Table::entry("enums", key, written)
        });
    }
    for register in linter.registers() {
        for (_, field) in register.written.fields.iter() {
            if let Some(At { value: Either::Table(values), span }) = &field.values {
                check_codes(linter, values, *span, || register.table());
            }
        }
    }
}

/// Codes 10 and 11, among codes that have no digit but 0 and 1, are binary that lost its prefix.
fn check_codes<'a>(
    linter: &mut Linter<'_>,
    values: &ValueTable,
    span: Span,
    table: impl FnOnce() -> Table<'a>,
) {
    let mut codes = Vec::new();
    for (_, value) in values.iter() {
        let text = linter.sources.text_at(value.span);
        if !text.chars().all(|ch| ch == '0' || ch == '1') {
            return;
        }
        codes.push(text);
    }
    if codes.contains(&"10") && codes.contains(&"11") {
        let hint = "write 0b10 if the datasheet's 10 is two, or 0x0A if it is ten";
        let message = "these codes look binary, but are read as decimal";
        linter.warn(Lint::BinaryAsDecimal, table(), span, message, hint);
    }
}
