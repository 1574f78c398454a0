//! A plane is a register array with a value for each dot: the levels, the scaling, the enables or
//! the results of a detection. The driver holds it in RAM as the bytes that go on the wire.

use std::collections::HashSet;
use std::ops::Range;

use num_bigint::BigUint;

use crate::model::{BitRange, Chip, DotMap, Header, PageId, Register, RegisterId, ones};

/// Which bytes of a plane can go in one transfer.
///
/// A unit is what one address holds, and so the least that can be sent.
#[derive(Clone, Debug, PartialEq)]
pub struct PlaneLayout {
    pub register: RegisterId,
    /// Bytes in the whole plane.
    pub bytes: u32,
    pub unit_bytes: u32,
    /// A cell is the fewest neighbouring bytes that hold only whole values.
    pub cell_bytes: u32,
    /// A cell goes in one transfer. It need not if its values show only at a latch.
    pub keeps_cells: bool,
    /// Some bits are 1 in every write, so a plane of one value is not one byte again and again.
    pub has_fixed_bits: bool,
    /// For each element of the array, the index of its first byte.
    pub element_starts: Vec<u32>,
    /// Sorted by page, so that a flush selects each page once.
    pub blocks: Vec<Block>,
}

/// Units of a plane at consecutive addresses.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Block {
    pub page: Option<PageId>,
    pub address: u16,
    /// The index of its first unit in the plane.
    pub first: u32,
    /// The index after that of its last unit.
    pub end: u32,
}

impl Block {
    pub fn units(&self) -> u32 {
        self.end - self.first
    }

    /// The addresses between the block and a later one on its page.
    fn gap_to(&self, page: Option<PageId>, address: u16) -> Option<Range<u32>> {
        let gap = u32::from(self.address) + self.units()..u32::from(address);
        (page == self.page && gap.start <= gap.end).then_some(gap)
    }
}

impl PlaneLayout {
    /// The layout of a plane that the driver writes. A block goes on through writable holes of at
    /// most `gap_bytes`, which the plane then holds as zeros.
    pub(super) fn written(chip: &Chip, map: &DotMap, gap_bytes: u32) -> Self {
        let register = &chip.registers[map.register];
        let units_per_element = chip.addresses_per_element(register);
        let unit_bytes = register.size / units_per_element;
        let holes = writable_addresses(register, units_per_element);
        let mut blocks: Vec<Block> = Vec::new();
        let mut element_starts = Vec::new();
        let mut units = 0;
        for (page, address) in register.places() {
            let gap = blocks.last().and_then(|block| block.gap_to(page, address));
            let gap = gap.filter(|gap| gap.len() as u32 * unit_bytes <= gap_bytes);
            match gap.filter(|gap| gap.clone().all(|hole| holes.contains(&(page, hole)))) {
                Some(gap) => units += gap.len() as u32,
                None => blocks.push(Block { page, address, first: units, end: units }),
            }
            element_starts.push(units * unit_bytes);
            units += units_per_element;
            blocks.last_mut().expect("the element is in a block").end = units;
        }
        blocks.sort_by_key(|block| block.page);
        let mut layout = Self {
            register: map.register,
            bytes: units * unit_bytes,
            unit_bytes,
            cell_bytes: cell_bytes(register, map),
            keeps_cells: false,
            has_fixed_bits: register.fixed_bits() != BigUint::ZERO,
            element_starts,
            blocks,
        };
        if register.header == Header::None {
            // With no address, the whole array is the least that can be sent.
            layout.unit_bytes = layout.bytes;
            layout.blocks = vec![Block { page: None, address: 0, first: 0, end: 1 }];
        }
        layout.keeps_cells = layout.cell_units() > 1;
        layout
    }

    /// The layout of a plane that the driver reads.
    pub fn read(chip: &Chip, map: &DotMap) -> Self {
        let mut layout = Self::written(chip, map, 0);
        // Only a single register has a read address, and that is one block.
        if let Some(address) = chip.registers[map.register].read_address {
            layout.blocks[0].address = address;
        }
        layout
    }

    pub fn units(&self) -> u32 {
        self.bytes / self.unit_bytes
    }

    pub fn cell_units(&self) -> u32 {
        self.cell_bytes.div_ceil(self.unit_bytes)
    }

    pub fn longest_block_units(&self) -> u32 {
        self.blocks.iter().map(Block::units).max().unwrap_or(0)
    }

    /// The plane's bytes when every dot has the low bits of `value`.
    pub fn uniform(&self, chip: &Chip, map: &DotMap, value: u16) -> Vec<u8> {
        let register = &chip.registers[map.register];
        let mut elements = vec![register.fixed_bits(); self.element_starts.len()];
        for piece in &map.pieces {
            for y in piece.y..piece.y + piece.height {
                for x in piece.x..piece.x + piece.width {
                    let (element, ranges) = map.locate(x, y);
                    let mut rest = BigUint::from(value);
                    for range in ranges.iter().rev() {
                        elements[element as usize] |= (&rest & ones(range.width)) << range.lsb;
                        rest >>= range.width;
                    }
                }
            }
        }
        let mut bytes = vec![0; self.bytes as usize];
        for (element, &start) in elements.iter().zip(&self.element_starts) {
            let slice = &mut bytes[start as usize..][..register.size as usize];
            slice.copy_from_slice(&register.wire_bytes(element));
        }
        bytes
    }
}

/// The page and address of everything in the array's writable holes.
fn writable_addresses(register: &Register, extent: u32) -> HashSet<(Option<PageId>, u32)> {
    let mut addresses = HashSet::new();
    for run in &register.writable_holes {
        for index in 0..run.count {
            let first = u32::from(run.address) + index * run.stride;
            addresses.extend((first..first + extent).map(|address| (run.page, address)));
        }
    }
    addresses
}

fn cell_bytes(register: &Register, map: &DotMap) -> u32 {
    let is_in_one_cell = |slot: &[BitRange], cell_bytes: u32| {
        let cell_of = |bit| register.byte_of(bit) / cell_bytes;
        let mut ends = slot.iter().flat_map(|bits| [bits.lsb, bits.lsb + bits.width - 1]);
        ends.all(|bit| cell_of(bit) == cell_of(slot[0].lsb))
    };
    let mut divisors = (1..register.size).filter(|bytes| register.size.is_multiple_of(*bytes));
    let least = divisors.find(|&bytes| map.slots.iter().all(|slot| is_in_one_cell(slot, bytes)));
    least.unwrap_or(register.size)
}
