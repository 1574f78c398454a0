//! Where something is on the chip.

use core::marker::PhantomData;

use crate::custom::Target;

/// The page of a [`Place`]: its number, or a larger value if it has none.
///
/// Unlike an `Option<u8>`, a Cortex-M0 compares it in one instruction.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Page(u16);

impl Page {
    /// That of an address in no page. As the selected page, it stands for an unknown one.
    pub const NONE: Self = Self(0x100);

    pub fn number(self) -> Option<u8> {
        self.0.try_into().ok()
    }
}

/// The kind of header that a [`Place`] is sent with.
///
/// Only an address can have a page, so a place keeps any other form where its page would be.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Form {
    Address = 0x100,
    Opcode = 0x200,
    WideOpcode = 0x300,
    /// An opcode of one byte that holds the register's value too.
    ValueInOpcode = 0x400,
    /// No header.
    Bare = 0x500,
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
        Self::new(Page(Form::Opcode as u16), opcode)
    }

    pub const fn wide_opcode(opcode: u16) -> Self {
        Self::new(Page(Form::WideOpcode as u16), opcode)
    }

    pub const fn value_in_opcode(opcode: u16) -> Self {
        Self::new(Page(Form::ValueInOpcode as u16), opcode)
    }

    /// On a chip with no addresses. `index` tells the elements of its array apart.
    pub const fn bare(index: u16) -> Self {
        Self::new(Page(Form::Bare as u16), index)
    }

    pub fn is_address(self) -> bool {
        self.page().0 <= Page::NONE.0
    }

    #[inline(always)]
    pub fn form(self) -> Form {
        match self.page().0 {
            code if code == Form::Opcode as u16 => Form::Opcode,
            code if code == Form::WideOpcode as u16 => Form::WideOpcode,
            code if code == Form::ValueInOpcode as u16 => Form::ValueInOpcode,
            code if code == Form::Bare as u16 => Form::Bare,
            _ => Form::Address,
        }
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
        match self.place.form() {
            Form::Opcode | Form::ValueInOpcode => Target::Opcode(address as u8),
            Form::WideOpcode => Target::WideOpcode(address),
            Form::Bare => Target::Bare,
            Form::Address => Target::Address {
                page: self.place.page().number(),
                address,
                is_burst: self.is_burst,
            },
        }
    }
}

/// One transfer, as a bus gets it. `S` is the chip's [`Status`](crate::chip::Status).
pub struct Transfer<'a, S> {
    pub request: Request,
    pub bytes: &'a [u8],
    /// Unless it is empty, it gets the first byte that the chip sends.
    pub status: &'a mut [u8],
    /// The chip answers on its data-in wire.
    pub half_duplex: bool,
    pub(crate) kind_of_status: PhantomData<S>,
}
