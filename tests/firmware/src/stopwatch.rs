//! Counts instructions under QEMU, whose `-icount shift=10` makes each take 1,024 ns.
//!
//! The counter is TIMER0 of the emulated nRF51, which ticks every 62.5 ns.

const TIMER: *mut u32 = 0x4000_8000 as *mut u32;
const START: usize = 0x000;
const CAPTURE: usize = 0x040;
const BIT_MODE: usize = 0x508;
const PRESCALER: usize = 0x510;
const CAPTURED: usize = 0x540;
const MODE_32_BITS: u32 = 3;

#[inline(always)]
fn write(offset: usize, value: u32) {
    // SAFETY: this is a register of the timer, which nothing else uses.
    unsafe { TIMER.wrapping_byte_add(offset).write_volatile(value) }
}

pub fn start() {
    write(BIT_MODE, MODE_32_BITS);
    write(PRESCALER, 0);
    write(START, 1);
}

/// Notes the present moment as mark 0, 1, 2 or 3, with a single store.
#[inline(always)]
pub fn mark(number: usize) {
    write(CAPTURE + 4 * number, 1);
}

/// The instructions between a mark and the next.
pub fn instructions_after(number: usize) -> usize {
    let captured = |number: usize| {
        // SAFETY: as in `write`.
        unsafe { TIMER.wrapping_byte_add(CAPTURED + 4 * number).read_volatile() }
    };
    let ticks = u64::from(captured(number + 1).wrapping_sub(captured(number)));
    ((ticks * 125 + 1024) / 2048) as usize
}
