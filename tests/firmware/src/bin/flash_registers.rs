//! The IS31FL3746A through registers: reset, all scaling, three settings, then whole frames.

#![no_std]
#![no_main]

use firmware::peripheral::{BusError, Peripheral, input};
use is31fl3746a::values::Phase;
use is31fl3746a::{Address, Device, Error};

#[cortex_m_rt::entry]
fn main() -> ! {
    let _ = run();
    firmware::halt()
}

#[inline(always)]
fn run() -> Result<(), Error<BusError>> {
    let mut device = Device::i2c(Peripheral, Address::new(0x60)?);
    device.reset(&mut Peripheral)?;
    device.scaling().fill(0xFF)?;
    device.global_current().write(|r| r.set_level(0x40))?;
    device.pull().write(|r| r.set_phase(Phase::Deg180))?;
    device.config().write(|r| r.set_running(true))?;
    let mut frame = [0_u8; 72];
    loop {
        if let Some(level) = frame.get_mut(input()) {
            *level = input() as u8;
        }
        device.pwm().write_burst(0, &frame)?;
    }
}
