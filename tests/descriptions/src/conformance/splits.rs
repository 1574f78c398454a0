//! The part of a test program that reads and writes a split.

use std::collections::BTreeMap;

use num_bigint::BigUint;
use regsmith::model::{Register, RegisterId, Split};
use regsmith::wire::Direction;

use super::access::Access;
use super::program::Program;
use super::values::random_value;
use crate::literals::integer;

/// A value for each register of a split.
type Values = BTreeMap<RegisterId, BigUint>;

impl Program<'_> {
    pub(super) fn split(&mut self, split: &Split) {
        for part in &split.parts {
            self.enter_mode(&self.chip.registers[part.register]);
        }
        if split.writable {
            self.write_split(split);
        }
        if split.readable {
            self.read_split(split);
        }
    }

    fn read_split(&mut self, split: &Split) {
        let held = self.random_values(split, Direction::Read);
        let mut events = Vec::new();
        for (&id, value) in &held {
            let access = Access::single(Direction::Read, &self.chip.registers[id], value.clone());
            self.poke(&access);
            events.extend(self.expected_events(&access));
        }
        let number = integer(self.number_in(split, &held), split.width, split.signed);
        let call = format!("side::Device::read_{}(&mut device)", split.name.snake);
        self.lines.push(format!("assert_eq!(run({call}).unwrap(), {number});"));
        let chip = self.chip;
        let transfers = self.expected.read_split(split, &|it| value_of(chip, &held, it));
        self.check(&transfers, &events);
    }

    /// Each register must end with its parts of the number, and its other bits as they were.
    fn write_split(&mut self, split: &Split) {
        let chip = self.chip;
        let before = self.random_values(split, Direction::Write);
        let source = self.random_values(split, Direction::Write);
        let mut events = Vec::new();
        for (&id, old) in &before {
            let register = &chip.registers[id];
            self.make(&Access::single(Direction::Write, register, old.clone()));
            let mut new = old.clone();
            let mut replaced_bits = 0;
            for part in split.parts.iter().filter(|part| part.register == id) {
                let field = chip.field(*part);
                new = field.insert(&new, field.codes_in(&source[&id])[0]);
                replaced_bits += field.width;
            }
            if replaced_bits < register.width() && register.modifies_by_reading() {
                let read = Access::single(Direction::Read, register, old.clone());
                self.poke(&read);
                events.extend(self.expected_events(&read));
            }
            events.extend(self.expected_events(&Access::single(Direction::Write, register, new)));
        }
        let number = self.number_in(split, &source);
        let argument = integer(number, split.width, split.signed);
        let call = format!("side::Device::write_{}(&mut device, {argument})", split.name.snake);
        self.lines.push(format!("run({call}).unwrap();"));
        let transfers = self.expected.write_split(split, number, &|it| value_of(chip, &before, it));
        self.check(&transfers, &events);
    }

    fn random_values(&mut self, split: &Split, direction: Direction) -> Values {
        let mut values = Values::new();
        for part in &split.parts {
            let register = &self.chip.registers[part.register];
            values
                .insert(part.register, random_value(self.chip, register, direction, &mut self.rng));
        }
        values
    }

    fn number_in(&self, split: &Split, values: &Values) -> u64 {
        let mut number = BigUint::ZERO;
        for part in &split.parts {
            let field = self.chip.field(*part);
            number = (number << field.width) | field.extract(&values[&part.register]);
        }
        number.try_into().unwrap()
    }
}

fn value_of(chip: &regsmith::Chip, values: &Values, register: &Register) -> Option<BigUint> {
    let id = chip.registers.iter().position(|other| other.name == register.name)?;
    values.get(&id).cloned()
}
