//! The buses of a Linux board.

use std::io;

use linux_embedded_hal::spidev::{SpiModeFlags, SpidevOptions};
use linux_embedded_hal::{I2cdev, SpidevDevice};

pub use linux_embedded_hal::Delay;

use crate::failure::{Failure, Outcome};
use crate::ports::{I2cPort, SpiPort};

/// Opens an I2C bus such as `/dev/i2c-1`.
pub fn i2c(path: &str) -> Outcome<I2cPort> {
    let bus = I2cdev::new(path).map_err(|error| explain(path, "I2C", "i2c-dev", &error.into()))?;
    Ok(I2cPort::new(path, bus))
}

/// Opens an SPI device such as `/dev/spidev0.0`.
pub fn spi(path: &str, mode: u8, hertz: u32) -> Outcome<SpiPort> {
    let explain = |error: &io::Error| explain(path, "SPI", "spidev", error);
    let mut device = SpidevDevice::open(path).map_err(|error| explain(error.inner()))?;
    let options = SpidevOptions::new()
        .bits_per_word(8)
        .max_speed_hz(hertz)
        .mode(SpiModeFlags::from_bits_truncate(mode.into()))
        .build();
    device.configure(&options).map_err(|error| explain(&error))?;
    Ok(SpiPort::new(path, device))
}

fn explain(path: &str, bus: &str, module: &str, error: &io::Error) -> Failure {
    let hint = match error.kind() {
        io::ErrorKind::NotFound => {
            format!("check the path, turn {bus} on for the board, and load the module `{module}`")
        }
        io::ErrorKind::PermissionDenied => "join the group that owns the device".to_owned(),
        _ => format!("name a device file that `{module}` provides"),
    };
    Failure::Message(format!("cannot open {path} as an {bus} device: {error}\nhelp: {hint}"))
}
