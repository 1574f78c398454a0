//! What the programs share: buses, a console and the panic handler.

#![no_std]

pub mod console;
pub mod peripheral;
pub mod recorder;

use regsmith_frame_core::blocking::LedMatrix;

use peripheral::{Peripheral, input};

#[cfg(feature = "no-panic")]
#[panic_handler]
fn panic(_: &core::panic::PanicInfo<'_>) -> ! {
    unsafe extern "C" {
        // Nothing defines this, so the program links only if nothing can panic.
        safe fn a_panic_path_is_left() -> !;
    }
    a_panic_path_is_left()
}

#[cfg(not(feature = "no-panic"))]
#[panic_handler]
fn panic(_: &core::panic::PanicInfo<'_>) -> ! {
    halt()
}

pub fn halt() -> ! {
    loop {
        core::hint::spin_loop();
    }
}

/// The matrix program whose flash is measured: `init`, then `set` and `flush` in a loop.
#[inline(always)]
pub fn animate<M: LedMatrix>(mut matrix: M) -> ! {
    if matrix.init(&mut Peripheral).is_ok() {
        loop {
            let level = regsmith_frame_core::Level::from_bits(input() as u16);
            if matrix.set(input(), input(), level).is_err() || matrix.flush().is_err() {
                break;
            }
        }
    }
    halt()
}
