//! Small pieces of Rust, and the way from tokens to the text of a file.

pub mod blank_lines;
pub mod docs;
pub mod imports;
pub mod jobs;
pub mod print;
pub mod tokens;
