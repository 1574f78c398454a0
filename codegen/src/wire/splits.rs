//! `read_NAME` and `write_NAME` of a split.

use num_bigint::BigUint;

use super::framing::{Direction, Location};
use super::state::{Elements, Wire};
use super::transfer::Byte;
use crate::model::{Chip, Register, Split};
use crate::plan::{SplitBurst, SplitRegister};

/// The present value of each register, or `None` where it is not known.
type Held<'a> = &'a dyn Fn(&Register) -> Option<BigUint>;

impl Wire<'_> {
    /// Reads `split` from registers that have the values which `held` gives.
    pub fn read_split(&mut self, split: &Split, held: Held<'_>) -> &mut Self {
        let chip = self.plan.chip;
        for burst in SplitBurst::reads(chip, split) {
            let mut data = Vec::new();
            for entry in &burst.registers {
                let register = &chip.registers[entry.id];
                data.push(bytes(register, held(register)));
            }
            self.split_burst(Direction::Read, &burst, &data);
        }
        self
    }

    /// Writes `number` to `split`, whose registers have the values which `held` gives.
    pub fn write_split(&mut self, split: &Split, number: u64, held: Held<'_>) -> &mut Self {
        let chip = self.plan.chip;
        for burst in SplitBurst::writes(chip, split) {
            let mut data = Vec::new();
            for entry in &burst.registers {
                let register = &chip.registers[entry.id];
                let before =
                    if entry.has_other_bits { held(register) } else { Some(BigUint::ZERO) };
                if entry.has_other_bits && register.modifies_by_reading() {
                    self.read(&Elements::one(register, 0), &bytes(register, before.clone()));
                }
                let after = before.map(|before| with_number(chip, entry, &before, number));
                data.push(bytes(register, after));
            }
            self.split_burst(Direction::Write, &burst, &data);
        }
        self
    }

    /// One transfer with the `data` of each register, or one for each if that would be too long.
    fn split_burst(&mut self, direction: Direction, burst: &SplitBurst, data: &[Vec<Byte>]) {
        let chip = self.plan.chip;
        if burst.registers.len() > 1 && burst.bytes as usize <= self.room(direction) {
            let registers: Vec<_> =
                burst.registers.iter().map(|it| &chip.registers[it.id]).collect();
            let start = location(chip, &burst.registers[0], direction);
            self.several_registers(direction, &registers, start, &data.concat());
            return;
        }
        for (entry, data) in burst.registers.iter().zip(data) {
            self.access(direction, &Elements::one(&chip.registers[entry.id], 0), data);
        }
    }
}

fn location(chip: &Chip, entry: &SplitRegister, direction: Direction) -> Location {
    let register = &chip.registers[entry.id];
    let run = register.runs[0];
    let address = match direction {
        Direction::Read => register.read_address.unwrap_or(run.address),
        Direction::Write => run.address,
    };
    Location { page: chip.page_number(run.page), address }
}

fn bytes(register: &Register, value: Option<BigUint>) -> Vec<Byte> {
    let element = Elements::one(register, 0);
    match value {
        Some(value) => element.holding(&value),
        None => element.unknown(),
    }
}

/// What is written to a register that held `before`: its parts of `number`, and no other action.
fn with_number(chip: &Chip, entry: &SplitRegister, before: &BigUint, number: u64) -> BigUint {
    let mut value = chip.registers[entry.id].at_rest(before);
    for part in &entry.parts {
        let field = chip.field(part.field);
        let mask = u64::MAX >> (u64::BITS - field.width);
        value = field.insert(&value, (number >> part.shift) & mask);
    }
    value
}
