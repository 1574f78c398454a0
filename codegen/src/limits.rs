//! Bounds on a description, far above real chips. They may rise but never fall.

pub const FORMAT: i128 = 1;
pub const FILE_BYTES: u64 = 16 << 20;
pub const INCLUDE_DEPTH: usize = 16;
pub const REGISTERS: usize = 65_536;
pub const REGISTER_BITS: u32 = 4096;
pub const ARRAY_LENGTH: u32 = 65_535;
/// Addresses covered by all registers together.
pub const ADDRESSES: u64 = 1 << 20;
pub const NAME_LENGTH: usize = 100;
pub const MATRIX_SIDE: u32 = 255;
/// Bytes of levels, of scaling or of detection results.
pub const PLANE_BYTES: u32 = 8192;
/// Errors or warnings of one description. It bounds the time that showing them takes.
pub const SHOWN_DIAGNOSTICS: usize = 1000;
pub const DUMMY_BYTES: u32 = 8;
/// Data bytes that one checksum covers, unless it covers the whole transfer.
pub const CHECKSUM_WORD_BYTES: u32 = 8;
pub const BUFFER_BYTES: u32 = 65_535;
/// Buffers at consecutive addresses or opcodes.
pub const BUFFER_COUNT: u32 = 256;
pub const GROUP_BYTES: u32 = 4096;
/// Ranges among the holes of one array.
pub const HOLE_RANGES: usize = 256;
pub const BCD_BITS: u32 = 32;
/// Characters of a `step` or an `offset`.
pub const QUANTITY_LENGTH: usize = 60;
