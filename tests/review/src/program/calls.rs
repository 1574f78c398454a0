//! The half of the program that runs. It prints every result, and the bus prints every transfer.

use regsmith::model::{BusKind, Chip, Matrix, Register};

use super::expressions::{self, raw_type, register_type};

pub fn main(chip: &Chip) -> String {
    let mut main = Vec::new();
    if chip.bus(BusKind::I2c).is_some() {
        main.push("show(chip::Address::ALL);".to_owned());
    }
    for bus in &chip.buses {
        let arguments = expressions::bus_arguments(chip, bus);
        let device = format!("chip::Device::{}({arguments})", bus.kind.key());
        main.push(format!("show({device}.with_transfer_limit(0).err());"));
        main.push(format!("run({device});"));
        main.push(format!("recover({device});"));
        let with_least_limit =
            format!("(1..).find_map(|it| {device}.with_transfer_limit(it).ok())");
        main.push(format!("recover({with_least_limit}.unwrap());"));
    }
    if !chip.keeps_delay() {
        main.extend(on_a_custom_bus(chip));
    }

    let mut run = Vec::new();
    for item in &chip.registers {
        run.extend(register(chip, item));
    }
    for command in &chip.commands {
        let getters = command.output.as_ref().map(getters).unwrap_or_default();
        run.push(format!("show({}.map(|r| {{ {getters} }}));", expressions::command(command)));
    }
    for buffer in &chip.buffers {
        let handle = expressions::buffer(buffer);
        if buffer.access.readable() {
            run.push(format!("show({handle}.read(&mut [0; {}]));", buffer.max_bytes));
        }
        if buffer.access.writable() {
            run.push(format!("show({handle}.write(&[1; {}]));", buffer.max_bytes));
        }
    }
    for group in &chip.groups {
        let handle = format!("device.{}()", group.name.device_method());
        if group.readable {
            run.push(format!("show({handle}.read().is_ok());"));
        }
        if group.writable {
            run.push(format!("show({handle}.write(|_| ()));"));
        }
    }
    for split in &chip.splits {
        let name = &split.name.snake;
        if split.readable {
            run.push(format!("show(device.read_{name}());"));
        }
        if split.writable {
            run.push(format!("show(device.write_{name}(Default::default()));"));
        }
    }
    if let Some(item) = &chip.matrix {
        run.extend(matrix(item));
    }
    format!(
        "fn main() {{\n{}\n}}\n\
         fn run<B: chip::Interface<Error: Debug>>(mut device: chip::Device<B>) {{\n{}\n}}\n",
        main.join("\n"),
        run.join("\n")
    )
}

/// Only what depends on the chip's own buses: the least limit, and where bursts are cut.
fn on_a_custom_bus(chip: &Chip) -> Vec<String> {
    let mut lines = vec![
        "let mut device: chip::Device<_> = From::from(chip::bus::Custom(Printer));".to_owned(),
    ];
    for register in chip.registers.iter().filter(|it| it.is_array && it.access.writable()) {
        let array = expressions::accessor(chip, register);
        let values = format!(
            "vec![<{} as Default>::default(); {}]",
            register_type(register),
            register.count()
        );
        lines.push(format!("show({array}.write_burst(0, &{values}));"));
    }
    lines.push("show(device.with_transfer_limit(0).err());".to_owned());
    lines
}

/// Statements that print all that can be known of the value `r`.
fn getters(register: &Register) -> String {
    let mut getters = format!("show(<{}>::from(r));", raw_type(register));
    for field in &register.fields {
        getters += &format!("show(r.{}());", field.name.method());
        if let Some(scale) = &field.scale {
            getters += &format!("show(r.{}());", scale.getter);
        }
    }
    getters
}

fn register(chip: &Chip, register: &Register) -> Vec<String> {
    let element = expressions::element(chip, register);
    let mut lines = Vec::new();
    let getters = getters(register);
    let mut setters = String::new();
    for field in &register.fields {
        if let Some(setter) = field.setter().filter(|_| field.access.is_flag()) {
            setters += &format!("r.{setter}();");
        }
    }
    let value = format!("<{} as Default>::default()", register_type(register));
    lines.push(format!("let r = {value}; {getters}"));

    lines.push("with_every_answer(&mut || {".to_owned());
    if register.access.readable() {
        lines.push(format!("show({element}.read().map(|r| {{ {getters} }}));"));
    }
    if register.modifiable() {
        lines.push(format!("show({element}.modify(|_| ()));"));
    }
    lines.push("});".to_owned());
    if register.access.writable() {
        lines.push(format!("show({element}.write(|r| {{ {setters} }}));"));
    }

    if register.is_array {
        let array = expressions::accessor(chip, register);
        lines.push(format!("let mut values = vec![{value}; {array}.count()];"));
        if register.access.readable() {
            lines.push(format!("show({array}.read_burst(0, &mut values));"));
        }
        if register.access.writable() {
            lines.push(format!("show({array}.write_burst(0, &values));"));
        }
    }
    let copies = chip.page_copies(register);
    if copies > 1 {
        lines.push(format!("show(device.{}({copies}).is_ok());", register.name.device_method()));
    }
    lines
}

fn matrix(matrix: &Matrix) -> Vec<String> {
    // Through the trait, which has every call and refuses those that the chip lacks.
    let calls = [
        "use chip::{LedMatrix, Picture};",
        "let mut m = chip::Matrix::new(device);",
        "show(m.init(&mut Printer));",
        "show((m.width(), m.height()));",
        "show(m.fill(<chip::Matrix<B> as Picture>::MAX_LEVEL));",
        "show(m.flush());",
        "show(LedMatrix::shutdown(&mut m));",
        "show(LedMatrix::wake(&mut m));",
        "show(LedMatrix::set_global_current(&mut m, 1));",
        "show(LedMatrix::fill_scaling(&mut m, 1));",
        "show(LedMatrix::detect(&mut m, chip::Fault::Open, &mut Printer).is_ok());",
        "show(m.restore(&mut Printer));",
    ];
    let mut lines: Vec<String> = calls.map(str::to_owned).into();
    for (name, _) in &matrix.settings {
        lines.push(format!("show(m.{}());", name.method()));
    }
    lines
}
