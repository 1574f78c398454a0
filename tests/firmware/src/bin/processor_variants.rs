//! Counts the instructions of the other chips, a chain, a flush in steps and a transfer limit, and
//! of drawing a whole frame in one call.

#![no_std]
#![no_main]

use core::hint::black_box;

use firmware::console::{exit, print_figure};
use firmware::processor::{Dma, Flushed, Screen, Shape, count, shapes};
use firmware::stopwatch::{self, mark};
use is31fl3749::bus::Framing;
use regsmith_frame_core::blocking::LedMatrix;
use regsmith_frame_core::{Level, Progress};

/// The most bytes in a step of a flush, and in a limited transfer.
const PIECE_BYTES: usize = 32;
const MOST_DOTS: usize = 33 * 12;

#[cortex_m_rt::entry]
fn main() -> ! {
    exit(run().is_some())
}

fn run() -> Option<()> {
    let device = is31fl3728::Device::i2c(Dma, Default::default());
    flushed("is31fl3728 i2c", is31fl3728::Matrix::new(device), shapes::IS31FL3728)?;
    let device = is31fl3746a::Device::i2c(Dma, Default::default());
    flushed("is31fl3746a i2c", is31fl3746a::Matrix::new(device), shapes::IS31FL3746)?;
    let device = is31fl3749::Device::spi(Dma);
    flushed("is31fl3749 spi", is31fl3749::Matrix::new(device), shapes::IS31FL3749)?;
    let device = is31fl3749::Device::spi_chain::<3>(Dma, Framing::CommandPerChip);
    flushed("is31fl3749 chain of 3", is31fl3749::Matrix::new(device), shapes::THREE_IS31FL3749)?;
    let device = is32fl3761::Device::i2c(Dma, Default::default());
    flushed("is32fl3761 i2c", is32fl3761::Matrix::new(device), shapes::IS32FL3761)?;

    let device = is31fl3746b::Device::spi(Dma).with_transfer_limit(PIECE_BYTES).ok()?;
    flushed("is31fl3746b limited", is31fl3746b::Matrix::new(device), shapes::IS31FL3746)?;
    let device = is32fl3761::Device::spi(Dma).with_transfer_limit(PIECE_BYTES).ok()?;
    flushed("is32fl3761 limited", is32fl3761::Matrix::new(device), shapes::IS32FL3761)?;

    let small = || is31fl3746b::Matrix::new(is31fl3746b::Device::spi(Dma));
    let large = || is32fl3761::Matrix::new(is32fl3761::Device::spi(Dma));
    stepped("is31fl3746b in steps", small(), shapes::IS31FL3746)?;
    stepped("is32fl3761 in steps", large(), shapes::IS32FL3761)?;
    whole_frames("is31fl3746b spi", small())?;
    whole_frames("is32fl3761 spi", large())
}

#[inline(never)]
fn flushed(name: &str, mut matrix: impl LedMatrix, shape: Shape) -> Option<()> {
    matrix.init(&mut Dma).ok()?;
    count(name, &mut Flushed(matrix), shape);
    Some(())
}

struct Stepped<M>(M);

impl<M: LedMatrix> Screen for Stepped<M> {
    fn set(&mut self, x: usize, y: usize, level: u16) {
        let _ = self.0.set(x, y, Level::from_bits(level));
    }

    fn flush(&mut self) {
        while matches!(self.0.flush_step(PIECE_BYTES), Ok(Progress::Pending)) {}
    }
}

#[inline(never)]
fn stepped(name: &str, mut matrix: impl LedMatrix, shape: Shape) -> Option<()> {
    matrix.init(&mut Dma).ok()?;
    count(name, &mut Stepped(matrix), shape);
    Some(())
}

/// Changes every bit of every dot, by `fill` and then by `load`.
#[inline(never)]
fn whole_frames<M: LedMatrix>(name: &str, mut matrix: M) -> Option<()> {
    matrix.init(&mut Dma).ok()?;
    let dark = [M::Level::default(); MOST_DOTS];
    let dark = dark.get(..matrix.width() * matrix.height())?;
    stopwatch::start();
    mark(0);
    matrix.fill(black_box(M::MAX_LEVEL)).ok()?;
    matrix.flush().ok()?;
    mark(1);
    matrix.load(black_box(dark)).ok()?;
    matrix.flush().ok()?;
    mark(2);
    print_figure(&["instructions", name, "fill"], stopwatch::instructions_after(0));
    print_figure(&["instructions", name, "load"], stopwatch::instructions_after(1));
    Some(())
}
