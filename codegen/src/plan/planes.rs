//! A plane is a register array with a value for each dot: the levels, the scaling, or the results
//! of a detection. The driver holds it in RAM as the bytes that go on the wire.

use crate::model::{Chip, DotMap, PageId, RegisterId};

/// Which bytes of a plane can go in one transfer.
///
/// A unit is what one address holds, and so the least that can be sent.
#[derive(Clone, Debug, PartialEq)]
pub struct PlaneLayout {
    pub register: RegisterId,
    /// Bytes in the whole plane.
    pub bytes: u32,
    pub unit_bytes: u32,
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
}

impl PlaneLayout {
    /// The layout of a plane that the driver writes.
    pub(super) fn written(chip: &Chip, map: &DotMap) -> Self {
        let register = &chip.registers[map.register];
        let units_per_element = chip.addresses_per_element(register);
        let mut blocks: Vec<Block> = Vec::new();
        let mut first = 0;
        for (page, address) in register.places() {
            let end = first + units_per_element;
            let is_next_to = |block: &Block| {
                let next_address = u32::from(block.address) + block.units();
                block.page == page && next_address == u32::from(address)
            };
            match blocks.last_mut() {
                Some(last) if is_next_to(last) => last.end = end,
                _ => blocks.push(Block { page, address, first, end }),
            }
            first = end;
        }
        blocks.sort_by_key(|block| block.page);
        Self {
            register: map.register,
            bytes: register.count() * register.size,
            unit_bytes: register.size / units_per_element,
            blocks,
        }
    }

    /// The layout of a plane that the driver reads.
    pub(super) fn read(chip: &Chip, map: &DotMap) -> Self {
        let mut layout = Self::written(chip, map);
        // Only a single register has a read address, and that is one block.
        if let Some(address) = chip.registers[map.register].read_address {
            layout.blocks[0].address = address;
        }
        layout
    }

    pub fn units(&self) -> u32 {
        self.bytes / self.unit_bytes
    }

    pub fn longest_block_units(&self) -> u32 {
        self.blocks.iter().map(Block::units).max().unwrap_or(0)
    }
}
