//! The half of the program that only has to compile.

use regsmith::model::{Bus, BusKind, Chip, Enum, Group, Matrix, Register, RegisterId, Step};

use super::expressions::{self, enum_type, register_type};
use super::traits::{drop_hidden, methods_of_every_type};
use super::values::{self, getter_type, integer, setter_type};

pub fn function(chip: &Chip) -> String {
    let mut lines = methods_of_every_type("chip::Device<B>");
    lines.push("{ use chip::RawTransfers; <chip::Device<B>>::raw_write(any(), &[1]); }".to_owned());
    let mut methods = Vec::new();
    methods.extend(chip.registers.iter().map(|item| &item.name));
    methods.extend(chip.commands.iter().map(|item| &item.name));
    methods.extend(chip.buffers.iter().map(|item| &item.name));
    methods.extend(chip.groups.iter().map(|item| &item.name));
    for name in methods {
        drop_hidden(&mut lines, &name.device_method());
    }
    for item in &chip.buses {
        lines.extend(bus(chip, item));
    }
    for (id, item) in chip.registers.iter().enumerate() {
        lines.extend(register(chip, item));
        if !has_guard(chip, id) {
            lines.push(plain_handle(chip, item));
        }
    }
    for item in chip.value_types() {
        lines.extend(values::uses(chip, item));
    }
    lines.extend(chip.enums.iter().map(match_on));
    for command in &chip.commands {
        let output = command.output.as_ref().map_or("()".to_owned(), register_type);
        lines.push(format!("let _: Result<{output}, _> = {};", expressions::command(command)));
    }
    for buffer in &chip.buffers {
        if buffer.access.readable() {
            lines.push(format!("{}.read(&mut [0]);", expressions::buffer(buffer)));
        }
        if buffer.access.writable() {
            lines.push(format!("{}.write(&[0]);", expressions::buffer(buffer)));
        }
    }
    for item in &chip.groups {
        lines.extend(group(chip, item));
    }
    for split in &chip.splits {
        let name = &split.name.snake;
        let number = integer(split.signed, split.width);
        if split.readable {
            lines.push(format!("let _: Result<{number}, _> = device.read_{name}();"));
        }
        if let Some(scale) = &split.scale {
            let result = scale.result.name();
            lines.push(format!("let _: Result<{result}, _> = device.{}();", scale.getter));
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

fn bus(chip: &Chip, bus: &Bus) -> Vec<String> {
    let name = bus.kind.key();
    let arguments = expressions::bus_arguments(chip, bus);
    let device = format!("chip::Device::{name}({arguments})");
    let mut lines = vec![format!("{device};")];
    if bus.chain {
        let framing = if bus.chain_framing.is_some() { "" } else { "any()" };
        lines.push(format!("chip::Device::{name}_chain::<2>({arguments}, {framing});"));
    }
    if bus.kind == BusKind::I2c && !bus.straps.is_empty() {
        let members = expressions::strap_members(chip, bus);
        lines.push(format!("chip::Address::from_straps(chip::Straps {{ {members} }});"));
    }
    if let Some(id) = bus.status {
        let status = register_type(&chip.registers[id]);
        lines.push(format!("let _: {status} = {device}.last_status().unwrap();"));
    }
    lines
}

fn register(chip: &Chip, register: &Register) -> Vec<String> {
    let mut lines = Vec::new();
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
    lines
}

/// Whether the type of the register's handle has a parameter that a program cannot name.
fn has_guard(chip: &Chip, id: RegisterId) -> bool {
    let is_put_back = |register: &Register| {
        let rules = &register.write_rules;
        rules.when.is_some() || rules.after.iter().any(|step| !matches!(step, Step::WaitUs(_)))
    };
    let register = &chip.registers[id];
    chip.auto_increment_when.is_some()
        || chip.registers.iter().any(is_put_back)
        || !register.write_rules.is_empty()
        || register.when.is_some()
        || chip.mode_field().is_some_and(|field| field.register == id)
}

fn plain_handle(chip: &Chip, register: &Register) -> String {
    let kind = if register.is_array { "RegArray" } else { "Reg" };
    let handle = expressions::accessor(chip, register);
    format!("let _: chip::{kind}<'_, {}, B> = {handle};", register_type(register))
}

fn group(chip: &Chip, group: &Group) -> Vec<String> {
    let mut members = String::new();
    for register in group.registers.iter().map(|&id| &chip.registers[id]) {
        let mut value = register_type(register);
        if register.is_array {
            value = format!("[{value}; {}]", register.count());
        }
        members += &format!("{}: any::<{value}>(),", register.name.method());
    }
    let mut lines = vec![format!("chip::groups::{} {{ {members} }};", group.name.type_name())];
    for (call, is_there) in [
        ("read()", group.readable),
        ("write(|_| ())", group.writable),
        ("modify(|_| ())", group.modifiable),
    ] {
        if is_there {
            lines.push(format!("device.{}().{call};", group.name.device_method()));
        }
    }
    lines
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
    if matrix.enables.is_some() {
        add("m.set_enabled(0, 0, true);");
    }
    if matrix.frames.is_some() {
        add("m.draw_into(1); m.show_frame(1); m.swap_frames();");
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
