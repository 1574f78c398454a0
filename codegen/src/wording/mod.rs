//! The words for things of the model, which the manuals, the rustdoc and the diff share.
//!
//! Everything here is plain text unless it says otherwise. Each output escapes it for itself.

pub mod items;
pub mod matrix;
pub mod text;
pub mod types;
