//! Plays the chips: gives the answers, and does what a chip does by itself.
//!
//! The decoder keeps the registers. The responder makes sure that every bit of them is known, answers
//! from them while a transfer runs, hands the transfer to the decoder at its end, and reacts to the
//! events.

mod answering;
pub mod board;
pub mod chip;
pub mod detection;
mod garbage;
pub mod mailboxes;
mod open_transfer;
pub mod random;
pub mod transfers;
