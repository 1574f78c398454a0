//! What one simulated chip has and does, beyond the state that the decoder keeps.

use std::collections::HashMap;
use std::sync::Arc;

use super::super::decoding::event::Event;
use super::super::decoding::light::Light;
use super::super::decoding::map::Cell;
use super::super::decoding::names;
use super::super::decoding::state::{ChipState, Page};
use super::super::decoding::table::Command;
use super::super::decoding::value::{self, Byte};
use super::super::picture::Shown;
use super::detection::Detector;
use super::garbage;
use super::random::Random;

pub struct Chip {
    pub detector: Detector,
    random: Random,
    /// What write-only bits read as, by register and element, where it is not the power-on value.
    readback: HashMap<(usize, usize), Vec<Byte>>,
}

impl Chip {
    pub fn new() -> Self {
        Self {
            detector: Detector::default(),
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

    /// The byte that a read of `cell` gives.
    pub fn answer(&self, state: &ChipState, cell: Cell) -> u8 {
        let element = cell.element;
        let register = state.map.register(element);
        let position = register.reorder(cell.offset);
        let readback = match self.readback.get(&(element.register, element.index)) {
            Some(value) => value[position],
            None => Byte::new(register.reset.as_ref().map_or(0, |reset| reset[position])),
        };
        let mut byte = state.value(element)[position];
        byte.replace(state.map.masks[element.register][position].write_only, readback);
        byte.bits
    }

    /// Does what follows from an event that the decoder has applied to `state`.
    pub fn react(&mut self, state: &mut ChipState, event: &Event) {
        match *event {
            Event::Wrote { element, .. } => self.detector.after_write(state, element.register),
            Event::Read { element, .. } if state.map.register(element).read_clears => {
                self.clear_readback(state, element.register, element.index);
            }
            Event::Command { id, obeyed: Some(true) } => {
                let map = Arc::clone(&state.map);
                self.after_command(state, &map.table.commands[id]);
            }
            _ => {}
        }
    }

    fn after_command(&mut self, state: &mut ChipState, command: &Command) {
        if command.resets {
            self.after_reset(state);
        }
        for name in &command.clears {
            self.detector.after_clear(&state.map, name);
            let register = state.map.register_id(name).expect("a table names its own registers");
            for index in 0..state.map.element_count(register) {
                self.clear_readback(state, register, index);
            }
        }
    }

    fn after_reset(&mut self, state: &mut ChipState) {
        garbage::define_after_reset(state, &mut self.random);
        self.readback.clear();
        self.detector.stop();
    }

    fn clear_readback(&mut self, state: &ChipState, register: usize, index: usize) {
        let size = state.map.table.registers[register].size;
        self.readback.insert((register, index), vec![Byte::new(0); size]);
    }

    /// `bytes` has the least significant first. The error says what is wrong with `name` or `bytes`.
    pub fn poke(&mut self, state: &mut ChipState, name: &str, bytes: &[u8]) -> Result<(), String> {
        let target = names::resolve(&state.map, name)?;
        let is_set = |bit: usize| bytes.get(bit / 8).is_some_and(|it| (it >> (bit % 8)) & 1 == 1);
        if (target.width..bytes.len() * 8).any(is_set) {
            return Err(format!("the value does not fit in {} bits", target.width));
        }
        let element = target.element;
        let register = state.map.register(element);
        let power_on = value::known(register.reset.as_ref().unwrap_or(&vec![0; register.size]));
        let readback = self.readback.entry((element.register, element.index)).or_insert(power_on);
        for bit in 0..target.width {
            value::set_bit(state.value_mut(element), target.lsb + bit, is_set(bit));
            value::set_bit(readback, target.lsb + bit, is_set(bit));
        }
        state.holds_garbage[element.register] = false;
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
