//! What the other programs' flash is measured against.

#![no_std]
#![no_main]

#[cortex_m_rt::entry]
fn main() -> ! {
    #[cfg(feature = "planted-panic")]
    core::hint::black_box([0_u8; 2][core::hint::black_box(1)]);
    firmware::halt()
}
