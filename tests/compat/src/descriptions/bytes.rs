//! The bytes that each extended description stands for, with nothing compiled.
//!
//! Each line of a snapshot is one access by a new device. A register is written with its power-on
//! value, and reads as 1, which shows its byte order. A chain has two chips.
//!
//! To add a description or to correct a wrong result, run
//! `INSTA_UPDATE=always cargo test -p test-compat descriptions`, and read the diff.

use regsmith::model::{Buffer, Bus, ChainFraming, Command, Group, Register, Split};
use regsmith::plan::Plan;
use regsmith::wire::{Byte, Chain, Direction, Elements, Wire};

use super::descriptions_in;

#[test]
fn frozen_descriptions_keep_their_bytes() {
    for path in descriptions_in("format-1/extended") {
        let chip = regsmith::load(&path).unwrap_or_else(|errors| panic!("{errors}"));
        let plan = Plan::new(&chip);
        let text: String = chip.buses.iter().map(|bus| Listing::of(&plan, bus)).collect();
        let name = path.file_stem().unwrap().to_str().unwrap();
        insta::with_settings!({ prepend_module_to_snapshot => false, omit_expression => true }, {
            insta::assert_snapshot!(name, text);
        });
    }
}

struct Listing<'a> {
    plan: &'a Plan<'a>,
    new_device: Wire<'a>,
    text: String,
}

impl<'a> Listing<'a> {
    fn of(plan: &'a Plan<'a>, bus: &'a Bus) -> String {
        let chip = plan.chip;
        let mut new_device = Wire::new(plan, bus);
        if let Some(framing) = bus.chain_framing {
            let one_header = framing == ChainFraming::OneCommand;
            new_device = new_device.with_chain(Chain { chips: 2, one_header });
        }
        let mut listing = Self { plan, new_device, text: format!("# {}\n", bus.kind.key()) };
        chip.registers.iter().for_each(|register| listing.register(register));
        chip.groups.iter().for_each(|group| listing.group(group));
        chip.splits.iter().for_each(|split| listing.split(split));
        chip.buffers.iter().for_each(|buffer| listing.buffer(buffer));
        chip.commands.iter().for_each(|command| listing.command(command));
        if chip.matrix.is_some() {
            listing.line("init", "matrix", Wire::init);
        }
        listing.text
    }

    fn line(
        &mut self,
        verb: &str,
        name: &str,
        access: impl for<'w> FnOnce(&'w mut Wire<'a>) -> &'w mut Wire<'a>,
    ) {
        let traffic = access(&mut self.new_device.clone()).take();
        self.text += &format!("{verb} {name}: {traffic}\n");
    }

    fn register(&mut self, register: &Register) {
        let elements = Elements::all(register);
        for direction in directions(register.access.writable(), register.access.readable()) {
            let data = data(register, direction);
            self.line(direction.verb(), &register.name.snake, |wire| {
                wire.access(direction, &elements, &data)
            });
        }
    }

    fn group(&mut self, group: &Group) {
        let registers = &self.plan.chip.registers;
        for direction in directions(group.writable, group.readable) {
            let members = group.registers.iter();
            let data: Vec<_> = members.flat_map(|&id| data(&registers[id], direction)).collect();
            self.line(direction.verb(), &group.name.snake, |wire| {
                wire.group(direction, group, &data)
            });
        }
    }

    fn split(&mut self, split: &Split) {
        let held = |register: &Register| Some(register.initial_of(0));
        if split.writable {
            self.line("write", &split.name.snake, |wire| wire.write_split(split, 1, &held));
        }
        if split.readable {
            self.line("read", &split.name.snake, |wire| wire.read_split(split, &held));
        }
    }

    /// One byte, in the last of several buffers.
    fn buffer(&mut self, buffer: &Buffer) {
        let last = u16::try_from(buffer.count.unwrap_or(1) - 1).unwrap();
        for direction in directions(buffer.access.writable(), buffer.access.readable()) {
            self.line(direction.verb(), &buffer.name.snake, |wire| {
                wire.buffer(direction, buffer, last, &Byte::unknown(1))
            });
        }
    }

    fn command(&mut self, command: &Command) {
        let input: Vec<_> =
            command.input.iter().flat_map(|it| data(it, Direction::Write)).collect();
        let output: Vec<_> =
            command.output.iter().flat_map(|it| data(it, Direction::Read)).collect();
        self.line("send", &command.name.snake, |wire| wire.command_with(command, &input, &output));
    }
}

fn directions(writable: bool, readable: bool) -> impl Iterator<Item = Direction> {
    let both = [writable.then_some(Direction::Write), readable.then_some(Direction::Read)];
    both.into_iter().flatten()
}

/// The bytes of all elements of `register`.
fn data(register: &Register, direction: Direction) -> Vec<Byte> {
    let mut bytes = Vec::new();
    for index in 0..register.count() {
        let value = match direction {
            Direction::Write => register.initial_of(index),
            Direction::Read => 1_u8.into(),
        };
        bytes.extend(register.wire_bytes(&value));
    }
    Byte::known(&bytes)
}
