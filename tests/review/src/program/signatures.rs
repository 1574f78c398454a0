//! The half of the program that only has to compile.

use regsmith::model::{Bus, Chip, Enum, Field, FieldAccess, FieldKind, Matrix, Register};

use super::expressions::{self, integer_bits, raw_type, register_type};

pub fn function(chip: &Chip) -> String {
    let mut lines = methods_of_every_type("chip::Device<B>");
    for register in &chip.registers {
        drop_hidden(&mut lines, &register.name.device_method());
    }
    for command in &chip.commands {
        drop_hidden(&mut lines, &command.name.device_method());
    }
    for item in &chip.buses {
        lines.extend(bus(chip, item));
    }
    for item in &chip.registers {
        lines.extend(register(chip, item));
    }
    lines.extend(chip.enums.iter().map(match_on));
    for command in &chip.commands {
        lines.push(format!("{};", expressions::command(command)));
    }
    for split in &chip.splits {
        let name = &split.name.snake;
        let number = integer(split.signed, split.width);
        if split.readable {
            lines.push(format!("let _: Result<{number}, _> = device.read_{name}();"));
        }
        if split.writable {
            lines.push(format!("device.write_{name}(any::<{number}>());"));
        }
    }
    if let Some(item) = &chip.matrix {
        lines.extend(matrix(chip, item));
    }
    // Without `LedMatrix`, whose default methods would stand in for those that `Matrix` loses.
    format!(
        "fn signatures<B: chip::Interface + 'static>(mut device: chip::Device<B>) {{\n\
         use std::{{any::*, borrow::*, fmt}};\n{}\n}}",
        lines.join("\n")
    )
}

/// Calls of the methods that the standard library gives to any type.
fn methods_of_every_type(name: &str) -> Vec<String> {
    let calls = [
        "let _: T = <T>::from(any::<T>());",
        "let _: T = <T>::into(any());",
        "let _: Result<T, _> = <T>::try_from(any::<T>());",
        "let _: Result<T, _> = <T>::try_into(any());",
        "let _: &T = <T>::borrow(any());",
        "let _: &mut T = <T>::borrow_mut(any());",
        "let _: std::any::TypeId = <T>::type_id(any());",
    ];
    for_type(&calls, name)
}

/// Calls of the methods of the traits that a register's value implements.
fn methods_of_values(name: &str) -> Vec<String> {
    let calls = [
        "let _: T = <T>::default();",
        "let _: T = <T>::clone(any());",
        "let _: T = <T>::to_owned(any());",
        "let _: bool = <T>::eq(any(), any());",
        "let _: fmt::Result = <T>::fmt(any(), any());",
    ];
    for_type(&calls, name)
}

/// Drops the call of a trait's method that the chip's own `method` hides already.
fn drop_hidden(calls: &mut Vec<String>, method: &str) {
    calls.retain(|call| !call.contains(&format!(">::{method}(")));
}

/// The calls with `name` in place of the type `T`.
fn for_type(calls: &[&str], name: &str) -> Vec<String> {
    let fill = |call: &&str| {
        let mut call = call.replace("T =", &format!("{name} ="));
        call = call.replace("<T>", &format!("<{name}>"));
        call.replace("<T,", &format!("<{name},"))
    };
    calls.iter().map(fill).collect()
}

fn bus(chip: &Chip, bus: &Bus) -> Vec<String> {
    let name = bus.kind.key();
    let arguments = expressions::bus_arguments(bus);
    let mut lines = vec![format!("chip::Device::{name}({arguments});")];
    if bus.chain {
        lines.push(format!("chip::Device::{name}_chain::<2>({arguments}, any());"));
    }
    if !bus.straps.is_empty() {
        let mut members = String::new();
        for strap in &bus.straps {
            let values = enum_type(&chip.enums[strap.values]);
            members += &format!("{}: any::<{values}>(),", strap.name.method());
        }
        lines.push(format!("chip::Address::from_straps(chip::Straps {{ {members} }});"));
    }
    lines
}

fn enum_type(item: &Enum) -> String {
    format!("chip::values::{}", item.name.type_name())
}

fn match_on(item: &Enum) -> String {
    let name = enum_type(item);
    let mut arms = String::new();
    for value in &item.values {
        arms += &format!("{name}::{} => (),", value.name.type_name());
    }
    if !item.is_exhaustive() {
        arms += "_ => ()";
    }
    format!("match any::<{name}>() {{ {arms} }}")
}

fn integer(signed: bool, width: u32) -> String {
    let module = if integer_bits(width) == width { "" } else { "chip::arbitrary_int::" };
    let sign = if signed { 'i' } else { 'u' };
    format!("{module}{sign}{width}")
}

fn type_of_one_copy(chip: &Chip, field: &Field) -> String {
    match field.kind {
        FieldKind::Bool => "bool".to_owned(),
        FieldKind::Enum(id) => enum_type(&chip.enums[id]),
        FieldKind::Bytes => format!("[u8; {}]", field.width / 8),
        FieldKind::Bcd(_) => integer(false, field.width), // NEXT
        FieldKind::Signed => integer(true, field.width),
        FieldKind::Unsigned => integer(false, field.width),
    }
}

fn repeated(field: &Field, one: String) -> String {
    match field.repeat {
        Some(repeat) => format!("[{one}; {}]", repeat.count),
        None => one,
    }
}

fn setter_type(chip: &Chip, field: &Field) -> String {
    repeated(field, type_of_one_copy(chip, field))
}

fn getter_type(chip: &Chip, field: &Field) -> String {
    let mut one = type_of_one_copy(chip, field);
    if has_unnamed_codes(chip, field) {
        one = format!("Result<{one}, u{}>", integer_bits(field.width));
    }
    repeated(field, one)
}

fn has_unnamed_codes(chip: &Chip, field: &Field) -> bool {
    chip.values_of(field).is_some_and(|values| !values.is_exhaustive())
}

/// A raw value converts to a register's if none of its bits is reserved and every code has a name.
fn converts_from_raw(chip: &Chip, register: &Register) -> bool {
    let width = register.width();
    let raw_bits = if register.size > 8 { width } else { integer_bits(width) };
    let field_bits: u64 = register.fields.iter().map(|field| field.mask().count_ones()).sum();
    let is_named = !register.fields.iter().any(|field| has_unnamed_codes(chip, field));
    field_bits == u64::from(raw_bits) && is_named
}

fn register(chip: &Chip, register: &Register) -> Vec<String> {
    let name = register_type(register);
    let mut lines = methods_of_every_type(&name);
    lines.extend(methods_of_values(&name));
    for field in &register.fields {
        drop_hidden(&mut lines, &field.name.method());
    }

    let element = expressions::element(chip, register);
    if register.access.readable() {
        lines.push(format!("{element}.read();"));
    }
    if register.access.writable() {
        lines.push(format!("{element}.write(|_| ());"));
    }
    if register.modifiable() {
        lines.push(format!("{element}.modify(|_| ());"));
    }

    lines.push(format!("let mut r: {name} = any();"));
    lines.push(format!("let raw: {} = r.into();", raw_type(register)));
    if converts_from_raw(chip, register) {
        lines.push("r = raw.into();".to_owned());
    }
    for field in &register.fields {
        lines.push(format!("let _: {} = r.{}();", getter_type(chip, field), field.name.method()));
        let Some(setter) = field.setter() else { continue };
        if field.access == FieldAccess::ClearedByOne {
            lines.push(format!("r.{setter}();"));
        } else {
            lines.push(format!("r.{setter}(any::<{}>());", setter_type(chip, field)));
        }
    }
    lines
}

fn matrix(chip: &Chip, matrix: &Matrix) -> Vec<String> {
    let level = match matrix.levels.depth {
        1 => "bool",
        2..=8 => "u8",
        _ => "u16",
    };
    let mut lines = methods_of_every_type("chip::Matrix<B>");
    for (name, _) in &matrix.settings {
        drop_hidden(&mut lines, &name.method());
    }
    let mut add = |line: &str| lines.push(line.to_owned());
    add("let mut m = chip::Matrix::new(device);");
    add("m.init(&mut Printer);");
    add(&format!("m.set(0, 0, any::<{level}>());"));
    if matrix.shutdown.is_some() {
        add("m.shutdown(); m.wake();");
    }
    let mut current_arguments = "1".to_owned();
    if !matrix.global_current.is_empty() {
        add("m.set_global_current(m.global_current());");
        current_arguments += ", 0";
    }
    if matrix.scaling.is_some() {
        add("m.fill_scaling(0); any::<chip::Matrix<B, chip::DotScaling>>();");
        current_arguments += ", 0";
    } else if chip.chains() {
        add("any::<chip::Matrix<B, 2>>();");
    }
    if matrix.detection.is_some() {
        add("m.detect(chip::Fault::Open, &mut Printer);");
    }
    if matrix.iset_millivolts.is_some() {
        add(&format!("chip::peak_current_microamps({current_arguments});"));
    }
    for (name, at) in &matrix.settings {
        let field = chip.field(*at);
        add(&format!("let _: {} = m.{}();", getter_type(chip, field), name.method()));
        add(&format!("m.set_{}(any::<{}>());", name.snake, setter_type(chip, field)));
    }
    lines
}
