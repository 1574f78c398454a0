//! Text to QEMU's standard output. It avoids `core::fmt`, which has panic paths.

use cortex_m_semihosting::{debug, nr, syscall1};

pub fn print(text: &str) {
    for byte in text.bytes() {
        put(byte);
    }
}

pub fn print_hex(byte: u8) {
    for digit in [byte >> 4, byte & 0xF] {
        put(if digit < 10 { b'0' + digit } else { b'A' + digit - 10 });
    }
}

pub fn print_number(number: usize) {
    if number >= 10 {
        print_number(number / 10);
    }
    put(b'0' + (number % 10) as u8);
}

fn put(byte: u8) {
    // SAFETY: the call reads one byte at this address.
    unsafe { syscall1(nr::WRITEC, &raw const byte as usize) };
}

pub fn exit(success: bool) -> ! {
    debug::exit(if success { debug::EXIT_SUCCESS } else { debug::EXIT_FAILURE });
    crate::halt()
}

/// Prints a measurement on a line of its own, as `part, part = 123`.
pub fn print_figure(name: &[&str], number: usize) {
    for (index, part) in name.iter().enumerate() {
        if index > 0 {
            print(", ");
        }
        print(part);
    }
    print(" = ");
    print_number(number);
    print("\n");
}
