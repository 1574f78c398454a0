//! How the generated crate is used, for its manuals.

use crate::model::{Buffer, Bus, BusKind, Chip, Command, Field, Group, Header, Register, Split};
use crate::wording::types;

/// The way to a register or an array. `page` is the argument that a repeated page needs.
fn accessor(chip: &Chip, register: &Register, page: &str) -> String {
    let name = register.name.device_method();
    if chip.page_copies(register) > 1 {
        format!("device.{name}({page})?")
    } else {
        format!("device.{name}()")
    }
}

/// The way to a register, or to the element of an array at `index`.
pub fn element(chip: &Chip, register: &Register, page: &str, index: &str) -> String {
    let accessor = accessor(chip, register, page);
    if register.is_array { format!("{accessor}.at({index})?") } else { accessor }
}

/// Whether it is an array of which a transfer cannot carry just a part.
pub fn goes_whole(register: &Register) -> bool {
    register.header == Header::None && register.count() > 1
}

/// Each call that the register allows.
pub fn register_calls(chip: &Chip, register: &Register) -> Vec<String> {
    let array = accessor(chip, register, "page");
    let element = element(chip, register, "page", "i");
    let mut calls = Vec::new();
    if goes_whole(register) {
        if register.access.readable() {
            calls.push(format!("{array}.read_burst(0, &mut all_values)"));
        }
        if register.access.writable() {
            calls.push(format!("{array}.write_burst(0, &all_values)"));
        }
        return calls;
    }
    if register.access.readable() {
        calls.push(format!("{element}.read()"));
    }
    if register.access.writable() {
        calls.push(format!("{element}.write(|r| ...)"));
    }
    if register.modifiable() {
        calls.push(format!("{element}.modify(|r| ...)"));
    }
    if register.is_array && register.access.readable() {
        calls.push(format!("{array}.read_burst(i, &mut values)"));
    }
    if register.is_array && register.access.writable() {
        calls.push(format!("{array}.write_burst(i, &values)"));
    }
    calls
}

/// The getter and the setter of a field, on a register value `r`.
pub fn field_calls(chip: &Chip, field: &Field) -> Vec<String> {
    let mut calls = vec![format!("r.{}()", field.name.method())];
    if let Some(scale) = &field.scale {
        calls.push(format!("r.{}()", scale.getter));
    }
    if let Some(setter) = field.setter() {
        if field.access.is_flag() {
            calls.push(format!("r.{setter}()"));
        } else {
            calls.push(format!("r.{setter}({})", types::field(chip, field)));
        }
    }
    calls
}

pub fn split_calls(split: &Split) -> Vec<String> {
    let name = &split.name.snake;
    let mut calls = Vec::new();
    if split.readable {
        calls.push(format!("device.read_{name}()"));
    }
    if let Some(scale) = &split.scale {
        calls.push(format!("device.{}()", scale.getter));
    }
    if split.writable {
        calls.push(format!("device.write_{name}({})", types::integer(split.signed, split.width)));
    }
    calls
}

/// The ways to make a `Device` on a bus.
pub fn constructors(chip: &Chip, bus: &Bus) -> Vec<String> {
    let mut arguments = match bus.kind {
        BusKind::I2c => vec!["i2c", "address"],
        BusKind::Spi => vec!["spi"],
        BusKind::Vsb => vec!["spi", "latch", "delay"],
    };
    let straps = format!("{} {{ .. }}", types::straps(bus));
    if bus.kind != BusKind::I2c && !bus.straps.is_empty() {
        arguments.push(&straps);
    }
    let kept_delay = if chip.keeps_delay() && bus.kind != BusKind::Vsb { ", delay" } else { "" };
    let arguments = arguments.join(", ");
    let name = bus.kind.key();
    let mut calls = vec![format!("Device::{name}({arguments}{kept_delay})")];
    if bus.chain {
        let framing = if bus.chain_framing.is_some() { "" } else { ", framing" };
        calls.push(format!("Device::{name}_chain::<N>({arguments}{framing})"));
    }
    calls
}

/// What stands for the closure that sets the input of a command.
pub const ANY_INPUT: &str = "|r| ...";

/// `input` is the closure, for a command that takes one.
pub fn command_call(command: &Command, input: &str) -> String {
    let mut arguments = Vec::new();
    if command.input.is_some() {
        arguments.push(input);
    }
    if command.wait_us > 0 {
        arguments.push("&mut delay");
    }
    format!("device.{}({})", command.name.device_method(), arguments.join(", "))
}

pub fn buffer_calls(buffer: &Buffer) -> Vec<String> {
    let index = if buffer.count.is_some() { "(i)?" } else { "()" };
    let handle = format!("device.{}{index}", buffer.name.device_method());
    let mut calls = Vec::new();
    if buffer.access.readable() {
        calls.push(format!("{handle}.read(&mut bytes)"));
    }
    if buffer.access.writable() {
        calls.push(format!("{handle}.write(&bytes)"));
    }
    calls
}

pub fn group_calls(group: &Group) -> Vec<String> {
    let handle = format!("device.{}()", group.name.device_method());
    let mut calls = Vec::new();
    if group.readable {
        calls.push(format!("{handle}.read()"));
    }
    if group.writable {
        calls.push(format!("{handle}.write(|g| ...)"));
    }
    if group.modifiable {
        calls.push(format!("{handle}.modify(|g| ...)"));
    }
    calls
}
