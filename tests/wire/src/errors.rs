//! Refused I2C addresses, and errors as `core::error::Error`.

use std::ops::RangeInclusive;

use embedded_hal::i2c::ErrorKind;
use is31fl3746a::{Address, AddressError, Device, Error};
use test_support::Recorder;

macro_rules! addresses {
    ($chip:ident, $seven_bit:expr, $eight_bit:expr) => {
        #[test]
        fn $chip() {
            let all: Vec<u8> = $chip::Address::ALL.iter().map(|address| address.get()).collect();
            assert_eq!(all, Vec::from_iter($seven_bit));
            let new = |number| $chip::Address::new(number).map($chip::Address::get);
            check_every_number(new, $seven_bit, $eight_bit);
        }
    };
}

addresses!(is31fl3728, 0x60..=0x63, 0xC0..=0xC7);
addresses!(is31fl3746a, 0x60..=0x6F, 0xC0..=0xDF);
addresses!(is32fl3761, 0x30..=0x3F, 0x60..=0x7F);

fn check_every_number(
    new: fn(u8) -> Result<u8, AddressError>,
    seven_bit: RangeInclusive<u8>,
    eight_bit: RangeInclusive<u8>,
) {
    for number in 0..=u8::MAX {
        let expected = if seven_bit.contains(&number) {
            Ok(number)
        } else if eight_bit.contains(&number) {
            Err(AddressError::EightBit { seven_bit: number / 2 })
        } else {
            Err(AddressError::NotThisChip)
        };
        assert_eq!(new(number), expected, "{number:02X}");
    }
}

#[test]
fn every_error_can_be_boxed_and_names_its_cause() {
    fn run(bus: &Recorder, address: u8, limit: usize, index: usize) -> String {
        let result = (|| -> Result<(), Box<dyn core::error::Error + Send + Sync>> {
            let device = Device::i2c(bus.clone(), Address::new(address)?);
            Ok(device.with_transfer_limit(limit)?.pwm().at(index)?.write(|_| {})?)
        })();
        result.unwrap_err().to_string()
    }
    let bus = Recorder::default();
    assert_eq!(run(&bus, 0xC0, 32, 0), "this is an 8-bit I2C address; use 0x60");
    assert_eq!(run(&bus, 0x30, 32, 0), "the chip cannot have this I2C address");
    assert_eq!(run(&bus, 0x60, 1, 0), "the chip needs transfers of 2 bytes");
    assert_eq!(run(&bus, 0x60, 32, 72), "the index is past the end");
    bus.fail_after(0);
    assert_eq!(run(&bus, 0x60, 32, 0), "the bus failed: Bus");

    let error: &dyn core::error::Error = &Error::<ErrorKind>::Forbidden("some_rule");
    assert!(error.to_string().contains("`some_rule`"));
}
