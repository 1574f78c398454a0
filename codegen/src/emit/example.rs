//! The short program at the top of a chip's manuals and of its crate's documentation.

use super::calls;
use crate::model::{Bus, BusKind, Chip, FieldAccess, Matrix, Register};
use crate::wording::text::hex;
use crate::wording::types;

/// The parts of the example that depend on the bus.
struct Setup {
    /// From embedded-hal.
    traits: Vec<&'static str>,
    /// From the chip's crate.
    imports: Vec<&'static str>,
    generics: &'static str,
    parameters: String,
    bus_error: &'static str,
    /// Those of the constructor.
    arguments: String,
}

impl Setup {
    fn on(chip: &Chip, bus: &Bus) -> Self {
        let mut setup = Self::plain(chip, bus);
        if bus.kind != BusKind::I2c && !bus.straps.is_empty() {
            setup.imports.extend([types::straps(bus), "values"]);
            setup.arguments += &format!(", {}", first_wiring(chip, bus));
        }
        if chip.keeps_delay() && bus.kind != BusKind::Vsb {
            setup.add_delay("timer");
            setup.arguments += ", timer";
        }
        setup
    }

    fn plain(chip: &Chip, bus: &Bus) -> Self {
        match bus.kind {
            BusKind::I2c => {
                let (address, _) = bus.addresses(&chip.enums)[0];
                Self {
                    traits: vec!["i2c::I2c"],
                    imports: vec!["Address", "Device", "Error"],
                    generics: "B: I2c",
                    parameters: "i2c: B".to_owned(),
                    bus_error: "B::Error",
                    arguments: format!("i2c, Address::new({})?", hex(address, 8)),
                }
            }
            BusKind::Spi => Self {
                traits: vec!["spi::SpiDevice"],
                imports: vec!["Device", "Error"],
                generics: "B: SpiDevice",
                parameters: "spi: B".to_owned(),
                bus_error: "B::Error",
                arguments: "spi".to_owned(),
            },
            BusKind::Vsb => Self {
                traits: vec!["delay::DelayNs", "digital::OutputPin", "spi::SpiBus"],
                imports: vec!["Device", "Error", "bus::VsbError"],
                generics: "B: SpiBus, L: OutputPin",
                parameters: "spi: B, latch: L, timer: impl DelayNs".to_owned(),
                bus_error: "VsbError<B::Error, L::Error>",
                arguments: "spi, latch, timer".to_owned(),
            },
        }
    }

    fn add_delay(&mut self, parameter: &str) {
        self.traits.insert(0, "delay::DelayNs");
        self.traits.dedup();
        self.parameters += &format!(", {parameter}: impl DelayNs");
    }
}

/// The straps of a bus, each with its first value.
fn first_wiring(chip: &Chip, bus: &Bus) -> String {
    let mut members = Vec::new();
    for strap in &bus.straps {
        let item = &chip.enums[strap.values];
        let value = format!("{}::{}", item.name.type_name(), item.values[0].name.type_name());
        members.push(format!("{}: values::{value}", strap.name.method()));
    }
    format!("{} {{ {} }}", types::straps(bus), members.join(", "))
}

/// The crate's name in a `use`.
pub fn library(chip: &Chip) -> String {
    chip.crate_name.replace('-', "_")
}

/// A program that compiles against the crate.
pub fn program(chip: &Chip) -> String {
    let bus = &chip.buses[0];
    let mut setup = Setup::on(chip, bus);
    let device = format!("Device::{}({})", bus.kind.key(), setup.arguments);
    let mut body = vec![format!("let mut device = {device};")];
    let register = chip.registers.iter().find(|register| is_plain(register));
    let command = chip.commands.iter().find(|command| command.output.is_some());
    if let Some(matrix) = &chip.matrix {
        setup.add_delay("mut delay");
        setup.imports.push("Matrix");
        body = light_a_dot(matrix, &device);
    } else if let Some(register) = register {
        let element = calls::element(chip, register, "0", "0");
        if register.access.readable() {
            body.push(format!("let _value = {element}.read()?;"));
            body.push("Ok(())".to_owned());
        } else {
            body.push(format!("{element}.write(|_| {{}})"));
        }
    } else if let Some(command) = command {
        if command.wait_us > 0 {
            setup.add_delay("mut delay");
        }
        body.push(format!("let _output = {}?;", calls::command_call(command, "|_| {}")));
        body.push("Ok(())".to_owned());
    } else {
        body = vec![format!("let _device = {device};"), "Ok(())".to_owned()];
    }

    let Setup { traits, imports, generics, parameters, bus_error, arguments: _ } = setup;
    let library = library(chip);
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

/// Whether one element can be used at any time, and with no side effect.
fn is_plain(register: &Register) -> bool {
    let clears = register.fields.iter().any(|field| field.access == FieldAccess::ClearedByRead);
    !register.read_clears && !clears && register.when.is_none() && !calls::goes_whole(register)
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
