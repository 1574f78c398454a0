//! The root of the model.

use std::collections::BTreeSet;

use num_bigint::BigUint;

use super::buffer::Buffer;
use super::bus::Bus;
use super::command::Command;
use super::condition::Condition;
use super::field::{Field, FieldKind};
use super::group::Group;
use super::header::Header;
use super::ids::{FieldId, RegisterId};
use super::matrix::{Matrix, Shutdown};
use super::notes::Notes;
use super::page::{Page, PageId};
use super::register::Register;
use super::rule::Rule;
use super::split::Split;
use super::step::Step;
use super::values::Enum;
use crate::description::{Addressing, BusKind};

/// Everything that one description says, checked. Get one from [`load`](crate::load).
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Chip {
    /// The part number as written, such as `DEMO1`.
    #[doc(hidden)]
    pub name: String,
    #[doc(hidden)]
    pub crate_name: String,
    #[doc(hidden)]
    pub version: String,
    #[doc(hidden)]
    pub license: Option<String>,
    #[doc(hidden)]
    pub notes: Notes,
    #[doc(hidden)]
    pub addressing: Addressing,
    /// The chip steps to the next address during a read.
    #[doc(hidden)]
    pub burst_reads: bool,
    /// The chip steps to the next address during a write.
    #[doc(hidden)]
    pub burst_writes: bool,
    /// The chip steps only while this holds. The field's register covers one address.
    #[doc(hidden)]
    pub auto_increment_when: Option<Condition>,
    /// A burst wraps from this address to 0. No address is higher.
    #[doc(hidden)]
    pub last_address: Option<u16>,
    /// At least one, in the order of [`BusKind`].
    #[doc(hidden)]
    pub buses: Vec<Bus>,
    /// Sorted by number.
    #[doc(hidden)]
    pub pages: Vec<Page>,
    /// Sorted by page and address, unpaged ones first. Those with opcodes come last.
    #[doc(hidden)]
    pub registers: Vec<Register>,
    /// Sorted by name. Only those that a field or a strap uses.
    #[doc(hidden)]
    pub enums: Vec<Enum>,
    /// Sorted by name.
    #[doc(hidden)]
    pub commands: Vec<Command>,
    /// Sorted by name.
    #[doc(hidden)]
    pub buffers: Vec<Buffer>,
    /// Sorted by name.
    #[doc(hidden)]
    pub groups: Vec<Group>,
    /// Sorted by name.
    #[doc(hidden)]
    pub splits: Vec<Split>,
    /// Sorted by name.
    #[doc(hidden)]
    pub rules: Vec<Rule>,
    #[doc(hidden)]
    pub matrix: Option<Matrix>,
}

impl Chip {
    /// The part number, as written.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// The name of the generated crate and of its folder.
    pub fn crate_name(&self) -> &str {
        &self.crate_name
    }
}

#[doc(hidden)]
impl Chip {
    pub fn field(&self, at: FieldId) -> &Field {
        &self.registers[at.register].fields[at.field]
    }

    /// The index of one of the chip's registers.
    pub fn id_of(&self, register: &Register) -> RegisterId {
        let by_name = || self.registers.iter().position(|it| it.name == register.name);
        self.registers
            .element_offset(register)
            .or_else(by_name)
            .expect("the chip has this register")
    }

    /// How many addresses some registers and arrays cover together.
    pub fn addresses_of(&self, ids: &[RegisterId]) -> u32 {
        let registers = ids.iter().map(|&id| &self.registers[id]);
        registers.map(|register| register.count() * self.addresses_per_element(register)).sum()
    }

    /// The field's name as `register.field`.
    pub fn field_path(&self, at: FieldId) -> String {
        let register = &self.registers[at.register];
        format!("{}.{}", register.name.snake, self.field(at).name.snake)
    }

    /// The code that a field of at most 64 bits has before the first write.
    pub fn initial_code(&self, at: FieldId) -> u64 {
        let code = self.field(at).extract(&self.registers[at.register].initial);
        code.try_into().unwrap_or(0)
    }

    /// A register's value before the first write, with each of its fields in `codes` replaced.
    pub fn value_with<'c>(
        &self,
        id: RegisterId,
        codes: impl IntoIterator<Item = &'c (FieldId, u64)>,
    ) -> BigUint {
        let mut value = self.registers[id].initial.clone();
        for &(at, code) in codes {
            if at.register == id {
                value = self.field(at).insert(&value, code);
            }
        }
        value
    }

    /// `code`, and every other code of the field that has the same name.
    pub fn codes_like(&self, at: FieldId, code: u64) -> Vec<u64> {
        let value = self.values_of(self.field(at)).and_then(|values| values.value_of(code));
        value.map_or(vec![code], |value| value.codes.clone())
    }

    /// The condition that a matrix is shut down.
    pub fn shut_down(&self, shutdown: Shutdown) -> Condition {
        Condition { field: shutdown.field, codes: self.codes_like(shutdown.field, shutdown.off) }
    }

    /// The kinds of header that its registers, commands and buffers have.
    pub fn headers(&self) -> BTreeSet<Header> {
        let registers = self.registers.iter().map(|register| register.header);
        let commands = self.commands.iter().map(|command| command.header);
        registers.chain(commands).chain(self.buffers.iter().map(|buffer| buffer.header)).collect()
    }

    /// The field's named values, if it has any.
    pub fn values_of(&self, field: &Field) -> Option<&Enum> {
        match field.kind {
            FieldKind::Enum(id) => Some(&self.enums[id]),
            _ => None,
        }
    }

    /// The code that the driver writes to make a condition hold.
    pub fn code_for(&self, condition: &Condition) -> u64 {
        self.written_code(self.field(condition.field), &condition.codes)
    }

    /// The lowest of `codes` that a setter of `field` can write.
    pub fn written_code(&self, field: &Field, codes: &[u64]) -> u64 {
        let Some(values) = self.values_of(field) else { return codes[0] };
        let mut written = values.values.iter().map(|value| value.codes[0]);
        written.find(|code| codes.contains(code)).unwrap_or(codes[0])
    }

    /// The one field that the `when` of every register names. Its register is a setting.
    pub fn mode_field(&self) -> Option<FieldId> {
        self.registers.iter().find_map(|register| Some(register.when.as_ref()?.field))
    }

    /// Everything that gets a type in `registers`: the registers, then the commands' payloads.
    pub fn value_types(&self) -> impl Iterator<Item = &Register> {
        self.registers.iter().chain(self.commands.iter().flat_map(Command::payloads))
    }

    /// Whether a step takes time.
    pub fn step_waits(&self, step: &Step) -> bool {
        match step {
            Step::WaitUs(_) => true,
            Step::Command(id) => self.commands[*id].wait_us > 0,
            _ => false,
        }
    }

    /// Whether some write waits, so that each constructor takes a delay and keeps it.
    pub fn keeps_delay(&self) -> bool {
        self.registers.iter().any(|register| {
            let rules = &register.write_rules;
            rules.wait_us > 0 || rules.steps().any(|step| self.step_waits(step))
        })
    }

    /// Whether the chip has no addresses, so that a transfer is a whole register or array.
    pub fn is_addressless(&self) -> bool {
        self.buses.iter().any(|bus| bus.address_bytes == 0)
    }

    pub fn bus(&self, kind: BusKind) -> Option<&Bus> {
        self.buses.iter().find(|bus| bus.kind == kind)
    }

    /// Whether the chip can be daisy-chained on any of its buses.
    pub fn chains(&self) -> bool {
        self.buses.iter().any(|bus| bus.chain)
    }

    /// The number that selects `page`, or its first copy if it repeats.
    pub fn page_number(&self, page: Option<PageId>) -> Option<u8> {
        page.map(|id| self.pages[id].number)
    }

    /// How many identical pages hold `register`: 1 unless its page repeats.
    pub fn page_copies(&self, register: &Register) -> u32 {
        register.runs[0].page.map_or(1, |id| self.pages[id].count)
    }

    /// Whether `register` is neither an array nor on a page that repeats.
    pub fn exists_once(&self, register: &Register) -> bool {
        !register.is_array && self.page_copies(register) == 1
    }

    /// How many addresses one element of `register` covers. An opcode counts as one.
    pub fn addresses_per_element(&self, register: &Register) -> u32 {
        if register.header.is_opcode() {
            return 1;
        }
        self.addressing.span(register.size)
    }
}
