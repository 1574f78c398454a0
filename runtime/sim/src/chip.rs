//! The state of one chip, and what a decoded access does to it.

use std::collections::HashMap;
use std::ops::Range;

use fastrand::Rng;

use crate::bits;
use crate::leds::{Defect, Test};
use crate::map::{Element, Field, Map};
use crate::table::{Bus, Command, Is};

pub struct Chip {
    pub map: &'static Map,
    pub bus: &'static Bus,
    /// For each register, its elements end to end.
    memory: Vec<Vec<u8>>,
    /// For each register, whether it holds a value that no program chose.
    pub arbitrary: Vec<bool>,
    /// `None` when no program could know it.
    pub page: Option<u8>,
    pub unlocked: bool,
    /// The levels that the last latch took, line after line.
    pub latched: Vec<u16>,
    pub defects: HashMap<(usize, usize), Defect>,
    pub test: Option<Test>,
    pub random: Rng,
}

impl Chip {
    pub fn new(map: &'static Map, bus: &'static Bus) -> Self {
        let sizes = map.registers.iter().map(|it| it.row.size * it.count * it.copies);
        let mut chip = Self {
            map,
            bus,
            memory: sizes.map(|size| vec![0; size]).collect(),
            arbitrary: vec![false; map.registers.len()],
            page: None,
            unlocked: false,
            latched: Vec::new(),
            defects: HashMap::new(),
            test: None,
            random: Rng::with_seed(0),
        };
        chip.power_on();
        chip
    }

    pub fn power_on(&mut self) {
        self.reset();
        self.page = self.bus.power_on_page;
    }

    fn reset(&mut self) {
        for (index, register) in self.map.registers.iter().enumerate() {
            self.arbitrary[index] = false;
            match &register.reset {
                Some(value) => self.memory[index] = value.repeat(register.count * register.copies),
                None => self.scramble_register(index),
            }
        }
        (self.page, self.unlocked, self.test) = (None, false, None);
        self.latch();
    }

    pub fn value(&self, element: Element) -> &[u8] {
        &self.memory[element.register][self.span(element)]
    }

    pub fn value_mut(&mut self, element: Element) -> &mut [u8] {
        let span = self.span(element);
        &mut self.memory[element.register][span]
    }

    fn span(&self, element: Element) -> Range<usize> {
        let size = self.map.registers[element.register].row.size;
        element.index * size..(element.index + 1) * size
    }

    pub fn clear(&mut self, register: usize) {
        self.memory[register].fill(0);
    }

    /// The code of a field that exists once.
    pub fn code(&self, field: Field) -> u64 {
        bits::get(&self.memory[field.register], field.row.lsb, field.row.width)
    }

    pub fn holds(&self, Is(path, codes): &Is) -> bool {
        codes.contains(&self.code(self.map.field_named[path]))
    }

    pub fn is_running(&self) -> bool {
        let running = self.map.table.matrix.as_ref().and_then(|matrix| matrix.running.as_ref());
        running.is_none_or(|running| self.holds(running))
    }

    /// Takes bytes from the bus, and returns the element's value as the sender meant it.
    pub fn write(&mut self, element: Element, offset: usize, bytes: &[u8]) -> Vec<u8> {
        let register = &self.map.registers[element.register];
        let was_testing = self.wanted_test(element.register).is_some();
        let value = self.value_mut(element);
        let mut meant = value.to_vec();
        for (offset, &byte) in (offset..).zip(bytes) {
            let at = register.byte_at(offset);
            let masks = register.masks[at];
            value[at] &= !(masks.stored | byte & masks.cleared_by_one);
            value[at] |= byte & masks.stored;
            meant[at] = byte;
        }
        if offset + bytes.len() == register.row.size {
            self.arbitrary[element.register] = false;
        }
        self.follow_trigger(element.register, was_testing);
        meant
    }

    pub fn read(&mut self, element: Element, offset: usize) -> u8 {
        let register = &self.map.registers[element.register];
        let at = register.byte_at(offset);
        let stored = &mut self.value_mut(element)[at];
        let byte = *stored & !register.masks[at].reads_zero;
        if register.row.read_clears {
            *stored = 0;
        }
        byte
    }

    /// Returns whether the chip obeyed.
    pub fn run(&mut self, command: &Command) -> bool {
        if command.needs_running && !self.is_running() {
            return false;
        }
        if command.resets {
            self.reset();
        }
        for name in command.clears {
            self.clear(self.map.register_named[name]);
            self.restart_test_into(name);
        }
        if self.map.table.matrix.as_ref().is_some_and(|it| it.latch == Some(command.name)) {
            self.latch();
        }
        true
    }

    /// A readable register at the address of a page control shows what the control holds.
    pub fn mirror(&mut self, address: u16, byte: u8) {
        if let Some(cell) = self.map.readable.get(&(None, address.into())) {
            self.value_mut(cell.element)[0] = byte;
        }
    }
}
