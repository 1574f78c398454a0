//! Where something is on the chip.

use crate::custom::Target;

/// A page number, or why there is none. Unlike an enum, a Cortex-M0 compares it in one instruction.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Page(u16);

impl Page {
    /// No page, or an unknown one.
    pub const NONE: Self = Self(0x100);
    const OPCODE: Self = Self(0x200);
    const WIDE_OPCODE: Self = Self(0x300);
    pub(crate) const VALUE_IN_OPCODE: Self = Self(0x400);
    /// The transfer has no header.
    pub(crate) const BARE: Self = Self(0x500);

    pub fn number(self) -> Option<u8> {
        self.0.try_into().ok()
    }
}

/// A register address and the page that it is in, or an opcode.
///
/// The page is the upper half of one word, so that both are passed in one processor register.
#[derive(Clone, Copy)]
pub struct Place(u32);

impl Place {
    const fn new(page: Page, address: u16) -> Self {
        Self((page.0 as u32) << 16 | address as u32)
    }

    pub const fn paged(page: u8, address: u16) -> Self {
        Self::new(Page(page as u16), address)
    }

    pub const fn unpaged(address: u16) -> Self {
        Self::new(Page::NONE, address)
    }

    pub const fn opcode(opcode: u16) -> Self {
        Self::new(Page::OPCODE, opcode)
    }

    pub const fn wide_opcode(opcode: u16) -> Self {
        Self::new(Page::WIDE_OPCODE, opcode)
    }

    pub const fn value_in_opcode(opcode: u16) -> Self {
        Self::new(Page::VALUE_IN_OPCODE, opcode)
    }

    /// On a chip with no addresses. `index` tells the elements of its array apart.
    pub const fn bare(index: u16) -> Self {
        Self::new(Page::BARE, index)
    }

    pub fn is_address(self) -> bool {
        self.page().0 <= Page::NONE.0
    }

    pub fn page(self) -> Page {
        Page((self.0 >> 16) as u16)
    }

    pub fn address(self) -> u16 {
        self.0 as u16
    }

    /// Adds `pages` to the page number and `addresses` to the address.
    pub fn offset(self, pages: u8, addresses: usize) -> Self {
        Self(self.0 + (u32::from(pages) << 16) + addresses as u32)
    }

    pub fn with_address(self, address: u16) -> Self {
        Self(self.0 & !0xFFFF | u32::from(address))
    }
}

/// What the header of one transfer says.
#[derive(Clone, Copy)]
pub struct Request {
    pub place: Place,
    pub is_read: bool,
    /// The transfer covers more than one address.
    pub is_burst: bool,
}

impl Request {
    /// For a transfer that has no header.
    pub const BARE: Self = Self::read(Place::bare(0), false);

    pub const fn write(place: Place, is_burst: bool) -> Self {
        Self { place, is_read: false, is_burst }
    }

    pub const fn read(place: Place, is_burst: bool) -> Self {
        Self { place, is_read: true, is_burst }
    }

    #[inline]
    pub fn target(self) -> Target {
        let address = self.place.address();
        match self.place.page() {
            Page::OPCODE => Target::Opcode(address as u8),
            Page::WIDE_OPCODE => Target::WideOpcode(address),
            Page::BARE => Target::Bare,
            page => Target::Address { page: page.number(), address, is_burst: self.is_burst },
        }
    }
}

/// One transfer, as a bus gets it.
pub struct Transfer<'a> {
    pub request: Request,
    pub bytes: &'a [u8],
    /// Unless it is empty, it gets the first byte that the chip sends.
    pub status: &'a mut [u8],
    /// The chip answers on its data-in wire.
    pub half_duplex: bool,
}
