//! The driver on a port with no chip, for the outputs that show what an access sends.

use std::convert::Infallible;

use num_bigint::BigUint;

use super::bursts::Elements;
use super::driver::Driver;
use super::framing::{Chain, Location};
use super::port::{Outcome, Port};
use super::run::Call;
use super::transfer::{Byte, Event, Traffic, Transfer};
use crate::model::{self, Buffer, Bus, Command, Group, Register, RegisterId, Split};
use crate::plan::{Bits, Direction, MatrixProcedures, Note, Plan, SplitBurst};

/// It keeps what it is given, and leaves the driver's guesses as the answers.
impl Port for Traffic {
    type Error = Infallible;

    fn transfer(&mut self, transfer: &mut Transfer) -> Result<(), Infallible> {
        self.events.push(Event::Transfer(transfer.clone()));
        Ok(())
    }

    fn wait_us(&mut self, time: u32) {
        self.events.push(Event::WaitUs(time));
    }
}

/// The present value of each register, or `None` where it is not known.
type Held<'a> = &'a dyn Fn(&Register) -> Option<BigUint>;

/// A new device whose calls add to the traffic, and are told what the chip answers.
///
/// The chip has its power-on values, but is in the mode that an access needs. No rule is checked.
#[derive(Clone)]
pub struct Wire<'a>(Driver<'a, Traffic>);

impl<'a> Wire<'a> {
    pub fn new(plan: &'a Plan<'a>, bus: &Bus) -> Self {
        Self(Driver { checks_rules: false, ..Driver::new(plan, bus, Traffic::default()) })
    }

    /// The same for a daisy chain, in which every chip gets and gives the same data.
    pub fn with_chain(self, chain: Chain) -> Self {
        Self(self.0.with_chain(chain))
    }

    pub fn with_straps(self, address: u8) -> Self {
        Self(self.0.with_straps(address))
    }

    /// The traffic since the last call. What the driver knows stays as it is.
    pub fn take(&mut self) -> Traffic {
        std::mem::take(&mut self.0.port)
    }

    /// Makes a call in which the program's reads give `answers`.
    fn call<T>(
        &mut self,
        answers: &[Byte],
        call: impl FnOnce(&mut Driver<'a, Traffic>) -> Outcome<Traffic, T>,
    ) -> &mut Self {
        self.0.guesses.answers = answers.iter().copied().collect();
        if let Err(error) = call(&mut self.0) {
            panic!("an access that the description allows was refused: {error:?}");
        }
        self
    }

    /// Puts the chip into a mode that has `register`.
    fn enter_mode_of(&mut self, register: &Register) {
        let chip = self.0.plan.chip;
        let Some(mode) = &register.when else { return };
        let id = mode.field.register;
        let selector = &chip.registers[id];
        let power_on = selector.reset.as_ref().unwrap_or(&selector.initial);
        let field = chip.field(mode.field);
        let mut value = self.0.guesses.held.get(&id).unwrap_or(power_on).clone();
        if !mode.codes.contains(&field.codes_in(&value)[0]) {
            value = field.insert(&value, chip.code_for(mode));
        }
        for bits in Bits::of(chip, id, &field.mask(), &value) {
            if !selector.modifies_by_reading() || self.0.state.known(bits).mask != 0 {
                self.0.note(&Note::Learn(bits));
            }
        }
        self.assume(id, value);
    }

    /// Takes it that a register with a copy holds `value`, and that the program wants that.
    pub fn assume(&mut self, register: RegisterId, value: BigUint) -> &mut Self {
        self.0.state.want(register, std::slice::from_ref(&value));
        self.0.guesses.held.insert(register, value);
        self
    }

    /// Selects a page, unless it is selected already. An address in no page needs none.
    pub fn select_page(&mut self, page: Option<u8>) -> &mut Self {
        self.call(&[], |driver| driver.select_page(page))
    }

    /// Writes `data`, which is the bytes of the elements in wire order.
    pub fn write(&mut self, elements: &Elements<'_>, data: &[Byte]) -> &mut Self {
        self.access(Direction::Write, elements, data)
    }

    /// Reads the elements, and gets `data`.
    pub fn read(&mut self, elements: &Elements<'_>, data: &[Byte]) -> &mut Self {
        self.access(Direction::Read, elements, data)
    }

    pub fn access(
        &mut self,
        direction: Direction,
        elements: &Elements<'_>,
        data: &[Byte],
    ) -> &mut Self {
        self.enter_mode_of(elements.register);
        match direction {
            Direction::Write => self.call(&[], |driver| driver.write(elements, data)),
            Direction::Read => self.call(data, |driver| driver.read(elements)),
        }
    }

    /// A `modify` that changes nothing, of an element that holds `value`.
    pub fn modify(&mut self, element: &Elements<'_>, value: &BigUint) -> &mut Self {
        if element.register.modifies_by_reading() {
            self.read(element, &element.holding(value));
        }
        self.write(element, &element.holding(&element.register.at_rest(value)))
    }

    /// The transfers that carry `data` to the elements, with nothing before or after them.
    pub fn write_raw(&mut self, elements: &Elements<'_>, data: &[Byte]) -> &mut Self {
        self.call(&[], |driver| driver.write_bare(elements, data))
    }

    /// Reads or writes `data` at consecutive addresses that hold `unit_bytes` each.
    pub fn burst(
        &mut self,
        direction: Direction,
        location: Location,
        unit_bytes: usize,
        data: &[Byte],
    ) -> &mut Self {
        let burst = self.0.units(location, unit_bytes, self.0.for_each_chip(data));
        match direction {
            Direction::Write => self.call(&[], |driver| driver.write_burst(&burst)),
            Direction::Read => self.call(data, |driver| driver.read_burst(&burst)),
        }
    }

    /// Reads or writes a group. `data` is the bytes of its registers, end to end.
    pub fn group(&mut self, direction: Direction, group: &Group, data: &[Byte]) -> &mut Self {
        let registers = &self.0.plan.chip.registers;
        self.enter_mode_of(&registers[group.registers[0]]);
        let mut rest = data.iter().copied();
        let own = |&id: &RegisterId| {
            rest.by_ref().take((registers[id].count() * registers[id].size) as usize).collect()
        };
        let each: Vec<_> = group.registers.iter().map(own).collect();
        match direction {
            Direction::Write => self.call(&[], |driver| driver.write_group(group, &each)),
            Direction::Read => self.call(data, |driver| driver.read_group(group)),
        }
    }

    /// Reads or writes `data` in the buffer at `index`, which is 0 unless it has a `count`.
    pub fn buffer(
        &mut self,
        direction: Direction,
        buffer: &Buffer,
        index: u16,
        data: &[Byte],
    ) -> &mut Self {
        match direction {
            Direction::Write => self.call(&[], |driver| driver.write_buffer(buffer, index, data)),
            Direction::Read => {
                self.call(data, |driver| driver.read_buffer(buffer, index, data.len()))
            }
        }
    }

    /// Sends a command with an unknown input and output, and waits for as long as it needs.
    pub fn command(&mut self, command: &Command) -> &mut Self {
        let input = command.input.as_ref().map(|input| Elements::all(input).unknown());
        self.command_with(command, &input.unwrap_or_default(), &[])
    }

    /// Sends a command with `input`, and gets `output`. Each is empty if the command has none.
    pub fn command_with(
        &mut self,
        command: &Command,
        input: &[Byte],
        output: &[Byte],
    ) -> &mut Self {
        self.call(output, |driver| driver.command(command, input))
    }

    /// Reads `split` from registers that have the values which `held` gives.
    pub fn read_split(&mut self, split: &Split, held: Held<'_>) -> &mut Self {
        let ids =
            SplitBurst::reads(self.0.plan.chip, split).iter().flat_map(SplitBurst::ids).collect();
        let answers = self.answers(ids, held);
        self.call(&answers, |driver| driver.read_split(split))
    }

    /// Writes `number` to `split`, whose registers have the values which `held` gives.
    pub fn write_split(&mut self, split: &Split, number: u64, held: Held<'_>) -> &mut Self {
        let chip = self.0.plan.chip;
        let entries = SplitBurst::writes(chip, split).into_iter().flat_map(|burst| burst.registers);
        let mut read = Vec::new();
        for entry in entries {
            let register = &chip.registers[entry.id];
            self.enter_mode_of(register);
            if register.modifies_by_reading() {
                read.extend(entry.has_other_bits.then_some(entry.id));
            } else if let Some(value) = held(register).filter(|_| entry.has_other_bits) {
                self.assume(entry.id, value);
            }
        }
        let answers = self.answers(read, held);
        self.call(&answers, |driver| driver.write_split(split, number))
    }

    fn answers(&mut self, ids: Vec<RegisterId>, held: Held<'_>) -> Vec<Byte> {
        let mut answers = Vec::new();
        for id in ids {
            let element = Elements::one(&self.0.plan.chip.registers[id], 0);
            self.enter_mode_of(element.register);
            answers.extend(
                held(element.register).map_or(element.unknown(), |value| element.holding(&value)),
            );
        }
        answers
    }

    /// Everything that `Matrix::init` sends. Like [`step`](Self::step), it needs a matrix.
    pub fn init(&mut self) -> &mut Self {
        self.0 = self.0.clone().into_matrix(false);
        self.call(&[], Driver::init)
    }

    /// One step, on a matrix that has a blank picture and the settings and scaling of `init`.
    ///
    /// A step of a detection looks in line 0 for the first kind of fault that the chip can find.
    pub fn step(&mut self, step: &model::Step) -> &mut Self {
        self.0 = self.0.clone().into_matrix(false);
        self.0.blank();
        let steps = MatrixProcedures::step_alone(self.0.plan.chip, &self.0.matrix().layout, step);
        self.call(&[], |driver| driver.run(&steps, &mut Call::default()))
    }
}
