//! What is known about one chip: its registers, its page and its latched picture.

mod burst;
mod commands;
pub mod cursor;
pub(super) mod effects;
mod forget;
mod judge;
mod reach;
pub(super) mod read;
pub(super) mod steps;
pub mod value;
mod waits;
pub(super) mod write;

use std::ops::Range;
use std::sync::Arc;

use self::value::Byte;
use super::map::{Cell, Direction, Element, FieldId, Location, Map, Target};
use super::matrix::dots::Plane;
use super::matrix::resend::Stopped;
use super::table::{Bus, Condition};

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Page {
    /// The program may have selected one before the capture began.
    Unknown,
    /// The program cannot know it, as after a reset.
    Unselected,
    Selected(u8),
}

pub struct ChipState {
    pub map: Arc<Map>,
    pub bus: Bus,
    /// A simulated chip ignores what its table forbids. What a real one does is not known.
    pub is_simulated: bool,
    pub page: Page,
    /// A read of the page register has differed from the selected page, so no other is believed.
    pub doubts_page_reads: bool,
    /// The element that was read last, and the offset on the wire at which that read stopped.
    pub read_so_far: Option<(Element, usize)>,
    pub unlocked: Option<bool>,
    pub shutdown_pin_low: bool,
    /// The levels that the last latch command took, line after line and frame after frame.
    pub latched: Vec<Option<u16>>,
    /// Levels have been written since then.
    pub awaits_latch: bool,
    /// A latch command has been seen since the last reset.
    pub has_latched: bool,
    pub(super) stopped: Stopped,
    /// For each register, whether it holds a value that the program did not choose.
    pub holds_garbage: Vec<bool>,
    /// For each register, its elements end to end.
    memory: Vec<Vec<Byte>>,
    /// Like `memory`: whether each byte was written and has not been read since.
    written: Vec<Vec<bool>>,
}

impl ChipState {
    /// A chip of which nothing is known.
    pub fn new(map: Arc<Map>, bus: Bus, is_simulated: bool) -> Self {
        let mut memory = Vec::new();
        for (id, register) in map.table.registers.iter().enumerate() {
            memory.push(vec![Byte::UNKNOWN; register.size * map.element_count(id)]);
        }
        Self {
            bus,
            is_simulated,
            page: Page::Unknown,
            doubts_page_reads: false,
            read_so_far: None,
            unlocked: None,
            shutdown_pin_low: false,
            latched: vec![None; map.levels.as_ref().map_or(0, |it| it.dots.len() * map.frames())],
            awaits_latch: false,
            has_latched: false,
            stopped: Stopped::unknown(&map),
            holds_garbage: vec![false; memory.len()],
            written: memory.iter().map(|bytes| vec![false; bytes.len()]).collect(),
            memory,
            map,
        }
    }

    /// The last known value of an element.
    pub fn value(&self, element: Element) -> &[Byte] {
        &self.memory[element.register][self.byte_range(element)]
    }

    pub fn value_mut(&mut self, element: Element) -> &mut [Byte] {
        let range = self.byte_range(element);
        &mut self.memory[element.register][range]
    }

    /// For each byte of an element, whether it was written and has not been read since.
    pub fn written_mut(&mut self, element: Element) -> &mut [bool] {
        let range = self.byte_range(element);
        &mut self.written[element.register][range]
    }

    fn byte_range(&self, element: Element) -> Range<usize> {
        let size = self.map.register(element).size;
        element.index * size..(element.index + 1) * size
    }

    /// The code of a field that exists once.
    pub fn code(&self, id: FieldId) -> Option<u64> {
        value::field_code(&self.memory[id.register], self.map.field(id), 0)
    }

    pub fn holds(&self, condition: &Condition) -> Option<bool> {
        let code = self.code(self.map.field_id(&condition.field))?;
        Some(condition.codes.contains(&code))
    }

    pub fn is_running(&self) -> Option<bool> {
        if self.shutdown_pin_low { Some(false) } else { self.is_set_to_run() }
    }

    /// What the shutdown field says, whatever the pin does.
    fn is_set_to_run(&self) -> Option<bool> {
        match self.map.table.matrix.as_ref().and_then(|matrix| matrix.running.as_ref()) {
            Some(running) => self.holds(running),
            None => Some(true),
        }
    }

    /// Call it after anything that may have changed the shutdown field.
    pub fn follow_shutdown(&mut self) {
        if self.map.table.matrix.as_ref().is_some_and(|matrix| matrix.resend_after_wake) {
            self.stopped.follow(self.is_set_to_run());
        }
    }

    /// No level waits to be written again, as after a reset.
    pub fn start_all_levels(&mut self) {
        self.stopped.reset(self.is_set_to_run());
    }

    /// The element of `plane` that holds the dot at `index`, counted line after line.
    pub fn element_of_dot(&self, plane: &Plane, frame: usize, index: usize) -> Element {
        let mut element = Element { register: plane.register, index: plane.dots[index].element };
        if frame > 0 {
            element.index += frame * self.map.register(element).count();
        }
        element
    }

    /// Applies bytes that were written to an element, from `first` on.
    pub fn store(&mut self, first: Cell, bytes: &[u8]) {
        let element = first.element;
        let register = self.map.register(element);
        let start = element.index * register.size;
        for (offset, &byte) in (first.offset..).zip(bytes) {
            let position = register.reorder(offset);
            let masks = self.map.masks[element.register][position];
            masks.apply_write(&mut self.memory[element.register][start + position], byte);
            self.written[element.register][start + position] = true;
        }
        if first.offset + bytes.len() == register.size {
            self.holds_garbage[element.register] = false;
        }
        if self.map.holds_levels(element.register) {
            self.awaits_latch = true;
            self.stopped.note_write(element);
        } else {
            self.follow_shutdown();
        }
    }

    pub fn selected_page(&self) -> Option<u8> {
        match self.page {
            Page::Selected(number) => Some(number),
            Page::Unknown | Page::Unselected => None,
        }
    }

    pub fn fill(&mut self, register: usize, byte: Byte) {
        self.memory[register].fill(byte);
        self.written[register].fill(false);
    }

    /// Gives each register its power-on value. One that has none becomes unknown.
    pub fn reset(&mut self) {
        for id in 0..self.memory.len() {
            self.reset_register(id);
        }
        self.holds_garbage.fill(false);
        self.page = Page::Unselected;
        self.unlocked = Some(false);
        self.has_latched = false;
        self.start_all_levels();
        self.latch_levels();
    }

    fn reset_register(&mut self, id: usize) {
        let register = &self.map.table.registers[id];
        let is_results = self.map.holds_results(id);
        for (index, byte) in self.memory[id].iter_mut().enumerate() {
            let position = index % register.size;
            match register.reset_of(index / register.size) {
                Some(reset) => *byte = Byte::new(reset[position]),
                None if is_results => *byte = Byte::UNKNOWN,
                // Read-only bits with no power-on value outlast a reset, as calibration data does.
                None => byte.replace(!self.map.masks[id][position].read_only, Byte::UNKNOWN),
            }
        }
        self.written[id].fill(false);
    }

    pub fn latch_levels(&mut self) {
        self.awaits_latch = false;
        let Some(levels) = &self.map.levels else {
            return;
        };
        let mut latched = Vec::with_capacity(self.latched.len());
        for frame in 0..self.map.frames() {
            for (index, dot) in levels.dots.iter().enumerate() {
                latched.push(dot.number(self.value(self.element_of_dot(levels, frame, index))));
            }
        }
        self.latched = latched;
    }

    /// After something that could have done anything to the chip.
    pub fn forget_everything(&mut self) {
        for register in 0..self.memory.len() {
            self.fill(register, Byte::UNKNOWN);
        }
        self.page = Page::Unknown;
        self.unlocked = None;
        self.latched.fill(None);
        self.stopped = Stopped::unknown(&self.map);
        self.awaits_latch = false;
    }

    /// A readable register at the address of a page control shows what the control holds.
    pub fn mirror_page_control(&mut self, address: u16, byte: u8) {
        let location = Location::new(None, address.into());
        if let [Target::Cell(cell)] = *self.map.addresses.targets(location, Direction::Read) {
            self.value_mut(cell.element)[0] = Byte::new(byte);
        }
    }
}
