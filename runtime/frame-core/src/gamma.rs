//! From brightness as the eye sees it to a PWM level, in integers.
//!
//! The curve is 0.8 x² + 0.2 x³, which is within 1% of full scale of a gamma of 2.2 and needs no
//! table.

/// The 16-bit level for a brightness from 0 to 65535, for slow fades.
pub const fn fine(brightness: u16) -> u16 {
    let x = brightness as u32;
    // Rounding up keeps both ends exact.
    let square = (x * x + 0xFFFF) >> 16;
    let cube = (square * x + 0xFFFF) >> 16;
    ((4 * square + cube) / 5) as u16
}

/// The 16-bit level for a brightness from 0 to 255.
pub const fn to_16_bits(brightness: u8) -> u16 {
    fine(brightness as u16 * 0x101)
}

/// The 12-bit level for a brightness from 0 to 255.
pub const fn to_12_bits(brightness: u8) -> u16 {
    to_16_bits(brightness) >> 4
}

/// The 8-bit level for a brightness from 0 to 255.
pub const fn to_8_bits(brightness: u8) -> u8 {
    (to_16_bits(brightness) >> 8) as u8
}
