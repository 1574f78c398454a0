//! The test function for one chip on one bus.

use fastrand::Rng;
use num_bigint::BigUint;
use regsmith::Chip;
use regsmith::model::{Bus, Register, RegisterId};
use regsmith::plan::Plan;
use regsmith::wire::{Byte, Chain, Direction, Elements, Purpose, Wire};

use super::setup::Setup;
use super::values::random_value;

/// Each poke redraws the simulator's picture, which is slow on a huge matrix.
const MOST_POKED_ELEMENTS: usize = 1000;

pub struct Program<'a> {
    pub(super) chip: &'a Chip,
    bus: &'a Bus,
    chain: Chain,
    pub(super) wire: Wire<'a>,
    pub(super) rng: Rng,
    pub(super) lines: Vec<String>,
}

/// Which methods of the driver make an access.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Shape {
    OneElement,
    Burst,
}

/// One read or write, with a value for each element.
pub(super) struct Access<'a> {
    elements: Elements<'a>,
    shape: Shape,
    direction: Direction,
    pub values: Vec<BigUint>,
}

pub fn table_test(chip: &Chip) -> String {
    let simulator = Setup { chip, bus: &chip.buses[0], chain: Chain::SINGLE_CHIP }.simulator();
    let table = format!("{:?}", regsmith::simulation::table(chip));
    format!(
        "#[test]\nfn table() {{\ncrate::test_conformance::check_table(&{simulator}, {table:?});\n}}\n"
    )
}

impl<'a> Program<'a> {
    pub fn new(plan: &'a Plan<'a>, bus: &'a Bus, chain: Chain, seed: u64) -> Self {
        let (straps, _) = Setup { chip: plan.chip, bus, chain }.wiring();
        let wire = Wire::new(plan, bus).with_chain(chain).with_straps(straps);
        Self { chip: plan.chip, bus, chain, wire, rng: Rng::with_seed(seed), lines: Vec::new() }
    }

    /// The lines that open the test function, and make `chip` and `device`.
    pub(super) fn start(&mut self) {
        let mut name = self.bus.kind.key().to_owned();
        if self.chain.chips > 1 {
            name += if self.chain.one_header { "_one_command" } else { "_command_per_chip" };
        }
        let setup = Setup { chip: self.chip, bus: self.bus, chain: self.chain };
        self.lines.push(format!("#[test]\nfn {name}() {{"));
        self.lines.push(format!("let chip = {};", setup.simulator()));
        self.lines.push(format!("let mut device = {};", setup.device()));
    }

    /// The lines that make `chip` and `device` anew, and hold a matrix's `init` to the manuals' list.
    pub(super) fn init(&mut self, plan: &'a Plan<'a>) {
        let Some(matrix) = &self.chip.matrix else { return };
        if (matrix.width * matrix.height) as usize > MOST_POKED_ELEMENTS {
            return;
        }
        let setup = Setup { chip: self.chip, bus: self.bus, chain: self.chain };
        let traffic = Self::new(plan, self.bus, self.chain, 0).wire.init().take();
        let wire: Vec<_> = traffic.transfers().map(|transfer| format!("{transfer:#}")).collect();
        self.lines.push(format!("let chip = {};", setup.simulator()));
        self.lines.push(format!("let mut matrix = driver::Matrix::new({});", setup.device()));
        self.lines.push("matrix.init(&mut chip.clone()).unwrap();".to_owned());
        self.lines
            .push(format!("crate::test_conformance::check_bytes(&chip, &{wire:?}, \"init\");"));
    }

    /// An array gets its last element alone, a burst over all of it, and one from a random element.
    pub(super) fn register(&mut self, id: RegisterId) {
        let register = &self.chip.registers[id];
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
            if register.access.readable() && (shape == Shape::OneElement || self.chain.chips == 1) {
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
        let elements = Elements::one(selector, 0);
        let values = vec![value];
        self.make(&Access {
            elements,
            shape: Shape::OneElement,
            direction: Direction::Write,
            values,
        });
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
    fn make(&mut self, access: &Access) {
        let elements = &access.elements;
        let register = elements.register;
        let bytes: Vec<_> = access.values.iter().map(|value| register.wire_bytes(value)).collect();
        let type_name = register.name.type_name();
        self.lines.push(format!("let bytes = {bytes:?};"));
        let register_type = format!("<driver::registers::{type_name} as driver::Register>");
        self.lines.push(format!("let values = bytes.map({register_type}::from_bytes);"));
        let data = Byte::known(&bytes.concat());
        match access.direction {
            Direction::Write => {
                self.call_write(access);
                self.wire.write(elements, &data);
            }
            Direction::Read => {
                self.call_read(access);
                self.wire.read(elements, &data);
            }
        }
        self.check(&self.expected_events(access));
    }

    /// The expression for the register, the array or its one element.
    fn handle(&self, access: &Access) -> String {
        let Elements { register, page_copy, range } = &access.elements;
        // As a method call, a register named `into` would lose to the trait of that name.
        let mut text = format!("driver::Device::{}", register.name.device_method());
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
            Shape::OneElement => format!("{handle}.write_value(values[0]).unwrap();"),
            Shape::Burst => format!("{handle}.write_burst({first}, &values).unwrap();"),
        });
    }

    fn call_read(&mut self, access: &Access) {
        let handle = self.handle(access);
        let first = access.elements.range.start;
        let chips = self.chain.chips;
        if access.shape == Shape::Burst {
            self.lines.push("let mut read = values.map(|_| Default::default());".to_owned());
            self.lines.push(format!("{handle}.read_burst({first}, &mut read).unwrap();"));
            self.lines.push("assert!(read == values);".to_owned());
        } else if chips > 1 {
            self.lines.push(format!("let read = {handle}.read_each().unwrap();"));
            self.lines.push(format!("assert!(read == [values[0]; {chips}]);"));
        } else {
            self.lines.push(format!("assert!({handle}.read().unwrap() == values[0]);"));
        }
    }

    pub(super) fn poke(&mut self, access: &Access) {
        let mut pokes = Vec::new();
        for (index, value) in access.elements.range.clone().zip(&access.values) {
            let name = self.element_name(&access.elements, index);
            pokes.push(format!("({name:?}, &{:?})", value.to_bytes_be()));
        }
        self.lines.push(format!("let pokes: &[(&str, &[u8])] = &[{}];", pokes.join(", ")));
        let chips = self.chain.chips;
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
        let verb = if access.direction == Direction::Read { "read" } else { "write" };
        let digits = access.elements.register.size as usize * 2;
        let mut events = Vec::new();
        for (index, value) in access.elements.range.clone().zip(&access.values) {
            let name = self.element_name(&access.elements, index);
            events.push(format!("{verb} {name} = {value:0digits$X}"));
        }
        events
    }

    /// Each of `events` must happen in every chip, the farthest first.
    pub(super) fn check(&mut self, events: &[String]) {
        let traffic = self.wire.take();
        let mut wire = Vec::new();
        for transfer in traffic.transfers() {
            let mark = if transfer.purpose == Purpose::Preparation { "~" } else { "" };
            wire.push(format!("{mark}{transfer:#}"));
        }
        let mut accesses = Vec::new();
        for chip in (0..self.chain.chips).rev() {
            for event in events {
                accesses.push(format!("chip {chip} {event}"));
            }
        }
        self.lines.push(format!("check(&chip, &{wire:?}, {:?});", accesses.join(", ")));
    }
}
