//! What the programs that count instructions share: a bus that costs next to nothing, and the work.

use core::hint::black_box;
use core::sync::atomic::AtomicUsize;

use embedded_hal::{delay, i2c, spi};
use regsmith_frame_core::Level;
use regsmith_frame_core::blocking::LedMatrix;

use crate::console::print_figure;
use crate::stopwatch::{self, mark};

static PORT: AtomicUsize = AtomicUsize::new(0);
static FAILURE: AtomicUsize = AtomicUsize::new(0);

/// Takes only a pointer to each buffer, as DMA does, so that only the driver's work is counted.
pub struct Dma;

impl Dma {
    fn send(bytes: &[u8]) {
        // SAFETY: there is one thread, and no interrupt.
        unsafe { PORT.as_ptr().write_volatile(black_box(bytes).len()) }
    }

    fn outcome<E>(error: E) -> Result<(), E> {
        // SAFETY: as in `send`.
        if unsafe { FAILURE.as_ptr().read_volatile() } == 0 { Ok(()) } else { Err(error) }
    }
}

impl spi::ErrorType for Dma {
    type Error = spi::ErrorKind;
}

impl spi::SpiDevice for Dma {
    #[inline(never)]
    fn transaction(&mut self, steps: &mut [spi::Operation<'_, u8>]) -> Result<(), Self::Error> {
        for step in steps {
            if let spi::Operation::Write(bytes) = step {
                Self::send(bytes);
            }
        }
        Self::outcome(spi::ErrorKind::Other)
    }
}

impl embedded_hal_async::spi::SpiDevice for Dma {
    async fn transaction(
        &mut self,
        steps: &mut [spi::Operation<'_, u8>],
    ) -> Result<(), Self::Error> {
        spi::SpiDevice::transaction(self, steps)
    }
}

impl i2c::ErrorType for Dma {
    type Error = i2c::ErrorKind;
}

impl i2c::I2c for Dma {
    #[inline(never)]
    fn transaction(&mut self, _: u8, steps: &mut [i2c::Operation<'_>]) -> Result<(), Self::Error> {
        for step in steps {
            if let i2c::Operation::Write(bytes) = step {
                Self::send(bytes);
            }
        }
        Self::outcome(i2c::ErrorKind::Other)
    }
}

impl embedded_hal_async::i2c::I2c for Dma {
    async fn transaction(
        &mut self,
        address: u8,
        steps: &mut [i2c::Operation<'_>],
    ) -> Result<(), Self::Error> {
        i2c::I2c::transaction(self, address, steps)
    }
}

impl delay::DelayNs for Dma {
    fn delay_ns(&mut self, _: u32) {}
}

impl embedded_hal_async::delay::DelayNs for Dma {
    async fn delay_ns(&mut self, _: u32) {}
}

/// A driver whose work is counted.
pub trait Screen {
    fn set(&mut self, x: usize, y: usize, level: u16);
    fn flush(&mut self);
}

/// A blocking matrix that is flushed in one call.
pub struct Flushed<M>(pub M);

impl<M: LedMatrix> Screen for Flushed<M> {
    fn set(&mut self, x: usize, y: usize, level: u16) {
        let _ = self.0.set(x, y, Level::from_bits(level));
    }

    fn flush(&mut self) {
        let _ = self.0.flush();
    }
}

/// The dots of a screen, and its brightest level.
#[derive(Clone, Copy)]
pub struct Shape {
    pub width: usize,
    pub height: usize,
    pub max_level: u16,
}

/// Prints the instructions for every dot and a flush, one dot and a flush, and a flush alone.
///
/// Only the second round counts, as in a running animation.
#[inline(always)]
pub fn count(name: &str, screen: &mut impl Screen, shape: Shape) {
    stopwatch::start();
    for round in 1..3 {
        mark(0);
        for y in 0..shape.height {
            for x in 0..shape.width {
                screen.set(
                    black_box(x),
                    black_box(y),
                    black_box((0x111 * round) & shape.max_level),
                );
            }
        }
        screen.flush();
        mark(1);
        screen.set(black_box(2), black_box(1), black_box(0xAB5 & shape.max_level));
        screen.flush();
        mark(2);
        screen.flush();
        mark(3);
    }
    for (number, work) in ["every dot", "one dot", "no change"].into_iter().enumerate() {
        print_figure(&["instructions", name, work], stopwatch::instructions_after(number));
    }
}

/// The shape of each chip, or chain of chips, at power-on.
pub mod shapes {
    use super::Shape;

    pub const IS31FL3728: Shape = Shape { width: 8, height: 8, max_level: 1 };
    pub const IS31FL3746: Shape = Shape { width: 18, height: 4, max_level: 0xFF };
    pub const IS31FL3749: Shape = Shape { width: 24, height: 4, max_level: 0xFFFF };
    pub const THREE_IS31FL3749: Shape = Shape { width: 72, ..IS31FL3749 };
    pub const IS32FL3761: Shape = Shape { width: 33, height: 12, max_level: 0xFFF };
}
