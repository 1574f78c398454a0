//! What one simulated chip has and does, beyond the state that the decoder keeps.

use std::collections::HashMap;
use std::sync::Arc;

use super::super::decoding::event::Event;
use super::super::decoding::map::names::{self, NamedBits};
use super::super::decoding::map::{Cell, Element};
use super::super::decoding::matrix::light::Light;
use super::super::decoding::state::cursor::Origin;
use super::super::decoding::state::value::{self, Byte};
use super::super::decoding::state::{ChipState, Page};
use super::super::decoding::table::Command;
use super::super::picture::Shown;
use super::detection::Detector;
use super::garbage;
use super::mailboxes::{Mailboxes, Recipient};
use super::random::Random;

pub struct Chip {
    pub detector: Detector,
    pub mailboxes: Mailboxes,
    random: Random,
    /// What write-only bits read as, by register and element, where it is not the power-on value.
    readback: HashMap<(usize, usize), Vec<Byte>>,
}

impl Chip {
    pub fn new() -> Self {
        Self {
            detector: Detector::default(),
            mailboxes: Mailboxes::default(),
            random: Random::with_seed(0),
            readback: HashMap::new(),
        }
    }

    pub fn power_on(&mut self, state: &mut ChipState) {
        state.reset();
        self.after_reset(state);
        state.page = state.bus.power_on_page.map_or(Page::Unselected, Page::Selected);
    }

    pub fn scramble(&mut self, state: &mut ChipState, seed: u64) {
        self.random = Random::with_seed(seed);
        garbage::scramble(state, &mut self.random);
    }

    pub fn answer(&self, state: &ChipState, origin: Origin) -> u8 {
        match origin {
            Origin::Cell(cell) => self.read_byte(state, cell).bits,
            Origin::Buffer { buffer, offset } => self.mailboxes.byte(buffer, offset),
            Origin::Command(_) => 0,
            Origin::PageControl(control) => state.page_control_byte(control),
        }
    }

    /// The byte that a read of `cell` gives.
    pub fn read_byte(&self, state: &ChipState, cell: Cell) -> Byte {
        let element = cell.element;
        let register = state.map.register(element);
        let position = register.reorder(cell.offset);
        let readback = match self.readback.get(&(element.register, element.index)) {
            Some(value) => value[position],
            None => Byte::new(register.reset_of(element.index).map_or(0, |reset| reset[position])),
        };
        let mut byte = state.value(element)[position];
        byte.replace(state.map.masks[element.register][position].write_only, readback);
        byte
    }

    fn readback_mut(&mut self, state: &ChipState, element: Element) -> &mut [Byte] {
        let register = state.map.register(element);
        self.readback.entry((element.register, element.index)).or_insert_with(|| {
            let power_on = register.reset_of(element.index);
            power_on.map_or(vec![Byte::new(0); register.size], value::known)
        })
    }

    /// Keeps the input of a command for the test. `state` must have it.
    pub fn note_command(&mut self, state: &ChipState, id: usize) {
        let mut bytes = Vec::new();
        if let Some(input) = &state.map.table.commands[id].input {
            let element = state.map.element(input);
            let register = state.map.register(element);
            for offset in 0..register.size {
                bytes.push(state.value(element)[register.reorder(offset)].bits);
            }
        }
        self.mailboxes.deliver(Recipient::Command(id), bytes);
    }

    /// Does what follows from an event that the decoder has applied to `state`.
    ///
    /// The error is a violation that only the responder can see.
    pub fn react(&mut self, state: &mut ChipState, event: &Event) -> Result<(), Event> {
        match *event {
            Event::Wrote { element, .. } => self.detector.after_write(state, element.register),
            Event::Read { element, .. } => self.after_read(state, element),
            Event::WroteBuffer { buffer, ref bytes } => {
                self.mailboxes.deliver(Recipient::Buffer(buffer), bytes.clone());
            }
            Event::ReadBuffer { buffer, ref bytes } => {
                self.mailboxes.remove(&state.map, buffer, bytes.len())?;
            }
            Event::Command { id, obeyed: Some(true) } => {
                let map = Arc::clone(&state.map);
                self.after_command(state, &map.table.commands[id]);
            }
            _ => {}
        }
        Ok(())
    }

    fn after_read(&mut self, state: &ChipState, element: Element) {
        for (position, masks) in state.map.masks[element.register].iter().enumerate() {
            if masks.cleared_by_read & masks.write_only != 0 {
                masks.apply_read(&mut self.readback_mut(state, element)[position]);
            }
        }
    }

    fn after_command(&mut self, state: &mut ChipState, command: &Command) {
        if command.resets {
            self.after_reset(state);
        }
        for name in &command.clears {
            let register = state.map.element(name).register;
            self.detector.after_clear(&state.map, register);
            for index in 0..state.map.element_count(register) {
                self.readback_mut(state, Element { register, index }).fill(Byte::new(0));
            }
        }
        self.mailboxes.empty(|row| command.empties.contains(&state.map.table.buffers[row].name));
    }

    fn after_reset(&mut self, state: &mut ChipState) {
        garbage::define_after_reset(state, &mut self.random);
        self.readback.clear();
        self.mailboxes.empty(|_| true);
        self.detector.stop();
    }

    /// The bits of a name, the least significant byte first. The error says what is wrong with it.
    pub fn peek(&self, state: &ChipState, name: &str) -> Result<Vec<u8>, String> {
        let NamedBits { element, bits, is_read_only } = names::resolve(&state.map, name)?;
        let mut value = state.value(element).to_vec();
        if is_read_only {
            let register = state.map.register(element);
            for (position, byte) in value.iter_mut().enumerate() {
                *byte = self.read_byte(state, Cell { element, offset: register.reorder(position) });
            }
        }
        Ok(value::gather(&value, bits.into_iter()).expect("every bit of a simulated chip is known"))
    }

    /// `bytes` has the least significant first. The error says what is wrong with `name` or `bytes`.
    pub fn poke(&mut self, state: &mut ChipState, name: &str, bytes: &[u8]) -> Result<(), String> {
        let NamedBits { element, bits, is_read_only } = names::resolve(&state.map, name)?;
        let is_set = |bit: usize| bytes.get(bit / 8).is_some_and(|it| (it >> (bit % 8)) & 1 == 1);
        if (bits.len()..bytes.len() * 8).any(is_set) {
            return Err(format!("the value does not fit in {} bits", bits.len()));
        }
        let readback = self.readback_mut(state, element);
        for (index, &bit) in bits.iter().enumerate() {
            value::set_bit(readback, bit, is_set(index));
            // A write-only field on the same bit keeps what it was sent.
            let written = state.map.masks[element.register][bit / 8].write_only & (1 << (bit % 8));
            if !is_read_only || written == 0 {
                value::set_bit(state.value_mut(element), bit, is_set(index));
            }
        }
        state.holds_garbage[element.register] = false;
        state.follow_shutdown();
        Ok(())
    }

    /// What the LEDs show. A bad one is dark.
    pub fn shown(&self, state: &ChipState, is_powered: bool) -> Shown {
        let Light { width, height, levels } = Light::of(state);
        let mut levels: Vec<u16> = levels.into_iter().map(|level| level.unwrap_or(0)).collect();
        if !is_powered {
            levels.fill(0);
        }
        for &(x, y) in self.detector.defects.keys() {
            if x < width && y < height {
                levels[y * width + x] = 0;
            }
        }
        Shown { width, height, levels }
    }
}
