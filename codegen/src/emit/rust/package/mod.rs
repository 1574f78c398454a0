//! What makes the files a crate: its manifest, its root, and its bring-up program.

pub mod bring_up;
pub mod manifest;
pub mod root;
pub mod support;
