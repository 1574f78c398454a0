//! All that the decoder and the simulator know about a chip.
//!
//! The generator builds a table from a description, and prints it as calls of the methods here.
//! Rows refer to each other by name, so an edit to a description changes no other row.

mod bus;
mod command;
mod matrix;
mod register;
mod rule;

pub use bus::{Bus, BusKind, CommandByte, Unlock};
pub use command::Command;
pub use matrix::{BitRange, Detection, Dots, Matrix, Piece, Size, Slots};
pub use register::Access::{R, RW, W, W1C};
pub use register::{Access, Field, NamedCode, Register, Repeat, Run, Values, at, on};
pub use rule::{Condition, Rule};

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Table {
    pub name: String,
    /// Whether an address holds one byte, rather than one register.
    pub byte_addressed: bool,
    pub burst_reads: bool,
    pub burst_writes: bool,
    pub buses: Vec<Bus>,
    pub pages: Vec<Page>,
    pub registers: Vec<Register>,
    pub values: Vec<Values>,
    pub commands: Vec<Command>,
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
        let field = Field::new(name, lsb, msb - lsb + 1, register.access);
        push(&mut register.fields, field)
    }

    pub fn values(&mut self, name: &str, codes: &[(u64, &str)]) -> &mut Values {
        push(&mut self.values, Values::new(name, codes))
    }

    pub fn command(&mut self, name: &str, location: Run) -> &mut Command {
        push(&mut self.commands, Command::new(name, location.page, location.address))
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
