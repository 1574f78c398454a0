//! A chip as the emitters see it: resolved, valid and in one canonical order.
//!
//! Two descriptions that differ only in order, spelling or includes give equal models.
//! References are indices into the lists of [`Chip`].

mod bus;
mod matrix;
mod name;
mod register;

pub use bus::*;
pub use matrix::*;
pub use name::*;
pub use register::*;

use num_bigint::BigUint;
use serde::{Deserialize, Serialize};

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
    #[doc(hidden)]
    pub burst_reads: bool,
    #[doc(hidden)]
    pub burst_writes: bool,
    /// At least one, in the order of [`BusKind`].
    #[doc(hidden)]
    pub buses: Vec<Bus>,
    /// By number.
    #[doc(hidden)]
    pub pages: Vec<Page>,
    /// By page and address, unpaged ones first.
    #[doc(hidden)]
    pub registers: Vec<Register>,
    /// By name. Only those that a field or a strap uses.
    #[doc(hidden)]
    pub enums: Vec<Enum>,
    /// By name.
    #[doc(hidden)]
    pub commands: Vec<Command>,
    /// By name.
    #[doc(hidden)]
    pub splits: Vec<Split>,
    /// By name.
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

    /// The field's place as `register.field`.
    pub fn field_path(&self, at: FieldId) -> String {
        let register = &self.registers[at.register];
        format!("{}.{}", register.name.snake, self.field(at).name.snake)
    }

    /// The code that a field of at most 64 bits has before the first write.
    pub fn initial_code(&self, at: FieldId) -> u64 {
        let code = self.field(at).extract(&self.registers[at.register].initial);
        code.try_into().unwrap_or(0)
    }

    /// A register's value before the first write, with those of `codes` that belong to it.
    pub fn value_with<'c>(
        &self,
        id: RegisterId,
        codes: impl IntoIterator<Item = &'c (FieldId, u64)>,
    ) -> BigUint {
        let own = codes.into_iter().filter(|(at, _)| at.register == id);
        own.fold(self.registers[id].initial.clone(), |value, &(at, code)| {
            self.field(at).insert(&value, code)
        })
    }

    /// Every code of a field that means the same as `code`, which is one of them.
    pub fn codes_like(&self, at: FieldId, code: u64) -> Vec<u64> {
        let value = self.values_of(self.field(at)).and_then(|values| values.value_of(code));
        value.map_or(vec![code], |value| value.codes.clone())
    }

    /// A code of a field as its value's name, `true`, `false` or a hex number.
    pub fn code_label(&self, at: FieldId, code: u64) -> String {
        let field = self.field(at);
        match self.values_of(field).and_then(|values| values.value_of(code)) {
            Some(value) => value.name.type_name(),
            None if field.kind == FieldKind::Bool => (code == 1).to_string(),
            None => format!("{code:#04X}"),
        }
    }

    pub fn values_of(&self, field: &Field) -> Option<&Enum> {
        match field.kind {
            FieldKind::Enum(id) => Some(&self.enums[id]),
            _ => None,
        }
    }

    pub fn bus(&self, kind: BusKind) -> Option<&Bus> {
        self.buses.iter().find(|bus| bus.kind == kind)
    }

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

    /// How many addresses one element of `register` covers.
    pub fn addresses_per_element(&self, register: &Register) -> u32 {
        self.addressing.span(register.size)
    }
}

/// What one address holds.
#[derive(Clone, Copy, Debug, Default, PartialEq, Deserialize, Serialize, schemars::JsonSchema)]
#[serde(rename_all = "snake_case")]
pub enum Addressing {
    /// One byte: a 16-bit register covers two addresses.
    #[default]
    Byte,
    /// One whole register, however wide.
    Register,
}

impl Addressing {
    pub fn span(self, size: u32) -> u32 {
        match self {
            Self::Byte => size,
            Self::Register => 1,
        }
    }
}

/// The prose on any item. Each text is plain and on one line; it must be escaped for its output.
#[derive(Clone, Debug, Default, PartialEq, Serialize)]
pub struct Notes {
    pub doc: Option<String>,
    pub mnemonic: Option<String>,
    pub source: Option<String>,
    pub warnings: Vec<String>,
    pub errata: Vec<String>,
    pub assumptions: Vec<Assumption>,
}

#[derive(Clone, Debug, PartialEq, Serialize)]
pub struct Assumption {
    pub text: String,
    pub check: Option<AssumptionCheck>,
}

/// The bring-up test that confirms an assumption on a real board.
#[derive(Clone, Copy, Debug, PartialEq, Deserialize, Serialize, schemars::JsonSchema)]
#[serde(rename_all = "snake_case")]
pub enum AssumptionCheck {
    /// After a reset, the readable registers hold their power-on values.
    ReadBack,
    /// One of the two chain framings reads those values from every chip.
    ChainFraming,
    /// The dots light in the order in which they are walked.
    Picture,
}

pub type PageId = usize;
pub type CommandId = usize;

#[derive(Clone, Debug, PartialEq)]
pub struct Page {
    pub name: Name,
    pub notes: Notes,
    pub number: u8,
    /// Identical pages at consecutive numbers; 1 for most.
    pub count: u32,
}

/// A write that makes the chip act and stores nothing.
#[derive(Clone, Debug, PartialEq)]
pub struct Command {
    pub name: Name,
    pub notes: Notes,
    pub page: Option<PageId>,
    pub address: u16,
    /// The byte after the address, if there is one.
    pub value: Option<u8>,
    /// The chip takes any byte in place of `value`.
    pub any_value: bool,
    /// Every register goes back to its power-on value.
    pub resets: bool,
    /// The chip ignores the command while it is shut down.
    pub needs_running: bool,
    /// Registers that the command sets to zero.
    pub clears: Vec<RegisterId>,
    /// Time that the chip needs afterwards; above 0, the Rust call takes a delay.
    pub wait_us: u32,
}

/// One number whose bits are spread over several registers.
#[derive(Clone, Debug, PartialEq)]
pub struct Split {
    pub name: Name,
    pub notes: Notes,
    /// Most significant first.
    pub parts: Vec<FieldId>,
    pub width: u32,
    pub signed: bool,
    /// The least significant part is read and written first.
    pub low_first: bool,
    /// The crate has `read_<name>`.
    pub readable: bool,
    /// The crate has `write_<name>`.
    pub writable: bool,
}

/// A combination of settings that the chip must not be given.
#[derive(Clone, Debug, PartialEq)]
pub struct Rule {
    pub name: Name,
    pub notes: Notes,
    /// The only bus on which the rule applies.
    pub bus: Option<BusKind>,
    /// The rule is broken when every condition holds.
    pub conditions: Vec<Condition>,
}

impl Rule {
    pub fn is_broken(&self, code_of: impl Fn(FieldId) -> u64) -> bool {
        self.conditions.iter().all(|condition| condition.codes.contains(&code_of(condition.field)))
    }
}

#[derive(Clone, Debug, PartialEq)]
pub struct Condition {
    pub field: FieldId,
    /// Ascending.
    pub codes: Vec<u64>,
}
