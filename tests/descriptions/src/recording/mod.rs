//! Writes the program that makes every call of a frozen chip, and holds it to its recording.
//!
//! It knows only the model and the crate's public interface, so it does not change with the
//! generator. `test_support::recording` runs the calls.

mod items;
mod matrix;
mod registers;
mod samples;

use regsmith::Chip;
use regsmith::model::BusKind;

use crate::setup::Setup;

const IMPORTS: &str = "
use test_support::recording::{Checksum, Depth::*, Recording, Subject, Wiring, samples, show};
use side::RawTransfers;
";

/// A module with the test of the recording `name`.
pub fn module(chip: &Chip, name: &str) -> String {
    let library = chip.crate_name().replace('-', "_");
    let changes = samples::functions(chip);
    let setups = Setup::all(chip).into_iter().enumerate();
    let sections: String = setups.map(|(index, setup)| sections(setup, index == 0)).collect();
    let record =
        format!("use super::*;{IMPORTS}pub fn record(all: &mut Recording) {{\n{sections}}}");
    format!(
        "#![allow(unused, clippy::all, reason = \"every chip gets the same code\")]
use ::{library} as driver;
{changes}
mod blocking {{
use ::{library} as side;
use Option::Some as run;
{record}
}}
mod asynch {{
use ::{library}::asynch as side;
use test_support::poll_once as run;
{record}
}}
#[test]
fn calls_are_as_recorded() {{
test_support::recording::check({name:?}, blocking::record, asynch::record);
}}
"
    )
}

/// The statements that record the device, and the matrix if there is one.
fn sections(setup: Setup, is_first: bool) -> String {
    let mut calls = Calls::new(setup, is_first, "d");
    setup.chip.registers.iter().for_each(|register| calls.register(register));
    calls.items();
    let mut text = calls.section("Device", "device");
    if let Some(matrix) = &setup.chip.matrix {
        text += &matrix::sections(setup, is_first, matrix);
    }
    text
}

/// The calls of one device or matrix, which they know as `d`.
struct Calls<'a> {
    setup: Setup<'a>,
    chip: &'a Chip,
    /// Brief calls show values, which are the same on every bus. So only the first has them.
    has_brief_calls: bool,
    /// The expression for the `&mut Device`.
    device: &'static str,
    /// The call that prepares those that are being added.
    after: Option<String>,
    names: Vec<String>,
    text: String,
}

impl<'a> Calls<'a> {
    fn new(setup: Setup<'a>, has_brief_calls: bool, device: &'static str) -> Self {
        let (names, text) = Default::default();
        Self { setup, chip: setup.chip, has_brief_calls, device, after: None, names, text }
    }

    /// Adds a call with all its failures and limits. `body` gives an `Option` of its result.
    fn full(&mut self, name: &str, body: &str) {
        self.add(name, "Full", body);
    }

    fn brief(&mut self, name: &str, body: &str) {
        if self.has_brief_calls {
            self.add(name, "Brief", body);
        }
    }

    /// Makes the calls that are added next come after this one.
    fn prepare_with(&mut self, name: &str, body: &str) {
        self.after = None;
        if !self.names.iter().any(|known| known == name) {
            self.add(name, "Brief", body);
        }
        self.after = Some(name.to_owned());
    }

    fn add(&mut self, name: &str, depth: &str, body: &str) {
        let after = &self.after;
        self.text +=
            &format!("it.add({name:?}, {depth}, {after:?}, |d, bus| show({{ {body} }}));\n");
        self.names.push(name.to_owned());
    }

    /// A method of the device. By its path, because a trait may have one of the same name.
    fn method(&self, name: &str, arguments: &str) -> String {
        format!("side::Device::{name}({}, {arguments})", self.device)
    }

    /// The statements that record the calls. `subject` makes `d` from `device`.
    fn section(&self, title: &str, subject: &str) -> String {
        let setup = self.setup;
        let title = format!("{title} on {}", setup.name().replace('_', " "));
        let i2c_address = (setup.bus.kind == BusKind::I2c).then(|| setup.wiring().0);
        let checksum = match setup.bus.checksum.filter(|checksum| checksum.on_reads) {
            Some(it) => format!(
                "Some(Checksum {{ polynomial: {}, initial: {}, final_xor: {}, word_bytes: {:?} }})",
                it.polynomial, it.initial, it.final_xor, it.word_bytes
            ),
            None => "None".to_owned(),
        };
        format!(
            "let mut it = Subject::new(|bus, limit| {{
let mut device = {};
if let Some(bytes) = limit {{ device = side::Device::with_transfer_limit(device, bytes).ok()?; }}
Some({subject})
}});
{}all.add({title:?}, Wiring {{ i2c_address: {i2c_address:?}, checksum: {checksum} }}, &it);
",
            setup.device(),
            self.text
        )
    }
}
