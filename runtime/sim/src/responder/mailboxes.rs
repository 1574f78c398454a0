//! The bytes that a chip's buffers hold for the controller, and those that it has been given.

use std::collections::{HashMap, VecDeque};

use super::super::decoding::event::Event;
use super::super::decoding::map::names;
use super::super::decoding::map::{BufferId, Map};
use super::super::decoding::violation::{Violation, ViolationKind};

/// What takes bytes and keeps no value.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Recipient {
    Buffer(BufferId),
    Command(usize),
}

#[derive(Default)]
pub struct Mailboxes {
    unread: HashMap<BufferId, VecDeque<u8>>,
    /// The data of each transfer.
    written: HashMap<Recipient, Vec<Vec<u8>>>,
}

impl Mailboxes {
    pub fn fill(&mut self, buffer: BufferId, bytes: &[u8]) {
        self.unread.entry(buffer).or_default().extend(bytes);
    }

    pub fn take_written(&mut self, recipient: Recipient) -> Vec<Vec<u8>> {
        self.written.remove(&recipient).unwrap_or_default()
    }

    pub fn deliver(&mut self, recipient: Recipient, bytes: Vec<u8>) {
        self.written.entry(recipient).or_default().push(bytes);
    }

    /// The byte that a read gets after `offset` others. An empty buffer gives zeros.
    pub fn byte(&self, buffer: BufferId, offset: usize) -> u8 {
        self.unread.get(&buffer).and_then(|bytes| bytes.get(offset)).copied().unwrap_or(0)
    }

    /// Takes out what was read, which fails if the buffer held less.
    pub fn remove(&mut self, map: &Map, buffer: BufferId, count: usize) -> Result<(), Event> {
        let unread = self.unread.entry(buffer).or_default();
        let held = unread.len();
        unread.drain(..count.min(held));
        if count <= held {
            return Ok(());
        }
        let name = names::buffer_name(map, buffer);
        let message = format!("`{name}` holds {held} bytes, and {count} are read");
        Err(Violation::new(ViolationKind::BufferLimit, message).into())
    }

    /// Empties, in both directions, the buffers whose row of the table `is_chosen`.
    pub fn empty(&mut self, is_chosen: impl Fn(usize) -> bool) {
        self.unread.retain(|buffer, _| !is_chosen(buffer.row));
        self.written.retain(|recipient, _| match recipient {
            Recipient::Buffer(buffer) => !is_chosen(buffer.row),
            Recipient::Command(_) => true,
        });
    }
}
