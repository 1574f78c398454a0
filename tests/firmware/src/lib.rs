//! What the programs share: buses, a console and the panic handler.

#![no_std]

pub mod console;
pub mod footprint;
pub mod processor;
pub mod recorder;
pub mod stopwatch;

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
