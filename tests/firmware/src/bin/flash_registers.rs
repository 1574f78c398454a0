//! The IS31FL3746A through registers: reset, all scaling, three settings, then whole frames.

#![no_std]
#![no_main]

use embedded_hal::i2c::ErrorKind;
use firmware::footprint::{I2cBus, NoDelay, input};
use is31fl3746a::values::Phase;
use is31fl3746a::{Address, Device, Error, bus};

fn init(device: &mut Device<bus::I2c<I2cBus>>) -> Result<(), Error<ErrorKind>> {
    device.reset(&mut NoDelay)?;
    device.scaling().fill(0xFF)?;
    device.global_current().write(|r| r.set_level(0x80))?;
    device.pull().write(|r| r.set_phase(Phase::Deg180))?;
    device.config().write(|r| r.set_running(true))
}

#[cortex_m_rt::entry]
fn main() -> ! {
    let mut device = Device::i2c(I2cBus, Address::default());
    let _ = init(&mut device);
    let mut frame = [0_u8; 72];
    loop {
        if let Some(level) = frame.get_mut(usize::from(input())) {
            *level = input();
        }
        let _ = device.pwm().write_burst(0, &frame);
    }
}
