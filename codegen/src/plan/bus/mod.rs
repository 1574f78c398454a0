//! What the driver does on one bus: the patterns of its transfers, and all that follows from them.

mod lowering;
mod pattern;
mod recovery;
mod sizes;

use std::collections::BTreeMap;

pub use pattern::{
    Checksum, Coverage, Direction, Framing, HeaderBits, HeaderField, HeaderRole, Pattern,
    PatternPart,
};
pub use recovery::Drain;
pub use sizes::{LONGEST_TRANSFER, Sizes, longest_burst};

use crate::model::{Bus, BusKind, Chip, Header};

/// Every kind of header that an item can have.
const HEADERS: [Header; 5] = [
    Header::Address,
    Header::Opcode { bytes: 1 },
    Header::Opcode { bytes: 2 },
    Header::ValueInOpcode,
    Header::None,
];

/// The decisions for one bus.
#[derive(Clone, Debug)]
pub struct BusPlan {
    pub kind: BusKind,
    pub framings: Framings,
    /// The writes that select a page, in order. It is empty if the header carries the page.
    pub page_selection: Vec<PageWrite>,
    /// The chip acts on whatever its shift register holds when a transfer ends. So the bytes of a
    /// transfer that was cut short can land in any register.
    pub is_shift_register: bool,
    pub sizes: Sizes,
    pub drain: Drain,
}

/// The patterns of one bus, for each kind of header.
#[derive(Clone, Debug)]
pub struct Framings(BTreeMap<Header, Framing>);

/// A write of one byte to an address that is in no page.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct PageWrite {
    pub address: u16,
    /// `None` stands for the page's number.
    pub value: Option<u8>,
}

impl Framings {
    pub fn new(bus: &Bus) -> Self {
        Self(HEADERS.into_iter().map(|header| (header, lowering::framing(bus, header))).collect())
    }

    pub fn of(&self, header: Header) -> &Framing {
        &self.0[&header]
    }

    /// The patterns of a transfer to an address.
    pub fn addressed(&self) -> &Framing {
        self.of(Header::Address)
    }

    /// The bytes that a write to an address costs besides its data, on a bus of this kind.
    pub fn overhead(&self, kind: BusKind) -> u32 {
        self.addressed().header_bytes() + u32::from(kind == BusKind::I2c)
    }
}

impl BusPlan {
    /// `longest_burst` is the most data bytes that any one access has at consecutive addresses.
    pub(super) fn new(chip: &Chip, bus: &Bus, framings: Framings, longest_burst: u32) -> Self {
        let mut page_selection = Vec::new();
        if let Some(paging) = &bus.paging {
            let unlock =
                paging.unlock.map(|it| PageWrite { address: it.register, value: Some(it.value) });
            page_selection.extend(unlock);
            page_selection.push(PageWrite { address: paging.register, value: None });
        }
        let sizes = Sizes::of(chip, &framings, longest_burst);
        let drain = Drain::of(chip, bus.kind, &framings, sizes.max_data_bytes);
        Self {
            kind: bus.kind,
            framings,
            page_selection,
            is_shift_register: bus.chain,
            sizes,
            drain,
        }
    }

    /// Whether the chip sends a status during the first byte of every transfer.
    pub fn has_status(&self) -> bool {
        self.framings.addressed().write.parts.contains(&PatternPart::Status)
    }

    pub fn has_straps_in_header(&self) -> bool {
        self.framings
            .addressed()
            .write
            .header()
            .any(|field| field.bits.contains(&HeaderBits::Straps))
    }

    /// The bytes that a write to an address costs besides its data.
    pub fn overhead(&self) -> u32 {
        self.framings.overhead(self.kind)
    }
}
