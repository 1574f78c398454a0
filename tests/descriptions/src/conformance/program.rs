//! The test function for one chip on one bus.

use fastrand::Rng;
use num_bigint::BigUint;
use regsmith::Chip;
use regsmith::model::{FieldAccess, Register};
use regsmith::wire::{Direction, Elements};

use super::access::{Access, Shape};
use super::expected::Expected;
use super::values::random_value;
use crate::literals::register_type;
use crate::setup::Setup;

/// Each poke redraws the simulator's picture, which is slow on a huge matrix.
const MOST_POKED_ELEMENTS: usize = 1000;

pub struct Program<'a> {
    pub(super) chip: &'a Chip,
    setup: Setup<'a>,
    pub(super) expected: Expected<'a>,
    pub(super) rng: Rng,
    pub(super) lines: Vec<String>,
}

pub fn is_huge(chip: &Chip) -> bool {
    chip.matrix.as_ref().is_some_and(|it| (it.width * it.height) as usize > MOST_POKED_ELEMENTS)
}

impl<'a> Program<'a> {
    pub fn new(setup: Setup<'a>, expected: Expected<'a>, seed: u64) -> Self {
        Self { chip: setup.chip, setup, expected, rng: Rng::with_seed(seed), lines: Vec::new() }
    }

    /// The statements for every access. They use `chip`, `device`, `checker`, `connect` and `limit`.
    pub fn all(mut self) -> String {
        let chip = self.chip;
        chip.registers.iter().for_each(|register| self.register(register));
        chip.groups.iter().for_each(|group| self.group(group));
        chip.splits.iter().for_each(|split| self.split(split));
        chip.buffers.iter().for_each(|buffer| self.buffer(buffer));
        chip.commands.iter().for_each(|command| self.command(command));
        if chip.matrix.is_some() && !is_huge(chip) {
            self.init();
        }
        self.lines.join("\n")
    }

    /// Holds the `init` of a new matrix to the manuals' list.
    fn init(&mut self) {
        let transfers = Expected::of_new_device(self.setup, |mut expected| expected.init());
        self.lines.push("let (chip, device) = connect(limit).unwrap();".to_owned());
        self.lines.push(format!("run(side::Matrix::new(device).init({})).unwrap();", self.delay()));
        self.lines.push(format!("checker.check_bytes(&chip, &{transfers:?}, \"init\");"));
    }

    /// The argument for a call that waits.
    pub(super) fn delay(&self) -> String {
        format!("&mut test_support::StrictBus::{}(chip.clone())", self.setup.bus.kind.key())
    }

    /// An array gets its last element alone, a burst over all of it, and one from a random element.
    fn register(&mut self, register: &'a Register) {
        let count = register.count() as usize;
        let mut cases = vec![(Shape::OneElement, count - 1..count)];
        if register.is_array {
            cases.push((Shape::Burst, 0..count));
            cases.push((Shape::Burst, self.rng.usize(..count)..count));
        }
        if register.is_array && self.chip.is_addressless() {
            cases = vec![(Shape::Burst, 0..count)];
        }
        self.enter_mode(register);
        for (shape, range) in cases {
            let page_copy = self.rng.u32(..self.chip.page_copies(register)) as u8;
            let elements = Elements { register, page_copy, range };
            let mut access = self.random_access(elements, shape, Direction::Write);
            if register.access.writable() {
                self.make(&access);
            }
            // A chain has no `read_burst`.
            if register.access.readable() && (shape == Shape::OneElement || self.setup.chips() == 1)
            {
                if register.access.writable() && count > MOST_POKED_ELEMENTS {
                    // It reads back what was just written.
                    access.direction = Direction::Read;
                } else {
                    access = self.random_access(access.elements, shape, Direction::Read);
                    self.poke(&access);
                }
                self.make(&access);
            }
        }
    }

    /// Puts the chip into a mode that has `register`.
    pub(super) fn enter_mode(&mut self, register: &Register) {
        let Some(when) = &register.when else { return };
        let selector = &self.chip.registers[when.field.register];
        let value = self.chip.field(when.field).insert(&selector.initial, self.chip.code_for(when));
        self.make(&Access::single(Direction::Write, selector, value));
    }

    pub(super) fn random_access(
        &mut self,
        elements: Elements<'a>,
        shape: Shape,
        direction: Direction,
    ) -> Access<'a> {
        let mut values = Vec::new();
        for _ in elements.range.clone() {
            values.push(random_value(self.chip, elements.register, direction, &mut self.rng));
        }
        Access { elements, shape, direction, values }
    }

    /// Makes the access through the driver and through wire, and compares them.
    pub(super) fn make(&mut self, access: &Access) {
        if access.direction == Direction::Write {
            self.poke_unstored_bits(access);
        }
        let value_type = register_type(access.elements.register);
        self.lines.push(format!("let bytes = {:?};", access.bytes()));
        self.lines.push(format!(
            "let values = bytes.map(<{value_type} as driver::Register>::from_bytes);"
        ));
        match access.direction {
            Direction::Write => self.call_write(access),
            Direction::Read => self.call_read(access),
        }
        let transfers = self.expected.access(access);
        self.check(&transfers, &self.expected_events(access));
    }

    /// After a write in parts, the decoder shows the earlier parts as the chip holds them. That is
    /// what was sent only if the bits that a write does not store are so already.
    fn poke_unstored_bits(&mut self, write: &Access) {
        let register = write.elements.register;
        let unstored = register.fields.iter().filter(|it| it.access != FieldAccess::ReadWrite);
        let mask: BigUint = unstored.fold(BigUint::ZERO, |mask, field| mask | field.mask());
        if register.size > 1 && register.access.readable() && mask != BigUint::ZERO {
            let others = &register.initial ^ (&register.initial & &mask);
            let values = write.values.iter().map(|value| (value & &mask) | &others).collect();
            self.poke(&Access { values, elements: write.elements.clone(), ..*write });
        }
    }

    /// The expression for the register, the array or its one element.
    fn handle(&self, access: &Access) -> String {
        let Elements { register, page_copy, range } = &access.elements;
        // As a method call, a register named `into` would lose to the trait of that name.
        let mut text = format!("side::Device::{}", register.name.device_method());
        if self.chip.page_copies(register) > 1 {
            text += &format!("(&mut device, {page_copy}).unwrap()");
        } else {
            text += "(&mut device)";
        }
        if register.is_array && access.shape == Shape::OneElement {
            text += &format!(".at({}).unwrap()", range.start);
        }
        text
    }

    fn call_write(&mut self, access: &Access) {
        let handle = self.handle(access);
        let first = access.elements.range.start;
        self.lines.push(match access.shape {
            Shape::OneElement => format!("run({handle}.write_value(values[0])).unwrap();"),
            Shape::Burst => format!("run({handle}.write_burst({first}, &values)).unwrap();"),
        });
    }

    fn call_read(&mut self, access: &Access) {
        let handle = self.handle(access);
        let first = access.elements.range.start;
        let chips = self.setup.chips();
        if access.shape == Shape::Burst {
            self.lines.push("let mut read = values.map(|_| Default::default());".to_owned());
            self.lines.push(format!("run({handle}.read_burst({first}, &mut read)).unwrap();"));
            self.lines.push("assert!(read == values);".to_owned());
        } else if chips > 1 {
            self.lines.push(format!("let read = run({handle}.read_each()).unwrap();"));
            self.lines.push(format!("assert!(read == [values[0]; {chips}]);"));
        } else {
            self.lines.push(format!("assert!(run({handle}.read()).unwrap() == values[0]);"));
        }
    }

    pub(super) fn poke(&mut self, access: &Access) {
        let mut pokes = Vec::new();
        for (index, value) in access.elements.range.clone().zip(&access.values) {
            let name = self.element_name(&access.elements, index);
            pokes.push(format!("({name:?}, &{:?})", value.to_bytes_be()));
        }
        self.lines.push(format!("let pokes: &[(&str, &[u8])] = &[{}];", pokes.join(", ")));
        let chips = self.setup.chips();
        self.lines.push(format!("crate::test_conformance::poke_each(&chip, {chips}, pokes);"));
    }

    fn element_name(&self, elements: &Elements, index: usize) -> String {
        let mut name = elements.register.name.snake.clone();
        if self.chip.page_copies(elements.register) > 1 {
            name += &format!("[{}]", elements.page_copy);
        }
        if elements.register.is_array {
            name += &format!("[{index}]");
        }
        name
    }

    pub(super) fn expected_events(&self, access: &Access) -> Vec<String> {
        let verb = access.direction.verb();
        let digits = access.elements.register.size as usize * 2;
        let mut events = Vec::new();
        for (index, value) in access.elements.range.clone().zip(&access.values) {
            let name = self.element_name(&access.elements, index);
            events.push(format!("{verb} {name} = {value:0digits$X}"));
        }
        events
    }

    /// Each of `events` must happen in every chip.
    pub(super) fn check(&mut self, transfers: &[String], events: &[String]) {
        let mut accesses = Vec::new();
        for chip in 0..self.setup.chips() {
            accesses.extend(events.iter().map(|event| format!("chip {chip} {event}")));
        }
        self.lines.push(format!("checker.check(&chip, &{transfers:?}, &{accesses:?});"));
    }
}
