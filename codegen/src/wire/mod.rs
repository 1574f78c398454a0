//! Runs the plan over a [`Port`], as the generated driver does over a bus.
//!
//! A [`Driver`] has every call of a device and a matrix. [`Wire`] is one whose port only records,
//! and every output that shows or compares bytes asks that.
//!
//! | notation | meaning |
//! |---|---|
//! | `[51 80]` | one transfer, without any I2C address byte |
//! | `[52 < 33]` | the chip sends what follows `<` |
//! | `??` | a byte that depends on the program or the chip |
//! | `00×46` | 46 times that byte |
//! | `10ms`, `500us` | a wait |

mod bursts;
mod driver;
mod frame;
mod framing;
mod items;
mod matrix;
mod notation;
mod picture;
mod planes;
mod port;
mod recorder;
mod registers;
mod run;
mod state;
#[cfg(test)]
mod tests;
mod transfer;

pub use bursts::Elements;
pub use driver::Driver;
pub use framing::{Chain, Location, PerChip, i2c_address_byte};
pub use port::{Error, Outcome, Port};
pub use recorder::Wire;
pub use transfer::{Byte, Event, Part, Purpose, Role, Traffic, Transfer};

pub use crate::plan::Direction;
