//! The MAX7219: our driver on a model of a chain, and the crate `max7219` on our simulator.

use embedded_hal::spi::SpiDevice;
use max7219::MAX7219;
use max7219_registers::values::ScanLimitLines;
use max7219_registers::{Device, Matrix, bus, sim};

use crate::test_led_faults::{
    Keeps, check_call_faults, check_flush_faults, check_init_faults, check_shutdown_faults,
};
use crate::test_led_pair::Pair;
use crate::test_led_rig::{Bus, Rig, check_every_dot, check_init, check_manual};
use crate::test_max7219_model::Max7219Chain;

/// For each chip: no decoding, the lowest intensity, eight digits, running, and no test.
const AFTER_INIT: [u8; 5] = [0x00, 0x00, 0x07, 0x01, 0x00];

fn single(seed: u64) -> Rig<Matrix<bus::Spi<Bus>>> {
    Rig::new(Max7219Chain::with_garbage(1, seed), |bus| Matrix::new(Device::spi(bus)))
}

fn chain(seed: u64) -> Rig<Matrix<bus::Spi<Bus>, 3>> {
    Rig::new(Max7219Chain::with_garbage(3, seed), |bus| Matrix::new(Device::spi_chain(bus)))
}

#[test]
fn init_never_shows_garbage() {
    check_init(single, &AFTER_INIT);
    check_init(chain, &AFTER_INIT.repeat(3));
}

#[test]
fn init_does_not_uncover_the_garbage_behind_a_display_test() {
    let mut rig = single(1);
    rig.bus.write(&[0x0C, 0x01]).unwrap();
    rig.bus.write(&[0x0F, 0x01]).unwrap();
    rig.board.take_pictures();
    rig.matrix.init(&mut rig.bus).unwrap();
    let lit_counts: Vec<usize> = rig.board.take_pictures().iter().map(Vec::len).collect();
    assert_eq!(lit_counts, [64, 0]);
}

#[test]
fn the_manual_lists_what_init_sends() {
    check_manual(single(1), "max7219-registers");
}

#[test]
fn each_dot_lights_its_led() {
    check_every_dot(single(1), 8, 8);
    check_every_dot(chain(1), 24, 8);
}

#[test]
fn a_flush_sends_one_transfer_for_each_digit_that_changed() {
    let mut rig = single(1).blank();
    rig.matrix.set(3, 2, true).unwrap();
    rig.matrix.set(4, 2, true).unwrap();
    rig.matrix.set(7, 7, true).unwrap();
    assert_eq!(rig.flush(), "[03 18] [08 80]");

    // The first two bytes travel to the far end of the chain.
    let mut rig = chain(1).blank();
    rig.matrix.set(0, 2, true).unwrap();
    rig.matrix.set(17, 2, true).unwrap();
    assert_eq!(rig.flush(), "[03 02 03 00 03 01]");

    // A transfer has the same digit for every chip, although the chips could take different ones.
    rig.matrix.set(1, 0, true).unwrap();
    rig.matrix.set(16, 7, true).unwrap();
    assert_eq!(rig.flush(), "[01 00 01 00 01 02] [08 01 08 00 08 00]");
}

#[test]
fn it_recovers_from_a_cut_at_every_transfer() {
    check_init_faults(single, &AFTER_INIT);
    check_flush_faults(single);

    check_init_faults(chain, &AFTER_INIT.repeat(3));
    check_flush_faults(chain);
    check_shutdown_faults(chain, Keeps::OldValue);
    let showing = || chain(1).showing_pattern();
    let four_lines = ScanLimitLines::Four;
    check_call_faults(&showing, &|matrix| matrix.set_global_current(9).is_ok(), Keeps::OldValue);
    check_call_faults(&showing, &|m| m.set_scan_lines(four_lines).is_ok(), Keeps::OldValue);
}

#[test]
fn the_simulator_shows_our_chain_at_the_lowest_current() {
    let mut pair = Pair::new(sim::spi_chain(3).with_garbage(1), Max7219Chain::with_garbage(3, 1));
    let mut matrix = Matrix::new(Device::spi_chain::<3>(pair.clone()));
    matrix.init(&mut pair).unwrap();
    matrix.set_global_current(0).unwrap();
    matrix.set(17, 2, true).unwrap();
    matrix.flush().unwrap();
    assert_eq!(pair.lit(), [(17, 2, 1)]);
}

#[test]
fn the_public_crate_lights_the_simulator_only_when_on_or_in_its_test() {
    let pair = Pair::new(sim::spi_chain(3), Max7219Chain::with_garbage(3, 1));
    let mut public = MAX7219::from_spi(3, pair.clone()).unwrap();
    // The crate counts its displays from the far end.
    public.write_raw(0, &[0, 0, 0x02, 0, 0, 0, 0, 0]).unwrap();
    public.write_raw_byte(2, 8, 0x80).unwrap();
    assert_eq!(pair.lit(), []);

    public.test(1, true).unwrap();
    let lit = pair.lit();
    assert_eq!(lit.len(), 64);
    assert!(lit.iter().all(|(x, _, _)| (8..16).contains(x)));
    public.test(1, false).unwrap();

    // It has not set the intensity, which is still 0.
    public.power_on().unwrap();
    assert_eq!(pair.lit(), [(17, 2, 1), (7, 7, 1)]);
    public.clear_display(0).unwrap();
    assert_eq!(pair.lit(), [(7, 7, 1)]);
    public.power_off().unwrap();
    assert_eq!(pair.lit(), []);
}
