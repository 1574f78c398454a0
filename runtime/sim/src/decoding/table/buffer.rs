//! Buffers and FIFOs, whose bytes all go through one address.

use super::field::Access;
use super::register::Run;

#[derive(Clone, Debug, PartialEq)]
pub struct Buffer {
    pub name: String,
    pub access: Access,
    /// Where the first is.
    pub place: Run,
    /// Where the first is read, if that is not where it is written.
    pub read_address: Option<u16>,
    /// The most that one transfer carries.
    pub max_bytes: usize,
    /// That many buffers follow each other, and their names have an index.
    pub count: Option<usize>,
}

impl Buffer {
    pub fn new(name: &str, max_bytes: usize, access: Access, place: Run) -> Self {
        Self { name: name.to_owned(), access, place, read_address: None, max_bytes, count: None }
    }

    pub fn read_at(&mut self, address: u16) -> &mut Self {
        self.read_address = Some(address);
        self
    }

    pub fn times(&mut self, count: usize) -> &mut Self {
        self.count = Some(count);
        self
    }
}
