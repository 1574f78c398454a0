//! What both manuals say about buses, items and the matrix, in plain text.

pub mod buses;
pub mod fields;
pub mod items;
pub mod matrix;
