//! Connects a driver to a Linux bus or to the simulator, and runs what suits that.
//!
//! In each function, `connect` makes a device from a bus and, for a chain, a framing.

use std::io::Write;

use embedded_hal::delay::DelayNs;
use regsmith_sim::{I2c, Simulator, Spi, Vsb};
use regsmith_transport::bus::Framing;

use crate::board::bring_up;
use crate::driver::Driver;
use crate::failure::Outcome;
use crate::linux;
use crate::ports::{I2cPort, SharedDelay, SpiPort};
use crate::setup::Setup;
use crate::simulated::simulate;

/// The framing that a simulated chain must be made with.
pub const SIMULATED_FRAMING: Framing = Framing::CommandPerChip;

/// Slow enough for jumper wires.
const SPI_HERTZ: u32 = 1_000_000;

impl Setup {
    /// A real delay if the flags name a bus, or else `simulator`.
    pub fn delay(&self, simulator: impl DelayNs + 'static) -> SharedDelay {
        match self.device {
            Some(_) => SharedDelay::new(linux::Delay),
            None => SharedDelay::new(simulator),
        }
    }

    /// Runs on the I2C bus that the flags name, or else on `simulator`.
    pub fn run_on_i2c<D>(
        &self,
        driver: &Driver<D>,
        simulator: Simulator<I2c>,
        out: &mut dyn Write,
        connect: impl Fn(I2cPort, Framing) -> D,
    ) -> Outcome {
        let Some(path) = &self.device else {
            let port = I2cPort::new("the simulator", simulator.clone());
            return simulate(self, driver, connect(port, SIMULATED_FRAMING), &simulator, out);
        };
        let port = linux::i2c(path)?;
        bring_up(self, driver, |framing| connect(port.clone(), framing), &mut linux::Delay, out)
    }

    /// Runs on the SPI device that the flags name, or else on `simulator`.
    pub fn run_on_spi<D>(
        &self,
        driver: &Driver<D>,
        simulator: Simulator<Spi>,
        out: &mut dyn Write,
        connect: impl Fn(SpiPort, Framing) -> D,
    ) -> Outcome {
        let Some(path) = &self.device else {
            let port = SpiPort::new("the simulator", simulator.clone());
            return simulate(self, driver, connect(port, SIMULATED_FRAMING), &simulator, out);
        };
        let hertz = self.bus.max_clock_hz.unwrap_or(SPI_HERTZ).min(SPI_HERTZ);
        let port = linux::spi(path, self.bus.mode, hertz)?;
        bring_up(self, driver, |framing| connect(port.clone(), framing), &mut linux::Delay, out)
    }

    /// Runs on `simulator`. No flag names a real VSB.
    pub fn run_on_vsb<D>(
        &self,
        driver: &Driver<D>,
        simulator: Simulator<Vsb>,
        out: &mut dyn Write,
        connect: impl Fn(Simulator<Vsb>, Framing) -> D,
    ) -> Outcome {
        simulate(self, driver, connect(simulator.clone(), SIMULATED_FRAMING), &simulator, out)
    }
}
