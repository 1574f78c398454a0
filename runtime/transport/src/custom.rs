//! A bus layer that the user supplies.

/// What a transfer on a [`CustomBus`] is for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[non_exhaustive]
pub enum Target {
    /// A register, a buffer or a command with an address.
    Address {
        /// The page, if the address is in one. The bus has to select it.
        page: Option<u8>,
        /// The address as the description gives it, without any flag.
        address: u16,
        /// The data go on to the following addresses.
        is_burst: bool,
    },
    /// An opcode of one byte. A value that is sent in the opcode is in it already.
    Opcode(u8),
    /// An opcode of two bytes.
    WideOpcode(u16),
    /// Data alone: of a chip with no addresses, an answer after a wait, or a raw transfer.
    Bare,
}

/// Carries a device's transfers in a way of your own. Make the device with [`Custom`].
///
/// It gets only targets and data, so headers, page selection and checksums are its job. A rule
/// that the description states for one kind of bus is not checked.
pub trait CustomBus {
    /// What the bus reports when it fails.
    type Error: core::fmt::Debug;

    /// Sends `data`, which is empty for some commands.
    fn write(&mut self, to: Target, data: &[u8]) -> Result<(), Self::Error>;

    /// Sends `input`, which is empty except for some commands and raw reads, and fills `data`.
    fn read(&mut self, to: Target, input: &[u8], data: &mut [u8]) -> Result<(), Self::Error>;
}

/// [`CustomBus`] for an async device. Any of its futures may be dropped.
pub trait AsyncCustomBus {
    /// What the bus reports when it fails.
    type Error: core::fmt::Debug;

    /// See [`CustomBus::write`].
    async fn write(&mut self, to: Target, data: &[u8]) -> Result<(), Self::Error>;

    /// See [`CustomBus::read`].
    async fn read(&mut self, to: Target, input: &[u8], data: &mut [u8]) -> Result<(), Self::Error>;
}

/// A [`CustomBus`] or an [`AsyncCustomBus`], as `Device::from` takes it.
pub struct Custom<T>(pub T);
