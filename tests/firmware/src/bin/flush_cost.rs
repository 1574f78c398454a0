//! Prints for each chip and bus: the transfers and bytes of four changes, the RAM of its `Matrix`
//! without the bus, and the peak stack of a flush.

#![no_std]
#![no_main]

use core::arch::asm;

use firmware::console::{exit, print_figure};
use firmware::recorder::{Record, Recorder};
use regsmith_frame_core::blocking::LedMatrix;

const PAINT: u32 = 0xC0DE_57AC;
const PAINTED_WORDS: usize = 1024;

#[cortex_m_rt::entry]
fn main() -> ! {
    let record = Record::default();
    let bus = Recorder(&record);
    let outcomes = [
        measure(
            "is31fl3728 i2c",
            is31fl3728::Matrix::new(is31fl3728::Device::i2c(bus, Default::default())),
            bus,
        ),
        measure(
            "is31fl3746a i2c",
            is31fl3746a::Matrix::new(is31fl3746a::Device::i2c(bus, Default::default())),
            bus,
        ),
        measure("is31fl3746b spi", is31fl3746b::Matrix::new(is31fl3746b::Device::spi(bus)), bus),
        measure("is31fl3749 spi", is31fl3749::Matrix::new(is31fl3749::Device::spi(bus)), bus),
        measure(
            "is32fl3761 i2c",
            is32fl3761::Matrix::new(is32fl3761::Device::i2c(bus, Default::default())),
            bus,
        ),
        measure("is32fl3761 spi", is32fl3761::Matrix::new(is32fl3761::Device::spi(bus)), bus),
    ];
    exit(outcomes.iter().all(Option::is_some))
}

#[inline(never)]
fn measure<M: LedMatrix>(name: &str, mut matrix: M, mut bus: Recorder<'_>) -> Option<()> {
    matrix.init(&mut bus).ok()?;
    let width = matrix.width();
    let dots = width * matrix.height();
    let changes = [
        ("one dot", (0..1).step_by(1)),
        ("one RGB LED", (0..3).step_by(1)),
        ("a tenth", (0..dots).step_by(10)),
        ("every dot", (0..dots).step_by(1)),
    ];
    let mut stack = 0;
    for (change, changed_dots) in changes {
        // The second frame is the one that counts, as in a running animation.
        for level in [M::MAX_LEVEL, M::Level::default()] {
            for dot in changed_dots.clone() {
                matrix.set(dot % width, dot / width, level).ok()?;
            }
            bus.0.transfers.set(0);
            bus.0.bytes.set(0);
            stack = stack.max(stack_of_flush(&mut matrix)?);
        }
        print_figure(&["transfers", name, change], bus.0.transfers.get());
        print_figure(&["bytes", name, change], bus.0.bytes.get());
    }
    print_figure(&["RAM", name], size_of::<M>() - size_of::<Recorder<'_>>());
    print_figure(&["stack", name], stack);
    Some(())
}

#[inline(never)]
fn flush<M: LedMatrix>(matrix: &mut M) -> Option<()> {
    matrix.flush().ok()
}

#[inline(never)]
fn stack_of_flush<M: LedMatrix>(matrix: &mut M) -> Option<usize> {
    let top: *mut u32;
    // SAFETY: this only reads a register.
    unsafe { asm!("mov {}, sp", out(reg) top) };
    for depth in 1..=PAINTED_WORDS {
        // SAFETY: the RAM below the stack pointer is unused, and there are no interrupts.
        unsafe { top.wrapping_sub(depth).write_volatile(PAINT) };
    }
    flush(matrix)?;
    let mut depth = PAINTED_WORDS;
    // SAFETY: as above.
    while depth > 0 && unsafe { top.wrapping_sub(depth).read_volatile() } == PAINT {
        depth -= 1;
    }
    Some(depth * 4)
}
