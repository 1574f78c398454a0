//! A program that uses all of a crate's API, with every type spelt out.

use regsmith::model::{BusKind, Chip, Field, FieldAccess, FieldKind, Matrix, Register};

pub fn using(chip: &Chip) -> String {
    let mut body = Vec::new();
    for bus in &chip.buses {
        let (name, arguments) = (
            bus.kind.key(),
            match bus.kind {
                BusKind::I2c => "any::<I>(), Address::default()",
                BusKind::Spi => "any::<S>()",
                BusKind::Vsb => "any::<V>(), any::<L>(), any::<D>()",
            },
        );
        body.push(format!("Device::{name}({arguments});"));
        body.extend(bus.chain.then(|| format!("Device::{name}_chain::<2>({arguments}, any());")));
        let straps = bus.straps.iter().map(|strap| {
            let values = chip.enums[strap.values].name.type_name();
            format!("{}: any::<values::{values}>(),", strap.name.method())
        });
        let straps: String = straps.collect();
        body.extend(
            (!straps.is_empty()).then(|| format!("Address::from_straps(Straps {{ {straps} }});")),
        );
    }
    for item in &chip.registers {
        body.extend(register(chip, item));
    }
    for item in &chip.enums {
        let name = format!("values::{}", item.name.type_name());
        let arms =
            item.values.iter().map(|value| format!("{name}::{} => (),", value.name.type_name()));
        let rest = if item.is_exhaustive() { "" } else { "_ => ()" };
        body.push(format!("match any::<{name}>() {{ {} {rest} }}", arms.collect::<String>()));
    }
    for command in &chip.commands {
        let delay = if command.wait_us > 0 { "delay" } else { "" };
        body.push(format!("device.{}({delay});", command.name.device_method()));
    }
    for split in &chip.splits {
        let (name, number) = (&split.name.snake, integer(split.signed, split.width));
        body.extend(
            split.readable.then(|| format!("let _: Result<{number}, _> = device.read_{name}();")),
        );
        body.extend(split.writable.then(|| format!("device.write_{name}(any::<{number}>());")));
    }
    body.extend(chip.matrix.iter().flat_map(|item| matrix(chip, item)));
    // The struct hides the trait, whose default methods would stand in for those that `Matrix` loses.
    format!(
        "#![allow(warnings)]\nuse {}::{{embedded_hal as hal, *}};\nstruct LedMatrix;\n\
         fn any<T>() -> T {{ loop {{}} }}\nfn main() {{}}\n\
         fn run<B: Interface, I: hal::i2c::I2c, S: hal::spi::SpiDevice, V: hal::spi::SpiBus,\n\
         L: hal::digital::OutputPin, D: hal::delay::DelayNs>(mut device: Device<B>, delay: &mut D) {{\n{}\n}}\n",
        chip.crate_name.replace('-', "_"),
        body.join("\n")
    )
}

fn integer(signed: bool, width: u32) -> String {
    let module = if width >= 8 && width.is_power_of_two() { "" } else { "arbitrary_int::" };
    format!("{module}{}{width}", if signed { 'i' } else { 'u' })
}

/// What the getter gives, and what the setter takes.
fn types(chip: &Chip, field: &Field) -> [String; 2] {
    let value = match field.kind {
        FieldKind::Bool => "bool".to_owned(),
        FieldKind::Enum(id) => format!("values::{}", chip.enums[id].name.type_name()),
        FieldKind::Bytes => format!("[u8; {}]", field.width / 8),
        kind => integer(kind == FieldKind::Signed, field.width),
    };
    let read = match chip.values_of(field).filter(|values| !values.is_exhaustive()) {
        Some(_) => format!("Result<{value}, u{}>", field.width.max(8).next_power_of_two()),
        None => value.clone(),
    };
    [read, value].map(|one| field.repeat.map_or(one.clone(), |r| format!("[{one}; {}]", r.count)))
}

fn register(chip: &Chip, register: &Register) -> Vec<String> {
    let name = register.name.type_name();
    let page = if chip.page_copies(register) > 1 { "(0).unwrap()" } else { "()" };
    let element = if register.is_array { ".at(0).unwrap()" } else { "" };
    let calls = [
        (register.access.readable(), "read()"),
        (register.access.writable(), "write(|_| ())"),
        (register.modifiable(), "modify(|_| ())"),
    ];
    let calls = calls.iter().filter(|(allowed, _)| *allowed);
    let method = register.name.device_method();
    let mut lines: Vec<_> =
        calls.map(|(_, call)| format!("device.{method}{page}{element}.{call};")).collect();

    lines.push(format!("let mut r = registers::{name}::default();"));
    let raw = match regsmith::plan::is_wide(register) {
        true => format!("[u8; {}]", register.size),
        false => format!("u{}", regsmith::plan::storage(register.width())),
    };
    lines.push(format!("let raw: {raw} = r.into();"));
    let converts = regsmith::plan::takes_any_bits(chip, register);
    lines.extend(converts.then(|| "r = raw.into();".to_owned()));
    for field in &register.fields {
        let [read, value] = types(chip, field);
        lines.push(format!("let _: {read} = r.{}();", field.name.method()));
        lines.extend(field.setter().map(|setter| match field.access {
            FieldAccess::ClearedByOne => format!("r.{setter}();"),
            _ => format!("r.{setter}(any::<{value}>());"),
        }));
    }
    lines
}

fn matrix(chip: &Chip, matrix: &Matrix) -> Vec<String> {
    let level = match matrix.levels.depth {
        1 => "bool",
        2..=8 => "u8",
        _ => "u16",
    };
    let (current, scaling) = (!matrix.global_current.is_empty(), matrix.scaling.is_some());
    let shares = ", 0".repeat(usize::from(current) + usize::from(scaling));
    let calls = [
        (
            true,
            format!(
                "let mut m = Matrix::new(device); m.init(delay); m.set(0, 0, any::<{level}>());"
            ),
        ),
        (matrix.shutdown.is_some(), "m.shutdown(); m.wake();".to_owned()),
        (current, "m.set_global_current(m.global_current());".to_owned()),
        (scaling, "m.fill_scaling(0); any::<Matrix<B, DotScaling>>();".to_owned()),
        (!scaling && chip.chains(), "any::<Matrix<B, 2>>();".to_owned()),
        (matrix.detection.is_some(), "m.detect(Fault::Open, delay);".to_owned()),
        (matrix.iset_millivolts.is_some(), format!("peak_current_microamps(1{shares});")),
    ];
    let settings = matrix.settings.iter().map(|(name, field)| {
        let [read, value] = types(chip, chip.field(*field));
        format!("let _: {read} = m.{}(); m.set_{}(any::<{value}>());", name.method(), name.snake)
    });
    calls.into_iter().filter(|call| call.0).map(|call| call.1).chain(settings).collect()
}
