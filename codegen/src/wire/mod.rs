//! The one statement of what an access puts on a bus. Every output that shows or compares bytes asks it.
//!
//! The transport and the simulator are written apart from it, and a test holds the three together.
//!
//! | notation | meaning |
//! |---|---|
//! | `[51 80]` | one transfer, without any I2C address byte |
//! | `[52 < 33]` | the chip sends what follows `<` |
//! | `??` | a byte that depends on the program or the chip |
//! | `00×46` | 46 times that byte |
//! | `10ms`, `500us` | a wait |

mod access;
mod bursts;
mod checksum;
mod commands;
mod framing;
mod notation;
mod preparation;
mod sequences;
mod splits;
mod state;
#[cfg(test)]
mod tests;
mod transfer;

pub use framing::{Chain, Direction, Location, i2c_address_byte};
pub use state::{Elements, Wire};
pub use transfer::{Byte, Event, Part, Purpose, Role, Traffic, Transfer};
