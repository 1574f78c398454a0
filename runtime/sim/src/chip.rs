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
    /// Like `memory`: what write-only bits read as. A write does not change it.
    readback: Vec<Vec<u8>>,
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
    pub shutdown_pin_low: bool,
    pub detection_time_us: Option<u64>,
    pub one_off_detection: bool,
}

impl Chip {
    pub fn new(map: &'static Map, bus: &'static Bus) -> Self {
        let sizes = map.registers.iter().map(|it| it.row.size * it.count * it.copies);
        let mut chip = Self {
            map,
            bus,
            memory: sizes.clone().map(|size| vec![0; size]).collect(),
            readback: sizes.map(|size| vec![0; size]).collect(),
            arbitrary: vec![false; map.registers.len()],
            page: None,
            unlocked: false,
            latched: Vec::new(),
            defects: HashMap::new(),
            test: None,
            random: Rng::with_seed(0),
            shutdown_pin_low: false,
            detection_time_us: None,
            one_off_detection: false,
        };
        chip.load_power_on_values(false);
        chip.page = bus.power_on_page;
        chip
    }

    pub fn power_on(&mut self) {
        self.reset();
        self.page = self.bus.power_on_page;
    }

    fn reset(&mut self) {
        self.load_power_on_values(true);
    }

    /// Read-only bits with no power-on value outlast a reset, as calibration data does.
    pub fn scramble_but_for_calibration(&mut self, index: usize) {
        let before = self.memory[index].clone();
        self.scramble_register(index);
        let register = &self.map.registers[index];
        let detection = self.map.table.matrix.as_ref().and_then(|it| it.detection.as_ref());
        if detection.is_some_and(|it| it.results.register == register.row.name) {
            return;
        }
        for (at, byte) in self.memory[index].iter_mut().enumerate() {
            let kept = register.masks[at % register.row.size].read_only;
            *byte = *byte & !kept | before[at] & kept;
        }
    }

    pub fn readback_mut(&mut self, element: Element) -> &mut [u8] {
        let span = self.span(element);
        &mut self.readback[element.register][span]
    }

    fn load_power_on_values(&mut self, keep_calibration: bool) {
        for (index, register) in self.map.registers.iter().enumerate() {
            self.arbitrary[index] = false;
            match &register.reset {
                Some(value) => self.memory[index] = value.repeat(register.count * register.copies),
                None if keep_calibration => self.scramble_but_for_calibration(index),
                None => self.scramble_register(index),
            }
            match register.reset {
                Some(_) => self.readback[index] = self.memory[index].clone(),
                None => self.readback[index].fill(0),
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
        self.readback[register].fill(0);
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
        !self.shutdown_pin_low && running.is_none_or(|running| self.holds(running))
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
        let write_only = register.masks[at].write_only;
        let stored = self.value(element)[at] & !write_only;
        let byte = stored | self.readback_mut(element)[at] & write_only;
        if register.row.read_clears {
            self.value_mut(element)[at] = 0;
            self.readback_mut(element)[at] = 0;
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
