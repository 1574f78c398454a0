use is32fl3761::arbitrary_int::u4;
use is32fl3761::registers::Pwm;
use test_support::Recorder;

use super::{PAGES, device};
use crate::expect::{Expect, hex, raised, times};
use crate::table::check_tables;

/// Where each sink of a page starts, from Figure 15.
const SINKS: [u8; 14] =
    [0x01, 0x13, 0x25, 0x37, 0x49, 0x5B, 0x6D, 0x7F, 0x91, 0xA3, 0xB5, 0xC7, 0xD9, 0xEB];

/// The levels ABC and 123.
fn two_dots() -> Pwm {
    let mut pwm = Pwm::default();
    pwm.set_first_high(0xAB);
    pwm.set_first_low(u4::new(0xC));
    pwm.set_second_high(0x12);
    pwm.set_second_low(u4::new(0x3));
    pwm
}

#[test]
fn settings() {
    check_tables!(
        read crate::tables::is32fl3761, device, PAGES[2],
        config, global_current, deghost, pull, pwm_frequency, spread_spectrum, detection
    );
}

#[test]
fn pwm_has_two_dots_in_three_bytes() {
    let bus = Recorder::default();
    assert_eq!(device(&bus).pwm().count(), 33 * 6);
    for (sink, pair) in (0..33).flat_map(|sink| (0..6).map(move |pair| (sink, pair))) {
        let page = PAGES[sink / 14];
        let address = hex([SINKS[sink % 14] + 3 * pair as u8]);
        let index = 6 * sink + pair;
        let mut device = device(&bus);
        let wire = page.write(&address, "00 00 00");
        bus.sends(&wire, || device.pwm().at(index).unwrap().write(|_| {}));
        let wire = page.selected().write(&address, "AB 12 3C");
        bus.sends(&wire, || device.pwm().at(index).unwrap().write_value(two_dots()));
        let wire = page.selected().read(&address, "DE 45 6F");
        let pwm = bus.sends(&wire, || device.pwm().at(index).unwrap().read());
        assert_eq!((pwm.first_high(), pwm.first_low()), (0xDE, u4::new(0xF)));
        assert_eq!((pwm.second_high(), pwm.second_low()), (0x45, u4::new(0x6)));
    }
}

#[test]
fn modify_of_one_dot_keeps_its_neighbour() {
    let bus = Recorder::default();
    let mut device = device(&bus);
    let read = PAGES[0].read("04", "AB 12 3C");
    let write = PAGES[0].selected().write("04", "AB 12 35");
    bus.sends(&format!("{read} {write}"), || {
        device.pwm().at(1).unwrap().modify(|r| r.set_first_low(u4::new(0x5)))
    });
}

#[test]
fn fill_stops_at_fc_and_before_the_scaling() {
    let bus = Recorder::default();
    let mut device = device(&bus);
    let page = |page: usize, sinks: usize| PAGES[page].write("01", &times(sinks * 6, "AB 12 3C"));
    let wire = [page(0, 14), page(1, 14), page(2, 5)].join(" ");
    bus.sends(&wire, || device.pwm().fill(two_dots()));
}

#[test]
fn a_burst_goes_on_at_the_start_of_the_next_page() {
    let bus = Recorder::default();
    let values = [two_dots(), Pwm::default(), two_dots()];
    // From SW11 of CS14, and of CS28.
    for (first, [page, next]) in [(83, [PAGES[0], PAGES[1]]), (167, [PAGES[1], PAGES[2]])] {
        let wire = [page.write("FA", "AB 12 3C"), next.write("01", "00 00 00 AB 12 3C")].join(" ");
        let mut device = device(&bus);
        bus.sends(&wire, || device.pwm().write_burst(first, &values));

        let wire = [page.read("FA", "AB 12 3C"), next.read("01", "00 00 00 AB 12 3C")].join(" ");
        let mut read = [Pwm::default(); 3];
        bus.sends(&wire, || device.pwm().read_burst(first, &mut read));
        assert_eq!(read, values);
    }
}

#[test]
fn scaling_is_at_5b_to_9c() {
    let bus = Recorder::default();
    let mut device = device(&bus);
    assert_eq!(device.scaling().count(), 66);
    bus.sends(&PAGES[2].write("5B", &times(66, "FF")), || device.scaling().fill(0xFF));
    let page = PAGES[2].selected();
    for (index, address) in (0x5B..=0x9C).map(|address| hex([address])).enumerate() {
        bus.sends(&page.write(&address, "00"), || {
            device.scaling().at(index).unwrap().write(|_| {})
        });
        bus.sends(&page.write(&address, "B5"), || {
            device.scaling().at(index).unwrap().write(|r| r.set_level(0xB5))
        });
        let wire = page.read(&address, "CA");
        assert_eq!(bus.sends(&wire, || device.scaling().at(index).unwrap().read()).level(), 0xCA);
    }
}

#[test]
fn open_short_starts_with_cs1_in_bit_0_of_a7() {
    let bus = Recorder::default();
    let rows: [(&str, &[usize]); 6] = [
        ("81 00 00 00 00", &[0, 7]),
        ("00 03 00 00 00", &[8, 9]),
        ("00 00 84 00 00", &[18, 23]),
        ("00 00 00 81 00", &[24, 31]),
        ("00 00 00 00 01", &[32]),
        ("00 00 00 00 FE", &[]),
    ];
    for (data, sinks) in rows {
        let mut device = device(&bus);
        let result = bus.sends(&PAGES[2].read("A7", data), || device.open_short().read());
        assert_eq!(raised::<33>(result.faulty()), sinks);
    }
}

#[test]
fn modify_of_another_field_keeps_forbidden_and_second_codes() {
    let bus = Recorder::default();
    // SYNC 11 and SSR 01 are forbidden; SYNC 01 is a second code for off.
    for (before, after) in [("C4", "D4"), ("40", "50")] {
        let read = PAGES[2].read("A5", before);
        let write = PAGES[2].selected().write("A5", after);
        let mut device = device(&bus);
        bus.sends(&format!("{read} {write}"), || {
            device.spread_spectrum().modify(|r| r.set_enable(true))
        });
    }
}
