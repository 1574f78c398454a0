//! Register access, bus framing and pages for the crates that regsmith generates.
//!
//! Use it through a chip's crate, which re-exports what a program needs.
//!
//! The files under `twin/` are written as async code and compiled twice: as they are into
//! `asynch`, and without `async` and `.await` into [`blocking`].

#![no_std]
#![forbid(unsafe_code)]
#![warn(missing_docs)]
#![allow(clippy::duplicate_mod, async_fn_in_trait, reason = "see `twin/` above")]

pub mod access;
#[doc(hidden)]
pub mod actions;
pub mod bus;
#[doc(hidden)]
mod bytes;
#[doc(hidden)]
mod checksum;
#[doc(hidden)]
pub mod chip;
mod custom;
mod drop_guard;
mod error;
mod flags;
#[doc(hidden)]
mod known;
#[doc(hidden)]
mod piece;
#[doc(hidden)]
mod place;
#[doc(hidden)]
mod protocol;
#[doc(hidden)]
pub mod raw_bits;
#[doc(hidden)]
pub mod state;
#[doc(hidden)]
mod status;
mod value;
#[doc(hidden)]
pub mod wide;

#[cfg(feature = "async")]
pub use embedded_hal_async;
pub use error::{AddressError, Error, OutOfRange};
pub use value::Register;
pub use {arbitrary_int, embedded_hal};

/// The blocking side.
#[path = "twin"]
pub mod blocking {
    #[doc(hidden)]
    pub use {embedded_hal as hal, regsmith_twin::blocking as twin};

    use crate::custom::CustomBus;
    use crate::drop_guard::blocking::DropGuard;

    /// Whether a call can stop half-way without an error.
    const CAN_BE_DROPPED: bool = false;

    mod array;
    mod bursts;
    mod guard;
    mod in_place;
    mod interface;
    mod link;
    mod raw;
    mod register;
    mod serial;
    mod steps;
    mod uncut;
    mod waits;

    pub use interface::{Done, Interface, Sealed};
    pub use {array::RegArray, guard::Guard, link::Link, raw::RawTransfers, register::Reg};
}

/// The async side.
#[cfg(feature = "async")]
#[path = "twin"]
pub mod asynch {
    #[doc(hidden)]
    pub use {embedded_hal_async as hal, regsmith_twin::asynch as twin};

    use crate::custom::AsyncCustomBus as CustomBus;
    use crate::drop_guard::asynch::DropGuard;

    /// Whether a call can stop half-way without an error.
    const CAN_BE_DROPPED: bool = true;

    mod array;
    mod bursts;
    mod guard;
    mod in_place;
    mod interface;
    mod link;
    mod raw;
    mod register;
    mod serial;
    mod steps;
    mod uncut;
    mod waits;

    pub use interface::{Done, Interface, Sealed};
    pub use {array::RegArray, guard::Guard, link::Link, raw::RawTransfers, register::Reg};
}
