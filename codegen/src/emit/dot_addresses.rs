//! The addresses and bits of each dot, for the drawings in both manuals.

use serde::Serialize;

use crate::model::{Addressing, BitRange, Chip, DotMap, PageId, Register};

pub struct DotAddresses<'a> {
    chip: &'a Chip,
    map: &'a DotMap,
    register: &'a Register,
    /// The page and the address of each element of the register.
    elements: Vec<(Option<PageId>, u16)>,
}

#[derive(Serialize)]
pub struct DotAddress {
    /// Given only if the dots are on several pages.
    pub page: Option<u8>,
    /// Such as `01 03[7:4]`: each address that has bits of the dot, the most significant first.
    pub text: String,
    /// Its index, if the register is an array.
    pub element: Option<u32>,
}

impl<'a> DotAddresses<'a> {
    pub fn new(chip: &'a Chip, map: &'a DotMap) -> Self {
        let register = &chip.registers[map.register];
        Self { chip, map, register, elements: register.places().collect() }
    }

    fn spans_pages(&self) -> bool {
        let runs = &self.register.runs;
        runs.iter().any(|run| run.page != runs[0].page)
    }

    /// How to read a drawing of these addresses.
    pub fn legend(&self) -> String {
        let mut legend = "The address of each dot, in hex".to_owned();
        let has_frames = self.chip.matrix.as_ref().is_some_and(|matrix| matrix.frames.is_some());
        if self.chip.is_addressless() {
            legend = "Where each dot is in a transfer, in hex and from 0".to_owned();
        } else if self.spans_pages() {
            legend += ", after its page (p0 is page 0)";
        } else if has_frames && self.chip.page_copies(self.register) > 1 {
            legend += ", on the page of each frame";
        } else if let Some(page) = self.chip.page_number(self.register.runs[0].page) {
            legend += &format!(", on page {page}");
        }
        legend += ".";
        let bits_at_address = match self.chip.addressing {
            Addressing::Byte => 8,
            Addressing::Register => self.register.width(),
        };
        let mut ranges = self.map.slots.iter().flatten();
        if ranges.any(|bits| bits.lsb % bits_at_address != 0 || bits.width % bits_at_address != 0) {
            legend += " Brackets give its bits there.";
        }
        if self.map.depth > bits_at_address || self.map.slots.iter().any(|slot| slot.len() > 1) {
            legend += " The high part of its value comes first.";
        }
        legend
    }

    pub fn of(&self, x: u32, y: u32) -> DotAddress {
        let (element, ranges) = self.map.locate(x, y);
        let (page, address) = self.elements[element as usize];
        let parts: Vec<String> =
            ranges.iter().flat_map(|&bits| self.parts(address, bits)).collect();
        let page = self.chip.page_number(page).filter(|_| self.spans_pages());
        DotAddress {
            page,
            text: parts.join(" "),
            element: self.register.is_array.then_some(element),
        }
    }

    /// A label for each address that holds some of `bits` of the element at `address`.
    fn parts(&self, address: u16, bits: BitRange) -> Vec<String> {
        if self.chip.addressing == Addressing::Register {
            return vec![label(address.into(), bits, self.register.width())];
        }
        let end = bits.lsb + bits.width;
        let mut parts = Vec::new();
        for byte in (bits.lsb / 8..end.div_ceil(8)).rev() {
            let lsb = bits.lsb.max(byte * 8);
            let width = end.min(byte * 8 + 8) - lsb;
            let byte_address = u32::from(address) + self.register.byte_of(lsb);
            parts.push(label(byte_address, BitRange { lsb: lsb % 8, width }, 8));
        }
        parts
    }
}

/// `03` for all bits at an address, and `03[7:4]` for some.
fn label(address: u32, bits: BitRange, bits_at_address: u32) -> String {
    if bits.width == bits_at_address {
        format!("{address:02X}")
    } else {
        format!("{address:02X}[{}]", bits.label())
    }
}
