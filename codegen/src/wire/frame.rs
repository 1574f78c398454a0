//! A copy of one plane of every chip, and which transfers carry its dirty units in the fewest bytes.
//!
//! `regsmith-frame-core` does the same on the target, with bit tricks. This is the plain statement
//! of it, and a test holds the two to the same bytes.

use std::ops::Range;

use super::framing::PerChip;
use super::transfer::Byte;
use crate::model::{Chip, DotMap};
use crate::plan::{Block, PlaneLayout};

/// What a burst may be like.
#[derive(Clone, Copy)]
pub(super) struct Limits {
    /// What a transfer costs besides its data, and so the most clean bytes that are worth sending.
    pub gap_bytes: usize,
    pub max_units: usize,
    /// The dirty units of a cell go in one burst, even if they are more than `max_units`.
    pub keeps_cells: bool,
}

/// One walk through all blocks, which can be left and taken up again.
#[derive(Clone, Copy, Default)]
pub(super) struct Pass {
    pub first_block: usize,
    pub blocks_done: usize,
    /// The units of the present block before this one have been dealt with.
    pub cursor: usize,
}

#[derive(Clone)]
pub(super) struct Frame<'a> {
    chip: &'a Chip,
    pub map: &'a DotMap,
    pub layout: &'a PlaneLayout,
    /// For each chip, in wire order.
    pub bytes: Vec<Vec<u8>>,
    /// For each unit. A chain has one such set, as a transfer goes to all its chips.
    pub dirty: Vec<bool>,
    pub pass: Option<Pass>,
}

impl<'a> Frame<'a> {
    /// A clean frame in which every dot has `value`.
    pub fn new(
        chip: &'a Chip,
        map: &'a DotMap,
        layout: &'a PlaneLayout,
        chips: usize,
        value: u16,
    ) -> Self {
        let bytes = vec![layout.uniform(chip, map, value); chips];
        Self { chip, map, layout, bytes, dirty: vec![false; layout.units() as usize], pass: None }
    }

    /// The byte and the bit in it of each bit of a dot's value, the lowest first.
    fn bits(&self, x: u32, y: u32) -> Vec<(usize, u32)> {
        let register = &self.chip.registers[self.map.register];
        let (element, ranges) = self.map.locate(x, y);
        let start = self.layout.element_starts[element as usize];
        let bits = ranges.iter().rev().flat_map(|range| range.lsb..range.lsb + range.width);
        bits.map(|bit| ((start + register.byte_of(bit)) as usize, bit % 8)).collect()
    }

    pub fn get(&self, chip: usize, x: u32, y: u32) -> u16 {
        let bits = self.bits(x, y).into_iter().rev();
        bits.fold(0, |value, (byte, bit)| value << 1 | u16::from(self.bytes[chip][byte] >> bit & 1))
    }

    pub fn set(&mut self, chip: usize, x: u32, y: u32, value: u16) {
        for (index, (byte, bit)) in self.bits(x, y).into_iter().enumerate() {
            let new = self.bytes[chip][byte] & !(1 << bit) | ((value >> index & 1) as u8) << bit;
            self.set_byte(chip, byte, new);
        }
    }

    pub fn set_byte(&mut self, chip: usize, index: usize, byte: u8) {
        if std::mem::replace(&mut self.bytes[chip][index], byte) != byte {
            self.dirty[index / self.layout.unit_bytes as usize] = true;
        }
    }

    pub fn data(&self, units: &Range<usize>) -> PerChip {
        let bytes = units.start * self.unit_bytes()..units.end * self.unit_bytes();
        self.bytes.iter().map(|all| Byte::known(&all[bytes.clone()])).collect()
    }

    pub fn unit_bytes(&self) -> usize {
        self.layout.unit_bytes as usize
    }

    pub fn cell_units(&self) -> usize {
        self.layout.cell_units() as usize
    }

    pub fn is_dirty(&self) -> bool {
        self.dirty.contains(&true)
    }

    pub fn first_dirty(&self, mut units: Range<usize>) -> Option<usize> {
        units.find(|&unit| self.dirty.get(unit) == Some(&true))
    }

    /// Whether a transfer that stops before `unit` leaves a dirty part of its last cell behind.
    pub fn cuts_cell(&self, unit: usize) -> bool {
        self.first_dirty(unit..unit.next_multiple_of(self.cell_units())).is_some()
    }

    /// The next burst of a pass, and its block.
    pub fn next(&self, pass: &mut Pass, limits: Limits) -> Option<(Block, Range<usize>)> {
        let blocks = &self.layout.blocks;
        while pass.blocks_done < blocks.len() {
            let block = blocks[(pass.first_block + pass.blocks_done) % blocks.len()];
            let end = block.end as usize;
            if let Some(start) = self.first_dirty(pass.cursor.max(block.first as usize)..end) {
                pass.cursor = self.end_of_burst(start..end, limits);
                return Some((block, start..pass.cursor));
            }
            pass.blocks_done += 1;
            pass.cursor = 0;
        }
        None
    }

    /// Where the burst stops that starts with the first of `units`, which is dirty.
    fn end_of_burst(&self, units: Range<usize>, limits: Limits) -> usize {
        let mut end = units.end.min(units.start.saturating_add(limits.max_units));
        if limits.keeps_cells && self.cuts_cell(end) {
            end = (end - end % self.cell_units()).max(units.start + 1);
        }
        let gap = limits.gap_bytes / self.unit_bytes();
        let mut stop = units.start;
        while let Some(unit) = self.first_dirty(stop..end.min(stop + gap + 1)) {
            stop = unit + 1;
        }
        while limits.keeps_cells && self.cuts_cell(stop) {
            stop += 1;
        }
        stop
    }

    /// Marks as dirty the gaps that are worth sending when a transfer's length is limited, since
    /// joining one gap can then force a cut elsewhere.
    pub fn join_gaps(&mut self, limits: Limits) {
        let mut pass = Pass::default();
        while let Some((_, units)) =
            self.next(&mut pass, Limits { max_units: usize::MAX, ..limits })
        {
            if units.len() <= limits.max_units {
                self.dirty[units].fill(true);
            } else if self.dirty[units.clone()].contains(&false) {
                self.join_cheapest(units, limits);
            }
        }
    }

    fn join_cheapest(&mut self, units: Range<usize>, limits: Limits) {
        let keeps_cells = limits.keeps_cells && self.cell_units() <= limits.max_units;
        let stops = |start: usize| start + 1..=units.end.min(start + limits.max_units);
        // For each place where a transfer can stop: the data bytes up to there, plus the bytes of
        // the cheapest way on.
        let mut costs = vec![usize::from(u16::MAX); units.end + 1];
        let mut bytes_after = 0;
        for start in units.clone().rev() {
            if !(keeps_cells && self.cuts_cell(start + 1)) {
                costs[start + 1] = (start + 1) * self.unit_bytes() + bytes_after;
            }
            if self.dirty[start] {
                let cheapest = stops(start).map(|stop| costs[stop]).min().unwrap_or(0);
                bytes_after = limits.gap_bytes + cheapest - start * self.unit_bytes();
            }
        }
        let mut stop = units.start;
        while let Some(start) = self.first_dirty(stop..units.end) {
            // The longer transfer wins a tie.
            stop = stops(start).rev().min_by_key(|&stop| costs[stop]).unwrap_or(units.end);
            self.dirty[start..stop].fill(true);
        }
    }
}
