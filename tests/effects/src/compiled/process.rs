//! The test's end of the talk with the sample's program. `harness/remote.rs` describes it.

use std::io::{BufRead, BufReader, Write};
use std::path::Path;
use std::process::{Child, ChildStdout, Command, Stdio};

use super::{Side, glue};
use crate::call::{Call, Element, Failure, MatrixCall, Outcome};
use crate::driver::{Driver, Interruption, Part, SharedBus};
use crate::subject::Subject;

pub struct Compiled {
    name: String,
    process: Child,
    output: BufReader<ChildStdout>,
    bus: Option<SharedBus>,
}

impl Compiled {
    pub fn new(program: &Path, subject: &Subject, side: Side) -> Self {
        let mut process =
            Command::new(program).stdin(Stdio::piped()).stdout(Stdio::piped()).spawn().unwrap();
        let output = BufReader::new(process.stdout.take().unwrap());
        Self { name: glue::module_name(subject, side), process, output, bus: None }
    }

    fn say(&mut self, start: &str, numbers: impl IntoIterator<Item = u64>) {
        let numbers: String = numbers.into_iter().map(|number| format!(" {number}")).collect();
        let line = format!("{start}{numbers}\n");
        self.process.stdin.as_mut().unwrap().write_all(line.as_bytes()).unwrap();
    }

    /// The first word of the next line, and the rest. Both are empty if the program has ended.
    fn hear(&mut self) -> (String, String) {
        let mut line = String::new();
        self.output.read_line(&mut line).unwrap();
        let line = line.trim_end();
        let (first, rest) = line.split_once(' ').unwrap_or((line, ""));
        (first.to_owned(), rest.to_owned())
    }

    fn transfer(&mut self, words: &str, bus: &SharedBus) {
        let mut parts = parts(words);
        match bus.borrow_mut().transfer(&mut parts) {
            Ok(()) => {
                let answers = parts.iter().flat_map(|part| match part {
                    Part::Send(_) => &[][..],
                    Part::Receive(bytes) | Part::Exchange(bytes) => bytes,
                });
                self.say("ok", answers.map(|&byte| byte.into()));
            }
            Err(Interruption::Error) => self.say("error", []),
            Err(Interruption::Stall) => self.say("stall", []),
        }
    }
}

impl Drop for Compiled {
    /// Waiting closes the program's input, at which it ends.
    fn drop(&mut self) {
        let _ = self.process.wait();
    }
}

impl Driver for Compiled {
    fn start(&mut self, bus: SharedBus, transfer_limit: usize) -> usize {
        self.bus = Some(bus);
        self.say(&format!("start {}", self.name), [transfer_limit as u64]);
        self.hear().1.parse().unwrap()
    }

    fn call(&mut self, call: &Call) -> Outcome {
        let bus = self.bus.clone().expect("it has been started");
        let (verb, name, numbers) = words_of(call);
        self.say(&format!("{verb} {name}"), numbers);
        loop {
            let (first, rest) = self.hear();
            match first.as_str() {
                "transfer" => self.transfer(&rest, &bus),
                "wait" => bus.borrow_mut().wait_ns(rest.parse().unwrap()),
                "ok" => return Ok(rest.split_whitespace().map(|it| it.parse().unwrap()).collect()),
                "error" => return Err(Failure::named(&rest)),
                _ => return Err(Failure::Other("the driver has panicked".to_owned())),
            }
        }
    }
}

fn parts(words: &str) -> Vec<Part> {
    let mut parts = Vec::new();
    for word in words.split_whitespace() {
        match word {
            "send" => parts.push(Part::Send(Vec::new())),
            "receive" => parts.push(Part::Receive(Vec::new())),
            "exchange" => parts.push(Part::Exchange(Vec::new())),
            byte => {
                let (Part::Send(bytes) | Part::Receive(bytes) | Part::Exchange(bytes)) =
                    parts.last_mut().unwrap();
                bytes.push(byte.parse().unwrap());
            }
        }
    }
    parts
}

/// The verb, the name and the numbers. Those of an element start with its copy and its index.
fn words_of(call: &Call) -> (&'static str, String, Vec<u64>) {
    let at = |element: &Element, more: &[u64]| {
        [&[element.copy as u64, element.index as u64], more].concat()
    };
    match call {
        Call::Read(it) => ("read", it.register.clone(), at(it, &[])),
        Call::Write(it, value) => ("write", it.register.clone(), at(it, &[*value])),
        Call::Modify(it, field, code) => {
            ("modify", format!("{}.{field}", it.register), at(it, &[*code]))
        }
        Call::ReadBurst(it, count) => ("read_burst", it.register.clone(), at(it, &[*count as u64])),
        Call::WriteBurst(it, values) => ("write_burst", it.register.clone(), at(it, values)),
        Call::ReadGroup(name) => ("read_group", name.clone(), vec![]),
        Call::WriteGroup(name, values) => ("write_group", name.clone(), values.clone()),
        Call::ReadSplit(name) => ("read_split", name.clone(), vec![]),
        Call::WriteSplit(name, number) => ("write_split", name.clone(), vec![*number]),
        Call::ReadBuffer(name, len) => ("read_buffer", name.clone(), vec![*len as u64]),
        Call::WriteBuffer(name, bytes) => {
            ("write_buffer", name.clone(), bytes.iter().map(|&byte| byte.into()).collect())
        }
        Call::Command(name, input) => ("command", name.clone(), vec![*input]),
        Call::Matrix(MatrixCall::SetSetting(name, code)) => ("setting", name.clone(), vec![*code]),
        Call::Matrix(call) => {
            let (name, numbers) = words_of_matrix_call(call);
            ("matrix", name.to_owned(), numbers.into_iter().map(|it| it as u64).collect())
        }
    }
}

fn words_of_matrix_call(call: &MatrixCall) -> (&'static str, Vec<usize>) {
    match *call {
        MatrixCall::Init => ("init", vec![]),
        MatrixCall::Restore => ("restore", vec![]),
        MatrixCall::Set { x, y, level } => ("set", vec![x, y, level.into()]),
        MatrixCall::Flush => ("flush", vec![]),
        MatrixCall::FlushStep { max_bytes } => ("flush_step", vec![max_bytes]),
        MatrixCall::Shutdown => ("shutdown", vec![]),
        MatrixCall::Wake => ("wake", vec![]),
        MatrixCall::SetGlobalCurrent(current) => ("set_global_current", vec![current.into()]),
        MatrixCall::FillScaling(scaling) => ("fill_scaling", vec![scaling.into()]),
        MatrixCall::SetScaling { x, y, scaling } => ("set_scaling", vec![x, y, scaling.into()]),
        MatrixCall::SetEnabled { x, y, enabled } => ("set_enabled", vec![x, y, enabled.into()]),
        MatrixCall::DrawInto(frame) => ("draw_into", vec![frame]),
        MatrixCall::ShowFrame(frame) => ("show_frame", vec![frame]),
        MatrixCall::SwapFrames => ("swap_frames", vec![]),
        MatrixCall::DetectOpen => ("detect_open", vec![]),
        MatrixCall::SetSetting(..) => unreachable!("it has a name of its own"),
    }
}
