//! What commands, page controls and buffers do to one chip. None of them is a register.

use std::sync::Arc;

use super::super::event::{Event, Unknown};
use super::super::map::names;
use super::super::map::{BufferId, Location, PageControl};
use super::super::violation::{Violation, ViolationKind};
use super::value::{self, Byte};
use super::{ChipState, Page};

impl ChipState {
    /// The command at `location` that takes `data`.
    pub fn command_for(&self, location: Location, data: &[u8]) -> Option<usize> {
        self.map.addresses.commands_at(location).iter().copied().find(|&id| {
            let command = &self.map.table.commands[id];
            command.any_value || command.value.is_none_or(|value| data.first() == Some(&value))
        })
    }

    /// Keeps the input of a command, if it has one. `data` must be all of it.
    pub fn take_input(&mut self, command: usize, data: &[u8]) -> Option<Event> {
        let element = self.map.element(self.map.table.commands[command].input.as_ref()?);
        let mut value = value::known(data);
        if !self.map.register(element).little_endian {
            value.reverse();
        }
        self.value_mut(element).copy_from_slice(&value);
        Some(Event::Wrote { element, value })
    }

    pub fn run(&mut self, id: usize) -> Event {
        let map = Arc::clone(&self.map);
        let command = &map.table.commands[id];
        let obeyed = if command.needs_running { self.is_running() } else { Some(true) };
        if obeyed == Some(false) {
            return Event::Command { id, obeyed };
        }
        let is_certain = obeyed.is_some();
        let latch = map.table.matrix.as_ref().and_then(|matrix| matrix.latch.as_ref());
        let latches = latch == Some(&command.name);

        let page = self.page;
        if command.resets && is_certain {
            self.reset();
        } else if command.resets {
            self.forget_everything();
        }
        if command.keeps_page {
            self.page = page;
        }
        for name in &command.clears {
            let byte = if is_certain { Byte::new(0) } else { Byte::UNKNOWN };
            self.fill(map.element(name).register, byte);
        }
        if let Some(output) = command.output.as_ref().filter(|_| !self.is_simulated) {
            self.fill(map.element(output).register, Byte::UNKNOWN);
        }
        if latches {
            self.latch_levels();
            self.has_latched = true;
        }
        if latches && !is_certain {
            self.latched.fill(None);
        }
        Event::Command { id, obeyed }
    }

    pub fn write_page_control(&mut self, address: u16, byte: u8) -> Event {
        if let Some(unlock) = self.bus.unlock {
            if address == unlock.register {
                self.unlocked = Some(byte == unlock.key);
                self.mirror_page_control(address, byte);
                return if byte == unlock.key { Event::Unlocked } else { Event::Locked };
            }
            match self.unlocked.replace(false) {
                Some(true) => self.mirror_page_control(unlock.register, 0),
                Some(false) => {
                    let page = names::page_name(&self.map, byte).unwrap_or(byte.to_string());
                    let message = format!(
                        "page `{page}` needs {:#04X} in {:#04X} first",
                        unlock.key, unlock.register
                    );
                    return Violation::new(ViolationKind::LockedPage, message).into();
                }
                None => {
                    self.page = Page::Unknown;
                    return Event::Unknown(Unknown::Lock { page: byte });
                }
            }
        }
        if names::page_name(&self.map, byte).is_none() {
            if !self.is_simulated {
                self.page = Page::Unknown;
            }
            let message = format!("there is no page {byte}");
            return Violation::new(ViolationKind::UnknownPage, message).into();
        }
        self.page = Page::Selected(byte);
        self.mirror_page_control(address, byte);
        Event::PageSelected(byte)
    }

    /// What a simulated chip gives for a read of a page control.
    pub fn page_control_byte(&self, control: PageControl) -> u8 {
        let byte = match control {
            PageControl::Page => self.selected_page().or(self.bus.power_on_page),
            PageControl::Unlock => {
                self.bus.unlock.filter(|_| self.unlocked == Some(true)).map(|unlock| unlock.key)
            }
        };
        byte.unwrap_or(0)
    }

    /// Takes a real chip's word for its page.
    ///
    /// If that is not the selected one, either the chip was reset or its page register cannot be
    /// read. So the page is then unknown, until the next one is selected.
    pub fn read_page(&mut self, page: Option<u8>) -> Event {
        let Some(number) = page.filter(|_| !self.is_simulated) else {
            return Event::ReadPage { page, expected: None };
        };
        let expected = self.selected_page().filter(|&selected| selected != number);
        self.doubts_page_reads |= expected.is_some();
        if expected.is_some() {
            self.page = Page::Unknown;
        } else if !self.doubts_page_reads && names::page_name(&self.map, number).is_some() {
            self.page = Page::Selected(number);
        }
        Event::ReadPage { page, expected }
    }

    pub fn write_buffer(&self, buffer: BufferId, data: &[u8]) -> Vec<Event> {
        let taken = data.len().min(self.map.table.buffers[buffer.row].max_bytes);
        let mut events = vec![Event::WroteBuffer { buffer, bytes: data[..taken].to_vec() }];
        events.extend(self.overrun(buffer, data.len()));
        events
    }

    /// The violation that a transfer of `len` bytes is, if it is too long for `buffer`.
    pub fn overrun(&self, buffer: BufferId, len: usize) -> Option<Event> {
        let most = self.map.table.buffers[buffer.row].max_bytes;
        if len <= most {
            return None;
        }
        let name = names::buffer_name(&self.map, buffer);
        let message = format!("`{name}` has room for {most} bytes, not {len}");
        Some(Violation::new(ViolationKind::BufferLimit, message).into())
    }
}
