//! The transfers that read and write a split: a number whose bits are in several fields.
//!
//! Each register is accessed once, at the turn of its first part. Registers that follow each other
//! both in that order and by address share a burst, so that the number cannot change in between.

use num_bigint::BigUint;

use crate::model::{Chip, FieldId, Register, RegisterId, Split};

/// Registers at consecutive addresses, lowest first. There may be only one.
#[derive(Clone, Debug, PartialEq)]
pub struct SplitBurst {
    pub registers: Vec<SplitRegister>,
    pub bytes: u32,
}

/// A register that has one or more parts of a split.
#[derive(Clone, Debug, PartialEq)]
pub struct SplitRegister {
    pub id: RegisterId,
    pub parts: Vec<SplitPart>,
    /// The parts leave other bits, which a write has to keep as `modify` does.
    pub has_other_bits: bool,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct SplitPart {
    pub field: FieldId,
    /// The part's lowest bit within the number.
    pub shift: u32,
}

impl SplitRegister {
    /// The bits of the number that the register value `value` has, in their places.
    pub fn take_parts(&self, chip: &Chip, value: &BigUint) -> u64 {
        self.parts.iter().map(|part| chip.field(part.field).codes_in(value)[0] << part.shift).sum()
    }

    /// What is written to a register that held `before`: its parts of `number`, and no action.
    pub fn put_parts(&self, chip: &Chip, before: &BigUint, number: u64) -> BigUint {
        let put =
            |value, part: &SplitPart| chip.field(part.field).insert(&value, number >> part.shift);
        self.parts.iter().fold(chip.registers[self.id].at_rest(before), put)
    }
}

impl SplitBurst {
    pub fn ids(&self) -> Vec<RegisterId> {
        self.registers.iter().map(|entry| entry.id).collect()
    }

    /// The bursts that read `split`, in order.
    pub fn reads(chip: &Chip, split: &Split) -> Vec<Self> {
        let address_of = |register: &Register| match register.read_address {
            Some(address) => address,
            None => register.runs[0].address,
        };
        bursts(chip, split, chip.burst_reads, address_of)
    }

    /// The bursts that write `split`, in order.
    pub fn writes(chip: &Chip, split: &Split) -> Vec<Self> {
        bursts(chip, split, chip.burst_writes, |register| register.runs[0].address)
    }
}

/// The most data bytes in a burst of any split.
pub fn longest_split_burst(chip: &Chip) -> u32 {
    let mut bursts = Vec::new();
    for split in &chip.splits {
        if split.readable {
            bursts.extend(SplitBurst::reads(chip, split));
        }
        if split.writable {
            bursts.extend(SplitBurst::writes(chip, split));
        }
    }
    bursts.iter().map(|burst| burst.bytes).max().unwrap_or(0)
}

fn bursts(
    chip: &Chip,
    split: &Split,
    auto_increments: bool,
    address_of: impl Fn(&Register) -> u16,
) -> Vec<SplitBurst> {
    let are_neighbours = |first: &Register, second: &Register| {
        let next_address = u32::from(address_of(first)) + chip.addresses_per_element(first);
        first.runs[0].page == second.runs[0].page && next_address == u32::from(address_of(second))
    };
    let mut bursts: Vec<SplitBurst> = Vec::new();
    for entry in registers(chip, split) {
        let register = &chip.registers[entry.id];
        if auto_increments
            && let Some(burst) = bursts.last_mut()
            && let Some(previous) = burst.registers.last()
            && are_neighbours(&chip.registers[previous.id], register)
        {
            burst.bytes += register.size;
            burst.registers.push(entry);
        } else {
            bursts.push(SplitBurst { registers: vec![entry], bytes: register.size });
        }
    }
    bursts
}

/// Each register of `split` once, in the order in which they are accessed.
fn registers(chip: &Chip, split: &Split) -> Vec<SplitRegister> {
    let mut registers: Vec<SplitRegister> = Vec::new();
    for part in parts(chip, split) {
        let id = part.field.register;
        match registers.iter_mut().find(|entry| entry.id == id) {
            Some(entry) => entry.parts.push(part),
            None => registers.push(SplitRegister { id, parts: vec![part], has_other_bits: false }),
        }
    }
    for entry in &mut registers {
        let covered: u32 = entry.parts.iter().map(|part| chip.field(part.field).width).sum();
        entry.has_other_bits = covered < chip.registers[entry.id].width();
    }
    registers
}

/// The parts in the order that the description asks for.
fn parts(chip: &Chip, split: &Split) -> Vec<SplitPart> {
    let mut parts = Vec::new();
    let mut shift = split.width;
    for &field in &split.parts {
        shift -= chip.field(field).width;
        parts.push(SplitPart { field, shift });
    }
    if split.low_first {
        parts.reverse();
    }
    parts
}
