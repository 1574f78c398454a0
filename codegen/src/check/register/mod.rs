//! Where the chip keeps its data: registers, buffers and pages, and the addresses that they use.

mod addresses;
mod buffers;
pub mod claim;
pub mod contents;
mod groups;
mod holes;
mod pages;
mod registers;
mod runs;
mod splits;
