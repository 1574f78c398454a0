//! Where something is on the chip.

/// A page number, or none. Unlike an `Option<u8>`, a Cortex-M0 compares it in one instruction.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Page(u16);

impl Page {
    /// No page, or an unknown one.
    pub const NONE: Self = Self(0x100);

    #[inline]
    pub fn number(self) -> Option<u8> {
        self.0.try_into().ok()
    }
}

/// A register address and the page that it is in.
///
/// The page is the upper half of one word, so that both are passed in one processor register.
#[derive(Clone, Copy)]
pub struct Place(u32);

impl Place {
    pub const fn paged(page: u8, address: u16) -> Self {
        Self((page as u32) << 16 | address as u32)
    }

    pub const fn unpaged(address: u16) -> Self {
        Self((Page::NONE.0 as u32) << 16 | address as u32)
    }

    #[inline]
    pub fn page(self) -> Page {
        Page((self.0 >> 16) as u16)
    }

    #[inline]
    pub fn address(self) -> u16 {
        self.0 as u16
    }

    /// Adds `pages` to the page number and `addresses` to the address.
    #[inline]
    pub fn offset(self, pages: u8, addresses: usize) -> Self {
        Self(self.0 + (u32::from(pages) << 16) + addresses as u32)
    }

    #[inline]
    pub fn with_address(self, address: u16) -> Self {
        Self(self.0 & !0xFFFF | u32::from(address))
    }
}
