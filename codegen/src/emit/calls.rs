//! How the generated crate is used, for its manuals.

use crate::model::{Bus, BusKind, Chip, Command, Field, FieldAccess, FieldKind, Register, Split};

/// The Rust type of one copy of a field.
pub fn field_type(chip: &Chip, field: &Field) -> String {
    match field.kind {
        FieldKind::Bool => "bool".to_owned(),
        FieldKind::Unsigned => format!("u{}", field.width),
        FieldKind::Signed => format!("i{}", field.width),
        FieldKind::Enum(id) => chip.enums[id].name.type_name(),
        FieldKind::Bytes => format!("[u8; {}]", field.width / 8),
    }
}

/// The way to one element, given what to write for the copy of its page and for its index.
pub fn handle(chip: &Chip, register: &Register, [copy, index]: [&str; 2]) -> String {
    let name = register.name.device_method();
    let page = if chip.page_copies(register) > 1 { format!("({copy})?") } else { "()".to_owned() };
    let element = if register.is_array { format!(".at({index})?") } else { String::new() };
    format!("device.{name}{page}{element}")
}

/// Each call that the register allows.
pub fn register_calls(chip: &Chip, register: &Register) -> Vec<String> {
    let handle = handle(chip, register, ["page", "i"]);
    let calls = [
        (register.access.readable(), "read()"),
        (register.access.writable(), "write(|r| ...)"),
        (register.modifiable(), "modify(|r| ...)"),
    ];
    let array = handle.trim_end_matches(".at(i)?");
    let bursts = [
        (register.access.readable() && register.is_array, "read_burst(i, &mut values)"),
        (register.access.writable() && register.is_array, "write_burst(i, &values)"),
    ];
    let calls = calls
        .map(|call| (handle.as_str(), call))
        .into_iter()
        .chain(bursts.map(|call| (array, call)));
    calls
        .filter(|(_, (allowed, _))| *allowed)
        .map(|(handle, (_, call))| format!("{handle}.{call}"))
        .collect()
}

/// The getter and the setter of a field, on a register value `r`.
pub fn field_calls(chip: &Chip, field: &Field) -> Vec<String> {
    let one = field_type(chip, field);
    let value = match field.repeat {
        _ if field.access == FieldAccess::ClearedByOne => String::new(),
        Some(repeat) => format!("[{one}; {}]", repeat.count),
        None => one,
    };
    let setter = field.setter().map(|setter| format!("r.{setter}({value})"));
    [format!("r.{}()", field.name.method())].into_iter().chain(setter).collect()
}

pub fn split_calls(split: &Split) -> Vec<String> {
    let (name, sign) = (&split.name.snake, if split.signed { 'i' } else { 'u' });
    let read = split.readable.then(|| format!("device.read_{name}()"));
    let write = split.writable.then(|| format!("device.write_{name}({sign}{})", split.width));
    read.into_iter().chain(write).collect()
}

/// The ways to make a `Device` on a bus.
pub fn constructors(bus: &Bus) -> Vec<String> {
    let parts = match bus.kind {
        BusKind::I2c => "i2c, address",
        BusKind::Spi => "spi",
        BusKind::Vsb => "spi, latch, delay",
    };
    let key = bus.kind.key();
    let chain = bus.chain.then(|| format!("Device::{key}_chain::<N>({parts}, framing)"));
    [format!("Device::{key}({parts})")].into_iter().chain(chain).collect()
}

pub fn command_call(command: &Command) -> String {
    let delay = if command.wait_us > 0 { "&mut delay" } else { "" };
    format!("device.{}({delay})", command.name.device_method())
}

/// A program that compiles against the crate.
pub fn example(chip: &Chip) -> String {
    let library = chip.crate_name.replace('-', "_");
    let bus = &chip.buses[0];
    let (mut traits, mut names) = (Vec::new(), vec!["Device", "Error"]);
    let (generics, mut parameters, error, constructor) = match bus.kind {
        BusKind::I2c => {
            traits.push("i2c::I2c");
            names.insert(0, "Address");
            let address = bus.addresses(&chip.enums)[0].0;
            (
                "B: I2c",
                "i2c: B".to_owned(),
                "B::Error",
                format!("i2c(i2c, Address::new({address:#04X})?)"),
            )
        }
        BusKind::Spi => {
            traits.push("spi::SpiDevice");
            ("B: SpiDevice", "spi: B".to_owned(), "B::Error", "spi(spi)".to_owned())
        }
        BusKind::Vsb => {
            traits.extend(["delay::DelayNs", "digital::OutputPin", "spi::SpiBus"]);
            names.push("bus::VsbError");
            let parameters = "spi: B, latch: L, timer: impl DelayNs".to_owned();
            (
                "B: SpiBus, L: OutputPin",
                parameters,
                "VsbError<B::Error, L::Error>",
                "vsb(spi, latch, timer)".to_owned(),
            )
        }
    };
    let body = if let Some(matrix) = &chip.matrix {
        traits.insert(0, "delay::DelayNs");
        traits.dedup();
        names.push("Matrix");
        parameters += ", mut delay: impl DelayNs";
        let level = match matrix.levels.depth {
            1 => "true".to_owned(),
            depth => super::text::hex(1_u32 << (depth - 1), depth),
        };
        format!(
            "let mut matrix = Matrix::new(Device::{constructor});\n    \
             matrix.init(&mut delay)?;\n    matrix.set(0, 0, {level})?;\n    matrix.flush()"
        )
    } else {
        let usable = chip.registers.iter().find(|register| !register.read_clears);
        match usable
            .map(|register| (handle(chip, register, ["0", "0"]), register.access.readable()))
        {
            Some((handle, true)) => format!(
                "let mut device = Device::{constructor};\n    let _value = {handle}.read()?;\n    Ok(())"
            ),
            Some((handle, false)) => {
                format!("let mut device = Device::{constructor};\n    {handle}.write(|_| {{}})")
            }
            None => format!("let _device = Device::{constructor};\n    Ok(())"),
        }
    };
    let traits = match &traits[..] {
        [one] => (*one).to_owned(),
        many => format!("{{{}}}", many.join(", ")),
    };
    format!(
        "use {library}::embedded_hal::{traits};\nuse {library}::{{{}}};\n\n\
         fn run<{generics}>({parameters}) -> Result<(), Error<{error}>> {{\n    {body}\n}}",
        names.join(", ")
    )
}
