//! How a test plays the part of a chip that no description gives: its data and its reactions.

use std::sync::Arc;

use super::decoding::event::{ChipEvent, Event};
use super::decoding::map::Map;
use super::decoding::map::names;
use super::responder::mailboxes::Recipient;
use super::shared::Shared;
use super::simulator::Simulator;

impl<B> Simulator<B> {
    /// Adds bytes to those that reads of a buffer get. A read of more than it holds is a violation.
    ///
    /// A buffer with a `count` has an index, as in `payload[2]`.
    #[track_caller]
    pub fn fill_buffer(&self, name: &str, bytes: &[u8]) {
        let buffer = found(name, names::resolve_buffer(&self.map(), name));
        self.board().chips[self.chosen_chip].mailboxes.fill(buffer, bytes);
    }

    /// What a buffer or a command has been given since the last call, transfer by transfer.
    ///
    /// For a command that is its input, without checksums, or no bytes if it has none. A buffer
    /// loses its bytes in a reset, and to a command that `clears` it.
    #[track_caller]
    pub fn take_written(&self, name: &str) -> Vec<Vec<u8>> {
        let map = self.map();
        let recipient = match names::resolve_command(&map, name) {
            Ok(command) => Ok(Recipient::Command(command)),
            Err(problem) if map.table.buffers.is_empty() => Err(problem),
            Err(_) => names::resolve_buffer(&map, name).map(Recipient::Buffer),
        };
        let recipient = found(name, recipient);
        self.board().chips[self.chosen_chip].mailboxes.take_written(recipient)
    }

    /// Sets the output of a command until further notice, in the order in which it is sent.
    ///
    /// The chip adds any checksums. To set one field, [`poke`](Self::poke) `command.output.field`.
    #[track_caller]
    pub fn answer(&self, command: &str, bytes: &[u8]) {
        let map = self.map();
        let id = found(command, names::resolve_command(&map, command));
        let Some(name) = &map.table.commands[id].output else {
            panic!("`{command}` has no output");
        };
        let output = map.register(map.element(name));
        let size = output.size;
        assert!(bytes.len() == size, "`{name}` has {size} bytes, without its checksums");
        let mut value = bytes.to_vec();
        if output.little_endian {
            value.reverse();
        }
        self.poke_bytes(name, &value);
    }

    /// Makes the chip get the next checksum that it sends wrong.
    #[track_caller]
    pub fn corrupt_next_checksum(&self) {
        let mut board = self.board();
        let sends_one = board.decoder.bus.checksum.is_some_and(|checksum| checksum.on_reads);
        assert!(sends_one, "the chip sends no checksum on this bus");
        board.corrupts_next_checksum = true;
    }

    fn map(&self) -> Arc<Map> {
        Arc::clone(&self.board().decoder.map)
    }
}

impl<B: 'static> Simulator<B> {
    /// Calls `hook` after each transfer that writes to a register, an array, an element or a
    /// buffer.
    ///
    /// It is given the simulator, so it can `peek`, `poke` and fill buffers.
    #[track_caller]
    pub fn on_write(&self, name: &str, hook: impl FnMut(&Self) + Send + 'static) {
        let map = self.map();
        let row = map.table.buffers.iter().position(|buffer| buffer.name == name);
        let buffer = names::resolve_buffer(&map, name).ok();
        let register = map.register_id(name);
        let mut element = None;
        if row.is_none() && buffer.is_none() && register.is_none() {
            element = Some(found(name, names::resolve(&map, name)).element);
        }
        let is_meant = move |event: &Event| match *event {
            Event::Wrote { element: it, .. } => {
                Some(it.register) == register || Some(it) == element
            }
            Event::WroteBuffer { buffer: it, .. } => Some(it.row) == row || Some(it) == buffer,
            _ => false,
        };
        self.on_event(is_meant, hook);
    }

    /// Calls `hook` each time that the chip obeys a command, before any output of it is read.
    ///
    /// It is given the simulator, so it can `peek` at `command.input` and set the output.
    #[track_caller]
    pub fn on_command(&self, name: &str, hook: impl FnMut(&Self) + Send + 'static) {
        let id = found(name, names::resolve_command(&self.map(), name));
        self.on_event(move |event| *event == Event::Command { id, obeyed: Some(true) }, hook);
    }

    fn on_event(
        &self,
        is_meant: impl Fn(&Event) -> bool + Send + 'static,
        mut hook: impl FnMut(&Self) + Send + 'static,
    ) {
        let chip = self.chosen_chip;
        self.shared.add_hook(Box::new(move |shared: &Arc<Shared>, events: &[ChipEvent]| {
            if events.iter().any(|it| it.chip == chip && is_meant(&it.event)) {
                hook(&Self::on_board(Arc::clone(shared), chip));
            }
        }));
    }
}

#[track_caller]
fn found<T>(name: &str, outcome: Result<T, String>) -> T {
    match outcome {
        Ok(item) => item,
        Err(problem) => panic!("cannot find `{name}`: {problem}"),
    }
}
