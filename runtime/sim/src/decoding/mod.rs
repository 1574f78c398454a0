//! A chip's table, and a passive decoder that says what transfers mean to that chip.
//!
//! The simulator and the `regsmith` command both compile this folder. So it uses only `std`, and
//! names nothing outside itself.
//!
//! `decode.rs` takes a transfer. `decode_read.rs` and `decode_write.rs` find each chip's part of it,
//! and `read.rs` and `write.rs` apply that part to what `state.rs` knows of the chip.
//!
//! | to add | change |
//! |---|---|
//! | a fact about a chip | `table/` |
//! | something before the data of a transfer | `header.rs` |
//! | something that a write or a read does to a field | `effects.rs` |
//! | another way for a read to move on | `reading.rs` |
//! | another thing that an address can be | `map.rs`, then `write.rs` or `read.rs` |

pub mod chain;
mod decode;
mod decode_read;
mod decode_write;
pub mod decoder;
pub mod describe;
mod dots;
mod effects;
pub mod event;
mod header;
mod judge;
pub mod light;
pub mod map;
pub mod names;
mod read;
pub mod reading;
pub mod state;
pub mod table;
pub mod transfer;
pub mod value;
pub mod violation;
mod write;
