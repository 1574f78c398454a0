//! The Rust that turns the words of a call into a call of a generated crate.
//!
//! In it, `n` has the call's numbers, and `run` ends a call of either side.

use regsmith::Chip;
use regsmith::model::{Buffer, BusKind, ByteOrder, Command, Field, Group, Matrix, Register, Split};

use super::{SIDES, Side};
use crate::subject::Subject;

pub fn module_name(subject: &Subject, side: Side) -> String {
    format!("{}_{side:?}", library(subject)).to_lowercase()
}

fn library(subject: &Subject) -> String {
    subject.chip.crate_name().replace('-', "_")
}

pub fn program(subjects: &[Subject]) -> String {
    let harness = concat!(env!("CARGO_MANIFEST_DIR"), "/harness");
    let mut text = "#![allow(unused)]\n".to_owned();
    for module in ["remote", "values"] {
        text += &format!("#[path = {:?}]\nmod {module};\n", format!("{harness}/{module}.rs"));
    }
    let mut starts = String::new();
    for subject in subjects {
        for side in SIDES {
            text += &module(subject, side);
            let name = module_name(subject, side);
            starts += &format!("{name:?} => {name}::start(limit),\n");
        }
    }
    text + &format!(
        "fn main() {{ remote::serve(|name, limit| match name {{\n{starts}_ => panic!() }}) }}\n"
    )
}

fn module(subject: &Subject, side: Side) -> String {
    let name = module_name(subject, side);
    let library = library(subject);
    let (path, run) = match side {
        Side::Blocking => ("", "at_once"),
        Side::Async => ("::asynch", "poll_once"),
    };
    let device = constructor(subject);
    let holder = match &subject.chip.matrix {
        None => "device",
        Some(_) if subject.has_dot_scaling() => "side::Matrix::with_dot_scaling(device)",
        Some(_) => "side::Matrix::new(device)",
    };
    let arms = Arms::of(subject);
    format!(
        "mod {name} {{
use ::{library} as chip;
use ::{library}{path} as side;
use crate::remote::{{Driver, Remote, {run} as run}};
use crate::values::{{number, value}};

pub fn start(mut limit: usize) -> (Driver, usize) {{
if let Err(chip::Error::TransferLimit {{ least }}) = {device}.with_transfer_limit(limit) {{
limit = least;
}}
let device = {device}.with_transfer_limit(limit).unwrap();
let mut it = {holder};
let driver: Driver = Box::new(move |verb, name, n| {{
let index = |at: usize| n[at] as usize;
match (verb, name) {{
{arms}_ => panic!(\"there is no call {{verb}} {{name}}\"),
}}
Ok(Vec::new())
}});
(driver, limit)
}}
}}
"
    )
}

fn constructor(subject: &Subject) -> String {
    let delay = if subject.chip.keeps_delay() { ", Remote" } else { "" };
    match subject.bus().kind {
        BusKind::I2c => format!("side::Device::i2c(Remote, chip::Address::default(){delay})"),
        _ if subject.chips > 1 => format!("side::Device::spi_chain::<{}>(Remote)", subject.chips),
        _ => format!("side::Device::spi(Remote{delay})"),
    }
}

/// The arms of the `match` on verb and name.
struct Arms<'a> {
    subject: &'a Subject,
    chip: &'a Chip,
    /// The expression for the `Device`.
    device: &'static str,
    text: String,
}

impl<'a> Arms<'a> {
    fn of(subject: &'a Subject) -> String {
        let chip = &subject.chip;
        let device = if chip.matrix.is_some() { "it.device()" } else { "it" };
        let mut arms = Self { subject, chip, device, text: String::new() };
        for (id, register) in chip.registers.iter().enumerate() {
            if register.access.readable() {
                arms.reads(register);
            }
            if register.access.writable() && !subject.holds_dots(id) {
                arms.writes(register);
            }
        }
        chip.groups.iter().for_each(|group| arms.group(group));
        chip.splits.iter().for_each(|split| arms.split(split));
        chip.buffers.iter().for_each(|buffer| arms.buffer(buffer));
        chip.commands.iter().for_each(|command| arms.command(command));
        chip.matrix.iter().for_each(|matrix| arms.matrix(matrix));
        arms.text
    }

    fn arm(&mut self, verb: &str, name: &str, statements: &str) {
        self.text += &format!("({verb:?}, {name:?}) => {{ {statements}; }}\n");
    }

    /// The expressions for a register or array, and for one element of it.
    fn handles(&self, register: &Register) -> (String, String) {
        let copy = if self.chip.page_copies(register) > 1 { "(index(0))?" } else { "()" };
        let whole = format!("{}.{}{copy}", self.device, register.name.device_method());
        let element =
            if register.is_array { format!("{whole}.at(index(1))?") } else { whole.clone() };
        (whole, element)
    }

    fn reads(&mut self, register: &Register) {
        let name = &register.name.snake;
        let (whole, element) = self.handles(register);
        let numbers =
            format!("return Ok(read.into_iter().map(|r| {}).collect())", number(register, "r"));
        if self.subject.chips > 1 {
            return self.arm(
                "read",
                name,
                &format!("let read = run({element}.read_each())?; {numbers}"),
            );
        }
        self.arm("read", name, &format!("let read = [run({element}.read())?]; {numbers}"));
        if register.is_array {
            let room = format!("let mut read = vec![{}; index(2)]", value(register, "0"));
            let read = format!("run({whole}.read_burst(index(1), &mut read))?");
            self.arm("read_burst", name, &format!("{room}; {read}; {numbers}"));
        }
    }

    fn writes(&mut self, register: &Register) {
        let name = &register.name.snake;
        let (whole, element) = self.handles(register);
        self.arm(
            "write",
            name,
            &format!("run({element}.write_value({}))?", value(register, "n[2]")),
        );
        if register.is_array {
            let values =
                format!("n[2..].iter().map(|&n| {}).collect::<Vec<_>>()", value(register, "n"));
            self.arm(
                "write_burst",
                name,
                &format!("run({whole}.write_burst(index(1), &{values}))?"),
            );
        }
        if !register.modifiable() {
            return;
        }
        // One closure serves all fields, so that `modify` is compiled once.
        let mut names = Vec::new();
        let mut changes = String::new();
        for field in &register.fields {
            let Some(setter) = field.setter() else { continue };
            let argument =
                if field.access.is_flag() { String::new() } else { code(register, field, "n[2]") };
            names.push(format!("\"{name}.{}\"", field.name.snake));
            changes += &format!("{} => {{ r.{setter}({argument}); }} ", names.last().unwrap());
        }
        let modify = format!("run({element}.modify(|r| match name {{ {changes}_ => panic!() }}))?");
        self.text += &format!("(\"modify\", {}) => {{ {modify}; }}\n", names.join(" | "));
    }

    /// No group of these tests has an array.
    fn group(&mut self, group: &Group) {
        let handle = format!("{}.{}()", self.device, group.name.device_method());
        let mut members = Vec::new();
        let mut numbers = Vec::new();
        for (index, &id) in group.registers.iter().enumerate() {
            let register = &self.chip.registers[id];
            let member = register.name.method();
            members.push(format!("{member}: {}", value(register, &format!("n[{index}]"))));
            numbers.push(number(register, &format!("read.{member}")));
        }
        if group.readable {
            let read = format!(
                "let read = run({handle}.read())?; return Ok(vec![{}])",
                numbers.join(", ")
            );
            self.arm("read_group", &group.name.snake, &read);
        }
        if group.writable {
            let values =
                format!("chip::groups::{} {{ {} }}", group.name.type_name(), members.join(", "));
            self.arm(
                "write_group",
                &group.name.snake,
                &format!("run({handle}.write_value({values}))?"),
            );
        }
    }

    fn split(&mut self, split: &Split) {
        let (device, name, width) = (self.device, &split.name.snake, split.width);
        let mut number = "n[0] as _".to_owned();
        if !(width.is_power_of_two() && width >= 8) {
            number = format!("chip::arbitrary_int::u{width}::new({number})");
        }
        if split.readable {
            self.arm(
                "read_split",
                name,
                &format!("return Ok(vec![run({device}.read_{name}())?.into()])"),
            );
        }
        if split.writable {
            self.arm("write_split", name, &format!("run({device}.write_{name}({number}))?"));
        }
    }

    fn buffer(&mut self, buffer: &Buffer) {
        let name = &buffer.name.snake;
        let handle = format!("{}.{}()", self.device, buffer.name.device_method());
        let read = format!("let mut read = vec![0; index(0)]; run({handle}.read(&mut read))?");
        self.arm(
            "read_buffer",
            name,
            &format!("{read}; return Ok(read.into_iter().map(u64::from).collect())"),
        );
        let bytes = "n.iter().map(|&n| n as u8).collect::<Vec<_>>()";
        self.arm("write_buffer", name, &format!("run({handle}.write(&{bytes}))?"));
    }

    fn command(&mut self, command: &Command) {
        let mut arguments = Vec::new();
        arguments
            .extend(command.input.as_ref().map(|it| format!("|r| *r = {}", value(it, "n[0]"))));
        arguments.extend((command.wait_us > 0).then(|| "&mut Remote".to_owned()));
        let method = command.name.device_method();
        let mut call = format!("run({}.{method}({}))?", self.device, arguments.join(", "));
        if let Some(output) = &command.output {
            call = format!("return Ok(vec![{}])", number(output, &call));
        }
        self.arm("command", &command.name.snake, &call);
    }

    fn matrix(&mut self, matrix: &Matrix) {
        let has_frames = matrix.frames.is_some();
        let step = "run(it.flush_step(index(0)))? == chip::Progress::Done";
        let dots = "run(it.detect(chip::Fault::Open, &mut Remote))?.into_iter()";
        for (is_there, name, statements) in [
            (true, "init", "run(it.init(&mut Remote))?"),
            (true, "restore", "run(it.restore(&mut Remote))?"),
            (true, "set", "it.set(index(0), index(1), n[2] as _)?"),
            (true, "flush", "run(it.flush())?"),
            (true, "flush_step", &format!("return Ok(vec![u64::from({step})])")),
            (matrix.shutdown.is_some(), "shutdown", "run(it.shutdown())?"),
            (matrix.shutdown.is_some(), "wake", "run(it.wake())?"),
            (
                !matrix.global_current.is_empty(),
                "set_global_current",
                "run(it.set_global_current(n[0] as u8))?",
            ),
            (matrix.scaling.is_some(), "fill_scaling", "run(it.fill_scaling(n[0] as u8))?"),
            (
                self.subject.has_dot_scaling(),
                "set_scaling",
                "run(it.set_scaling(index(0), index(1), n[2] as u8))?",
            ),
            (
                matrix.enables.is_some(),
                "set_enabled",
                "run(it.set_enabled(index(0), index(1), n[2] == 1))?",
            ),
            (has_frames, "draw_into", "it.draw_into(index(0))?"),
            (has_frames, "show_frame", "run(it.show_frame(index(0)))?"),
            (has_frames, "swap_frames", "run(it.swap_frames())?"),
            (
                matrix.detection.is_some(),
                "detect_open",
                &format!("return Ok({dots}.flat_map(|(x, y)| [x as u64, y as u64]).collect())"),
            ),
        ] {
            if is_there {
                self.arm("matrix", name, statements);
            }
        }
        for (name, id) in &matrix.settings {
            let code = code(&self.chip.registers[id.register], self.chip.field(*id), "n[0]");
            self.arm("setting", &name.snake, &format!("run(it.set_{}({code}))?", name.snake));
        }
    }
}

/// The expression for the value of `register` whose bits are `number`.
fn value(register: &Register, number: &str) -> String {
    let is_big = register.byte_order == ByteOrder::Big;
    format!("value::<chip::registers::{}, _>({number}, {is_big})", register.name.type_name())
}

fn number(register: &Register, value: &str) -> String {
    format!("number({value}, {})", register.byte_order == ByteOrder::Big)
}

/// The expression for a code in the field's own type, which the getter supplies.
fn code(register: &Register, field: &Field, number: &str) -> String {
    format!("{}.{}()", value(register, &format!("{number} << {}", field.lsb)), field.name.method())
}
