//! Registers and arrays of them.

use num_bigint::BigUint;

use super::condition::Condition;
use super::field::Field;
use super::header::Header;
use super::ids::RegisterId;
use super::name::Name;
use super::notes::Notes;
use super::page::PageId;
use super::step::Step;
use crate::description::{Access, ByteOrder, FieldAccess};

/// A register, or an array of identical ones.
#[derive(Clone, Debug, PartialEq)]
pub struct Register {
    pub name: Name,
    pub notes: Notes,
    /// With an opcode, the register is no array, and its run's address is the opcode.
    pub header: Header,
    /// Where the elements are, in index order. A single register has one run of one.
    pub runs: Vec<Run>,
    pub is_array: bool,
    /// The address or opcode at which a single register is read, if it is not written there.
    pub read_address: Option<u16>,
    /// A second address at which a single register answers. The driver never uses it.
    pub mirror_address: Option<u16>,
    /// Elements that the array steps over or ends in, and that may be written with zeros.
    pub writable_holes: Vec<Run>,
    /// The register exists only while this holds. All conditions are on the chip's mode field.
    pub when: Option<Condition>,
    /// Bytes in one element.
    pub size: u32,
    /// Always `Big` for one byte.
    pub byte_order: ByteOrder,
    pub access: Access,
    pub read_clears: bool,
    /// A write to this read-only register is harmless.
    pub ignores_writes: bool,
    /// A write may stop early, and the other bytes keep their value.
    pub partial_writes: bool,
    /// What must happen around each write transfer.
    pub write_rules: WriteRules,
    /// Writing it is an action (`kept = false`), so it holds no value.
    pub is_action: bool,
    /// The array to whose every element the chip copies what is written here.
    pub sets_all: Option<RegisterId>,
    /// The power-on value, if it is defined; that of the first element if they differ.
    pub reset: Option<BigUint>,
    /// The power-on value of each element. It is empty unless they differ.
    pub element_resets: Vec<BigUint>,
    /// The value that `write` starts from: `reset`, or else zero or each field's first named value.
    /// It is [`at_rest`](Self::at_rest).
    pub initial: BigUint,
    /// It has one value, which each write replaces. So it is writable, exists once, is no action,
    /// and has no dots of a matrix.
    pub holds_value: bool,
    /// The description makes it a setting: a condition, a rule, a step or a control names one of
    /// its fields, or a matrix restores it.
    pub is_setting: bool,
    /// Most significant first; never empty.
    pub fields: Vec<Field>,
}

impl Register {
    /// Bits in one element.
    pub fn width(&self) -> u32 {
        self.size * 8
    }

    /// The number of elements.
    pub fn count(&self) -> u32 {
        self.runs.iter().map(|run| run.count).sum()
    }

    /// The page and address of each element.
    pub fn places(&self) -> impl Iterator<Item = (Option<PageId>, u16)> + '_ {
        self.runs.iter().flat_map(|run| {
            (0..run.count).map(|index| (run.page, run.address + (index * run.stride) as u16))
        })
    }

    /// Whether `modify` can start from what the chip holds.
    pub fn modifies_by_reading(&self) -> bool {
        self.access == Access::ReadWrite && !self.read_clears
    }

    /// Whether the crate offers `modify`.
    pub fn modifiable(&self) -> bool {
        self.modifies_by_reading() || self.holds_value
    }

    /// `value`, which must fit, in the order in which it is sent.
    pub fn wire_bytes(&self, value: &BigUint) -> Vec<u8> {
        let mut bytes = value.to_bytes_le();
        bytes.resize(self.size as usize, 0);
        if self.byte_order == ByteOrder::Big {
            bytes.reverse();
        }
        bytes
    }

    /// The value whose [`wire_bytes`](Self::wire_bytes) these are.
    pub fn value_of(&self, bytes: &[u8]) -> BigUint {
        match self.byte_order {
            ByteOrder::Big => BigUint::from_bytes_be(bytes),
            ByteOrder::Little => BigUint::from_bytes_le(bytes),
        }
    }

    /// The index on the wire of the byte that holds `bit`.
    pub fn byte_of(&self, bit: u32) -> u32 {
        match self.byte_order {
            ByteOrder::Little => bit / 8,
            ByteOrder::Big => self.size - 1 - bit / 8,
        }
    }

    /// The bits that act when they are written as 1, so `modify` must not write them back.
    pub fn action_mask(&self) -> BigUint {
        let acts = |field: &&Field| match field.access {
            _ if field.write_as.is_some() => false,
            FieldAccess::ClearedByOne => true,
            FieldAccess::Write => self.access == Access::ReadWrite,
            FieldAccess::Read | FieldAccess::ReadWrite => false,
            FieldAccess::ClearedByZero | FieldAccess::ClearedByRead => false,
        };
        self.mask_where(acts)
    }

    /// The flags that act when they are written as 0, so other writes must send them as 1.
    pub fn cleared_by_zero_mask(&self) -> BigUint {
        self.mask_where(|field| field.access == FieldAccess::ClearedByZero)
    }

    /// The bits of the fields that have `write_as`.
    pub fn fixed_mask(&self) -> BigUint {
        self.mask_where(|field| field.write_as.is_some())
    }

    /// What every write sends in the bits of [`fixed_mask`](Self::fixed_mask).
    pub fn fixed_bits(&self) -> BigUint {
        let mut bits = BigUint::ZERO;
        for field in &self.fields {
            if let Some(code) = field.write_as {
                bits = field.insert(&bits, code);
            }
        }
        bits
    }

    /// The bits that keep what is written until the chip changes them, so that only a read can tell.
    pub fn volatile_settings_mask(&self) -> BigUint {
        let is_stored =
            |field: &&Field| field.access == FieldAccess::ReadWrite && field.write_as.is_none();
        self.mask_where(|field| self.modifies_by_reading() && field.volatile && is_stored(field))
    }

    pub fn has_volatile_settings(&self) -> bool {
        self.volatile_settings_mask() != BigUint::ZERO
    }

    /// `value` as a write sends it that starts no action, clears no flag and obeys `write_as`.
    pub fn at_rest(&self, value: &BigUint) -> BigUint {
        let cleared = value & (self.action_mask() | self.fixed_mask());
        (value ^ cleared) | self.cleared_by_zero_mask() | self.fixed_bits()
    }

    /// The bits that a write-only field shares with a read-only one.
    pub fn shared_mask(&self) -> BigUint {
        self.action_mask() & self.mask_where(|field| field.access.is_read_only())
    }

    /// Every kind of flag, and the shared bits. The closure of `modify` must see what they read.
    pub fn flag_mask(&self) -> BigUint {
        let is_flag =
            |field: &&Field| field.access.is_flag() || field.access == FieldAccess::ClearedByRead;
        self.mask_where(is_flag) | self.shared_mask()
    }

    /// Whether `modify` has to read, even if a matrix keeps the register's value.
    pub fn has_reported_bits(&self) -> bool {
        self.flag_mask() != BigUint::ZERO || self.has_volatile_settings()
    }

    /// `value` as the driver keeps it, and may send it again: at rest, and with no flag.
    pub fn kept_value(&self, value: &BigUint) -> BigUint {
        self.at_rest(&(value ^ (value & self.flag_mask())))
    }

    /// The power-on value of one element.
    pub fn reset_of(&self, index: u32) -> Option<&BigUint> {
        self.element_resets.get(index as usize).or(self.reset.as_ref())
    }

    /// The value that `write` of one element starts from.
    pub fn initial_of(&self, index: u32) -> BigUint {
        match self.element_resets.get(index as usize) {
            Some(reset) => self.at_rest(reset),
            None => self.initial.clone(),
        }
    }

    /// Whether `field` exists while the register holds `value`.
    pub fn has_field_in(&self, field: &Field, value: &BigUint) -> bool {
        let Some(when) = &field.when else { return true };
        when.codes.contains(&self.fields[when.field].codes_in(value)[0])
    }

    pub fn mask_where(&self, test: impl Fn(&&Field) -> bool) -> BigUint {
        self.fields.iter().filter(test).fold(BigUint::ZERO, |mask, field| mask | field.mask())
    }
}

/// What surrounds a write. The order is: make `when` hold, `before`, the transfer, `wait_us`,
/// `after`, and put the register of `when` back.
///
/// A register that `when` or a step writes is a setting. Its own rules only wait or send commands.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct WriteRules {
    /// A burst never crosses an address that is a multiple of this. No element does.
    pub row: Option<u32>,
    /// The chip is busy for this long after each transfer.
    pub wait_us: u32,
    /// The chip ignores the write unless this holds.
    pub when: Option<Condition>,
    /// Only `WaitUs`, `Write` of a single register, and `Command` with no payload and no reset.
    pub before: Vec<Step>,
    /// Like `before`.
    pub after: Vec<Step>,
}

impl WriteRules {
    /// Whether a write is just its transfers.
    pub fn is_empty(&self) -> bool {
        *self == Self::default()
    }

    /// The steps before and after.
    pub fn steps(&self) -> impl Iterator<Item = &Step> {
        self.before.iter().chain(&self.after)
    }

    /// The other registers that a write writes.
    pub fn written_registers(&self) -> Vec<RegisterId> {
        let mut registers: Vec<_> = self.when.iter().map(|when| when.field.register).collect();
        for step in self.steps() {
            if let Step::Write(register, _) = step {
                registers.push(*register);
            }
        }
        registers
    }
}

/// Elements of an array at even distances on one page.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Run {
    pub page: Option<PageId>,
    pub address: u16,
    pub count: u32,
    /// Addresses from one element to the next.
    pub stride: u32,
}
