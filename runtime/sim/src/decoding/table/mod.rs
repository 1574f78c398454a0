//! All that the decoder and the simulator know about a chip.
//!
//! The generator builds a table from a description, and prints it as calls of the methods here.
//! Rows refer to each other by name, so an edit to a description changes no other row.

mod buffer;
mod bus;
mod command;
mod condition;
mod field;
mod matrix;
mod register;
mod rule;
mod step;

pub use buffer::Buffer;
pub use bus::{Bus, BusKind, Checksum, CommandByte, Unlock};
pub use command::Command;
pub use condition::Condition;
pub use field::Access::{R, RC, RW, W, W0C, W1C};
pub use field::{Access, BitRange, Field, NamedCode, Repeat, Scale, Split, Values};
pub use matrix::{Detection, Dots, FaultTest, Matrix, Piece, Size, Slots};
pub use register::{Register, Run, at, on, opcode};
pub use rule::Rule;
pub use step::Step;

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Table {
    pub name: String,
    /// Whether an address holds one byte, rather than one register.
    pub byte_addressed: bool,
    pub burst_reads: bool,
    pub burst_writes: bool,
    /// The chip steps to the next address only while this holds.
    pub auto_increment_when: Option<Condition>,
    /// A burst wraps from this address to 0.
    pub last_address: Option<u16>,
    pub buses: Vec<Bus>,
    pub pages: Vec<Page>,
    /// The inputs and outputs of commands come last, as `command.input` and `command.output`.
    pub registers: Vec<Register>,
    pub values: Vec<Values>,
    pub commands: Vec<Command>,
    pub buffers: Vec<Buffer>,
    /// Only those that have a unit.
    pub splits: Vec<Split>,
    pub rules: Vec<Rule>,
    pub matrix: Option<Matrix>,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Page {
    pub name: String,
    pub number: u8,
    /// Identical pages at consecutive numbers; 1 for most.
    pub copies: usize,
}

/// Each method adds a row, and returns it so that its optional parts can be set.
impl Table {
    pub fn bus(&mut self, kind: BusKind) -> &mut Bus {
        push(&mut self.buses, Bus::new(kind))
    }

    pub fn page(&mut self, name: &str, number: u8, copies: usize) {
        self.pages.push(Page { name: name.to_owned(), number, copies });
    }

    pub fn register(
        &mut self,
        name: &str,
        bits: usize,
        access: Access,
        runs: &[Run],
    ) -> &mut Register {
        push(&mut self.registers, Register::new(name, bits / 8, access, runs))
    }

    pub fn array(
        &mut self,
        name: &str,
        bits: usize,
        access: Access,
        runs: &[Run],
    ) -> &mut Register {
        let register = self.register(name, bits, access, runs);
        register.is_array = true;
        register
    }

    /// Adds a field to the register that was added last.
    pub fn field(&mut self, name: &str, msb: usize, lsb: usize) -> &mut Field {
        let register = self.registers.last_mut().expect("a field follows its register");
        let field = Field::new(name, vec![BitRange::new(msb, lsb)], register.access);
        push(&mut register.fields, field)
    }

    pub fn values(&mut self, name: &str, codes: &[(u64, &str)]) -> &mut Values {
        push(&mut self.values, Values::new(name, codes))
    }

    pub fn command(&mut self, name: &str, place: Run) -> &mut Command {
        push(&mut self.commands, Command::new(name, place))
    }

    pub fn buffer(
        &mut self,
        name: &str,
        max_bytes: usize,
        access: Access,
        place: Run,
    ) -> &mut Buffer {
        push(&mut self.buffers, Buffer::new(name, max_bytes, access, place))
    }

    pub fn split(&mut self, name: &str, parts: &[&str], is_signed: bool, scale: Scale) {
        let parts = parts.iter().map(|&part| part.to_owned()).collect();
        self.splits.push(Split { name: name.to_owned(), parts, is_signed, scale });
    }

    pub fn rule(&mut self, name: &str) -> &mut Rule {
        push(&mut self.rules, Rule::new(name))
    }

    pub fn matrix(&mut self, width: usize, height: usize, levels: Dots) -> &mut Matrix {
        self.matrix.insert(Matrix::new(width, height, levels))
    }

    /// The number of every page, with the copies of those that repeat.
    pub fn page_numbers(&self) -> Vec<u8> {
        let mut numbers = Vec::new();
        for page in &self.pages {
            for copy in 0..page.copies {
                numbers.push(page.number + copy as u8);
            }
        }
        numbers
    }
}

fn push<T>(rows: &mut Vec<T>, row: T) -> &mut T {
    let index = rows.len();
    rows.push(row);
    &mut rows[index]
}
