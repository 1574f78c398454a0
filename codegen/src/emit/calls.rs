//! How the generated crate is used, for its manuals.

use crate::model::{Bus, BusKind, Chip, Command, Field, FieldAccess, Matrix, Register, Split};
use crate::wording::text::hex;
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
fn element(chip: &Chip, register: &Register, page: &str, index: &str) -> String {
    let accessor = accessor(chip, register, page);
    if register.is_array { format!("{accessor}.at({index})?") } else { accessor }
}

/// Each call that the register allows.
pub fn register_calls(chip: &Chip, register: &Register) -> Vec<String> {
    let array = accessor(chip, register, "page");
    let element = element(chip, register, "page", "i");
    let mut calls = Vec::new();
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
    if let Some(setter) = field.setter() {
        if field.access == FieldAccess::ClearedByOne {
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
    if split.writable {
        calls.push(format!("device.write_{name}({})", types::integer(split.signed, split.width)));
    }
    calls
}

/// The ways to make a `Device` on a bus.
pub fn constructors(bus: &Bus) -> Vec<String> {
    let arguments = match bus.kind {
        BusKind::I2c => "i2c, address",
        BusKind::Spi => "spi",
        BusKind::Vsb => "spi, latch, delay",
    };
    let name = bus.kind.key();
    let mut calls = vec![format!("Device::{name}({arguments})")];
    if bus.chain {
        calls.push(format!("Device::{name}_chain::<N>({arguments}, framing)"));
    }
    calls
}

pub fn command_call(command: &Command) -> String {
    let delay = if command.wait_us > 0 { "&mut delay" } else { "" };
    format!("device.{}({delay})", command.name.device_method())
}

/// The parts of the example that depend on the bus.
struct Setup {
    /// From embedded-hal.
    traits: Vec<&'static str>,
    /// From the chip's crate.
    imports: Vec<&'static str>,
    generics: &'static str,
    parameters: String,
    bus_error: &'static str,
    device: String,
}

impl Setup {
    fn on(chip: &Chip, bus: &Bus) -> Self {
        match bus.kind {
            BusKind::I2c => {
                let (address, _) = bus.addresses(&chip.enums)[0];
                Self {
                    traits: vec!["i2c::I2c"],
                    imports: vec!["Address", "Device", "Error"],
                    generics: "B: I2c",
                    parameters: "i2c: B".to_owned(),
                    bus_error: "B::Error",
                    device: format!("Device::i2c(i2c, Address::new({})?)", hex(address, 8)),
                }
            }
            BusKind::Spi => Self {
                traits: vec!["spi::SpiDevice"],
                imports: vec!["Device", "Error"],
                generics: "B: SpiDevice",
                parameters: "spi: B".to_owned(),
                bus_error: "B::Error",
                device: "Device::spi(spi)".to_owned(),
            },
            BusKind::Vsb => Self {
                traits: vec!["delay::DelayNs", "digital::OutputPin", "spi::SpiBus"],
                imports: vec!["Device", "Error", "bus::VsbError"],
                generics: "B: SpiBus, L: OutputPin",
                parameters: "spi: B, latch: L, timer: impl DelayNs".to_owned(),
                bus_error: "VsbError<B::Error, L::Error>",
                device: "Device::vsb(spi, latch, timer)".to_owned(),
            },
        }
    }
}

/// A program that compiles against the crate.
pub fn example(chip: &Chip) -> String {
    let mut setup = Setup::on(chip, &chip.buses[0]);
    let body = match &chip.matrix {
        Some(matrix) => {
            setup.traits.insert(0, "delay::DelayNs");
            setup.traits.dedup();
            setup.imports.push("Matrix");
            setup.parameters += ", mut delay: impl DelayNs";
            light_a_dot(matrix, &setup.device)
        }
        None => use_a_register(chip, &setup.device),
    };

    let Setup { traits, imports, generics, parameters, bus_error, device: _ } = setup;
    let library = chip.crate_name.replace('-', "_");
    let traits = match &traits[..] {
        [only] => (*only).to_owned(),
        several => format!("{{{}}}", several.join(", ")),
    };
    let lines = [
        format!("use {library}::embedded_hal::{traits};"),
        format!("use {library}::{{{}}};", imports.join(", ")),
        String::new(),
        format!("fn run<{generics}>({parameters}) -> Result<(), Error<{bus_error}>> {{"),
        format!("    {}", body.join("\n    ")),
        "}".to_owned(),
    ];
    lines.join("\n")
}

fn light_a_dot(matrix: &Matrix, device: &str) -> Vec<String> {
    let half_level = match matrix.levels.depth {
        1 => "true".to_owned(),
        depth => hex(1_u32 << (depth - 1), depth),
    };
    vec![
        format!("let mut matrix = Matrix::new({device});"),
        "matrix.init(&mut delay)?;".to_owned(),
        format!("matrix.set(0, 0, {half_level})?;"),
        "matrix.flush()".to_owned(),
    ]
}

fn use_a_register(chip: &Chip, device: &str) -> Vec<String> {
    let Some(register) = chip.registers.iter().find(|register| !register.read_clears) else {
        return vec![format!("let _device = {device};"), "Ok(())".to_owned()];
    };
    let element = element(chip, register, "0", "0");
    let mut lines = vec![format!("let mut device = {device};")];
    if register.access.readable() {
        lines.push(format!("let _value = {element}.read()?;"));
        lines.push("Ok(())".to_owned());
    } else {
        lines.push(format!("{element}.write(|_| {{}})"));
    }
    lines
}
