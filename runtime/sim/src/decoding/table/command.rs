//! Transfers that make a chip act, and store nothing.

use super::condition::Condition;
use super::register::Run;

#[derive(Clone, Debug, PartialEq)]
pub struct Command {
    pub name: String,
    pub place: Run,
    /// The command is a read of one byte.
    pub by_reading: bool,
    /// The command is any write of a register that makes this hold.
    pub field: Option<Condition>,
    /// The name of the register that takes the data after the address.
    pub input: Option<String>,
    /// The name of the register that the chip answers with.
    pub output: Option<String>,
    /// The byte after the address, if there is one.
    pub value: Option<u8>,
    /// The chip takes any byte in place of `value`.
    pub any_value: bool,
    pub resets: bool,
    /// The selected page stays selected through the reset.
    pub keeps_page: bool,
    /// The chip ignores the command while it is shut down.
    pub needs_running: bool,
    /// The names of the registers that the command sets to zero.
    pub clears: Vec<String>,
    /// The names of the buffers that it empties.
    pub empties: Vec<String>,
    pub wait_us: u64,
}

impl Command {
    pub fn new(name: &str, place: Run) -> Self {
        Self {
            name: name.to_owned(),
            place,
            by_reading: false,
            field: None,
            input: None,
            output: None,
            value: None,
            any_value: false,
            resets: false,
            keeps_page: false,
            needs_running: false,
            clears: Vec::new(),
            empties: Vec::new(),
            wait_us: 0,
        }
    }

    pub fn by_reading(&mut self) -> &mut Self {
        self.by_reading = true;
        self
    }

    pub fn by_field(&mut self, field: &str, codes: &[u64]) -> &mut Self {
        self.field = Some(Condition::new(field, codes));
        self
    }

    pub fn input(&mut self, register: &str) -> &mut Self {
        self.input = Some(register.to_owned());
        self
    }

    pub fn output(&mut self, register: &str) -> &mut Self {
        self.output = Some(register.to_owned());
        self
    }

    pub fn value(&mut self, byte: u8) -> &mut Self {
        self.value = Some(byte);
        self
    }

    pub fn any_value(&mut self) -> &mut Self {
        self.any_value = true;
        self
    }

    pub fn resets(&mut self) -> &mut Self {
        self.resets = true;
        self
    }

    pub fn keeps_page(&mut self) -> &mut Self {
        self.keeps_page = true;
        self
    }

    pub fn needs_running(&mut self) -> &mut Self {
        self.needs_running = true;
        self
    }

    pub fn clears(&mut self, register: &str) -> &mut Self {
        self.clears.push(register.to_owned());
        self
    }

    pub fn empties(&mut self, buffer: &str) -> &mut Self {
        self.empties.push(buffer.to_owned());
        self
    }

    pub fn wait_us(&mut self, time: u64) -> &mut Self {
        self.wait_us = time;
        self
    }
}
