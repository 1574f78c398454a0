//! Table 1 of each I2C chip.

use test_support::Recorder;

use super::drivers;
use crate::expect::Expect;

#[test]
fn is31fl3728_straps() {
    use is31fl3728::{Address, Straps, values::Strap::*};
    let bus = Recorder::default();
    for (ad, number) in [(Gnd, 0x60), (Scl, 0x61), (Sda, 0x62), (Vcc, 0x63)] {
        let address = Address::from_straps(Straps { ad });
        assert_eq!(Address::new(number), Ok(address));
        let mut device = drivers::is31fl3728::Device::i2c(bus.clone(), address);
        bus.sends("[0C 00]", || device.update());
        assert_eq!(bus.i2c_address(), Some(number));
    }
}

/// `$numbers` has a row for each wiring of ADDR2 and a column for each of ADDR1.
macro_rules! two_straps {
    ($name:ident, $chip:ident, $read:expr, $numbers:expr) => {
        #[test]
        fn $name() {
            use $chip::{Address, Straps, values::Strap::*};
            let bus = Recorder::default();
            for (addr2, row) in [Gnd, Scl, Sda, Vcc].into_iter().zip($numbers) {
                for (addr1, number) in [Gnd, Scl, Sda, Vcc].into_iter().zip(row) {
                    let address = Address::from_straps(Straps { addr2, addr1 });
                    assert_eq!(Address::new(number), Ok(address));
                    let mut device = drivers::$chip::Device::i2c(bus.clone(), address);
                    bus.sends($read, || device.config().read());
                    assert_eq!(bus.i2c_address(), Some(number));
                }
            }
        }
    };
}

two_straps!(
    is31fl3746a_straps,
    is31fl3746a,
    "[FE C5] [FD 01] [50 read 00]",
    [
        [0x60, 0x61, 0x62, 0x63],
        [0x64, 0x65, 0x66, 0x67],
        [0x68, 0x69, 0x6A, 0x6B],
        [0x6C, 0x6D, 0x6E, 0x6F],
    ]
);

two_straps!(
    is32fl3761_straps,
    is32fl3761,
    "[FF C5] [FE 02] [A0 read 00]",
    [
        [0x30, 0x31, 0x32, 0x33],
        [0x34, 0x35, 0x36, 0x37],
        [0x38, 0x39, 0x3A, 0x3B],
        [0x3C, 0x3D, 0x3E, 0x3F],
    ]
);
