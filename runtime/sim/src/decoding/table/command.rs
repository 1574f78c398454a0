//! Writes that make a chip act, and store nothing.

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Command {
    pub name: String,
    pub page: Option<u8>,
    pub address: u16,
    /// The byte after the address, if there is one.
    pub value: Option<u8>,
    /// The chip takes any byte in place of `value`.
    pub any_value: bool,
    pub resets: bool,
    /// The chip ignores the command while it is shut down.
    pub needs_running: bool,
    /// The names of the registers that the command sets to zero.
    pub clears: Vec<String>,
    pub wait_us: u64,
}

impl Command {
    pub fn new(name: &str, page: Option<u8>, address: u16) -> Self {
        Self { name: name.to_owned(), page, address, ..Self::default() }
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

    pub fn needs_running(&mut self) -> &mut Self {
        self.needs_running = true;
        self
    }

    pub fn clears(&mut self, register: &str) -> &mut Self {
        self.clears.push(register.to_owned());
        self
    }

    pub fn wait_us(&mut self, time: u64) -> &mut Self {
        self.wait_us = time;
        self
    }
}
