//! The registers that the 3746A and 3746B share.

use test_support::Recorder;

use super::{PAGE_0, PAGE_1, device};
use crate::expect::{Expect, hex, raised, times};
use crate::table::check_tables;

#[test]
fn settings() {
    check_tables!(
        read super::tables, device, PAGE_1,
        config, global_current, pull, thermal, spread_spectrum, pwm_frequency_enable, pwm_frequency
    );
}

/// PWM and scaling have the same layout, each on its own page.
macro_rules! dot_array {
    ($array:ident, $page:ident) => {
        #[test]
        fn $array() {
            let bus = Recorder::default();
            assert_eq!(device(&bus).$array().count(), 72);
            for (index, address) in (0x01..=0x48).enumerate() {
                let address = hex([address]);
                let mut device = device(&bus);
                let wire = $page.write(&address, "00");
                bus.sends(&wire, || device.$array().at(index).unwrap().write(|_| {}));
                let wire = $page.selected().write(&address, "B5");
                bus.sends(&wire, || {
                    device.$array().at(index).unwrap().write(|r| r.set_level(0xB5))
                });
                let wire = $page.selected().read(&address, "CA");
                let value = bus.sends(&wire, || device.$array().at(index).unwrap().read());
                assert_eq!(value.level(), 0xCA);
            }

            let mut device = device(&bus);
            bus.sends(&$page.write("01", &times(72, "7F")), || device.$array().fill(0x7F));
            let mut values = [Default::default(); 3];
            let wire = $page.selected().read("46", "11 22 33");
            bus.sends(&wire, || device.$array().read_burst(69, &mut values));
            assert_eq!(values.map(|value| value.level()), [0x11, 0x22, 0x33]);
        }
    };
}

dot_array!(pwm, PAGE_0);
dot_array!(scaling, PAGE_1);

#[test]
fn open_short_has_six_sinks_in_each_of_twelve_registers() {
    let bus = Recorder::default();
    assert_eq!(device(&bus).open_short().count(), 12);
    for (index, address) in (0x53..=0x5E).enumerate() {
        for (sink, data) in ["01", "02", "04", "08", "10", "20"].into_iter().enumerate() {
            let wire = PAGE_1.read(&hex([address]), data);
            let mut device = device(&bus);
            let result = bus.sends(&wire, || device.open_short().at(index).unwrap().read());
            assert_eq!(raised::<6>(result.faulty()), [sink]);
        }
    }
}

#[test]
fn open_short_is_read_in_one_burst() {
    let bus = Recorder::default();
    let mut device = device(&bus);
    let mut results = [Default::default(); 12];
    let wire = PAGE_1.read("53", "01 00 00 00 C0 00 00 00 00 00 00 22");
    bus.sends(&wire, || device.open_short().read_burst(0, &mut results));
    let faulty = results.map(|result| raised(result.faulty()));
    assert_eq!((&faulty[0][..], &faulty[11][..]), (&[0][..], &[1, 5][..]));
    assert!(faulty[1..11].iter().all(Vec::is_empty), "bits 7:6 are no sinks");
}
