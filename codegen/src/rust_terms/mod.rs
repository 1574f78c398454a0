//! What the model's names and numbers become in Rust.
//!
//! The Rust emitter prints these, the checks refuse names that would clash, and the manuals and the
//! diff quote them. The model and the plan use none of them, so that they suit any language.

mod integers;
mod names;

pub use integers::{is_wide, storage, takes_any_bits};
pub use names::{is_keyword, is_unusable_file};
