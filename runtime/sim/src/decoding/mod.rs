//! A chip's table, and a passive decoder that says what transfers mean to that chip.
//!
//! The simulator and the `regsmith` command both compile this folder. So it uses only `std`, and
//! names nothing outside itself.
//!
//! `decode.rs` takes a transfer. `framing/` finds each chip's part of it, and `state/` applies that
//! part to what is known of the chip. `map/` says what each address and each name reaches.
//!
//! | to add | change |
//! |---|---|
//! | a fact about a chip | `table/` |
//! | something before the data of a transfer | `framing/header.rs` |
//! | something between the data | `framing/answer_order.rs` and `framing/writes.rs` |
//! | something that a write or a read does to a field | `state/effects.rs` |
//! | another way for a burst to move on | `state/reach.rs` |
//! | another thing that an address can be | `map/addresses.rs`, then `state/burst.rs` or `state/cursor.rs` |
//! | something that must surround a write | `state/steps/` |
//! | something that lights or darkens a dot | `matrix/light.rs` and `matrix/darkness.rs` |

mod decode;
pub mod decoder;
pub mod event;
pub mod framing;
pub mod map;
pub mod matrix;
pub mod state;
pub mod table;
pub mod text;
pub mod transfer;
pub mod violation;
