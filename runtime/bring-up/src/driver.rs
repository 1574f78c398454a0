//! The calls that bring-up makes on a chip's crate.

use std::io::Write;

use embedded_hal::delay::DelayNs;

use crate::failure::{Failure, Outcome};
use crate::read_back::{Moment, Readings};
use crate::screen::Screen;
use crate::setup::Setup;

/// Resets a device and waits until it is ready. It first wakes a chip that would ignore the reset.
pub type Reset<D> = fn(&mut D, &mut dyn DelayNs) -> Outcome;

/// Makes a device into its matrix.
pub type IntoScreen<D> = fn(D) -> Box<dyn Screen<D>>;

/// A generated crate whose `Device` is `D`.
pub struct Driver<D> {
    /// Gives a device a transfer limit.
    pub limit: fn(D, usize) -> Outcome<D>,
    /// `None` if the chip has no reset command.
    pub reset: Option<Reset<D>>,
    /// Reads every register that can be read and that a read does not clear.
    pub read: fn(&mut D, &mut Readings) -> Outcome,
    /// `None` if the chip has no matrix.
    pub screen: Option<IntoScreen<D>>,
}

impl<D> Driver<D> {
    /// `device` with the transfer limit that the flags ask for, if they ask for one.
    pub(crate) fn limited(&self, device: D, setup: &Setup) -> Outcome<D> {
        let Some(bytes) = setup.transfer_limit else { return Ok(device) };
        (self.limit)(device, bytes).map_err(|failure| {
            Failure::Message(format!("--transfer-limit {bytes} is too low: {failure}"))
        })
    }

    pub(crate) fn read_all(&self, device: &mut D, moment: Moment) -> Outcome<Readings> {
        let mut readings = Readings::new(moment);
        (self.read)(device, &mut readings)?;
        Ok(readings)
    }

    /// Resets the chip if it can be, then reads and prints its registers. `note` ends the title.
    pub(crate) fn read_power_on(
        &self,
        device: &mut D,
        delay: &mut dyn DelayNs,
        out: &mut dyn Write,
        note: &str,
    ) -> Outcome<Readings> {
        let mut title = "Read back";
        if let Some(reset) = self.reset {
            reset(device, delay)?;
            title = "Read back after a reset";
        }
        let readings = self.read_all(device, Moment::PowerOn)?;
        readings.print(out, &format!("{title}{note}"))?;
        Ok(readings)
    }
}
