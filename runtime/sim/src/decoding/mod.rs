//! A chip's table, and a passive decoder that says what transfers mean to that chip.
//!
//! The simulator and the `regsmith` command both compile this folder. So it uses only `std`, and
//! names nothing outside itself.
//!
//! `decode.rs` takes a transfer. `answers.rs` says where an answer starts in it, `decode_read.rs`
//! and `decode_write.rs` find each chip's part, and `read.rs` and `write.rs` apply that part to
//! what `state.rs` knows of the chip.
//!
//! | to add | change |
//! |---|---|
//! | a fact about a chip | `table/` |
//! | something before the data of a transfer | `header.rs` |
//! | something between the data | `reading.rs` and `decode_write.rs` |
//! | something that a write or a read does to a field | `effects.rs` |
//! | another way for a burst to move on | `reach.rs` |
//! | another thing that an address can be | `addresses.rs`, then `burst.rs` or `cursor.rs` |
//! | something that must surround a write | `steps/` |
//! | something that lights or darkens a dot | `light.rs` and `darkness.rs` |

mod addresses;
pub mod answers;
mod burst;
pub mod chain;
mod checksum;
mod commands;
pub mod cursor;
pub mod darkness;
mod decode;
mod decode_read;
mod decode_shift;
mod decode_write;
pub mod decoder;
pub mod describe;
pub mod dots;
mod effects;
pub mod event;
mod forget;
mod header;
mod judge;
pub mod light;
pub mod map;
pub mod names;
mod quantity;
mod reach;
mod read;
pub mod reading;
mod resend;
mod shift_register;
pub mod state;
mod steps;
pub mod table;
pub mod transfer;
pub mod value;
pub mod violation;
mod waits;
mod write;
