//! The HT16K33: our driver on its model, and the crate `ht16k33` on our simulator.

use ht16k33::{Dimming, Display, HT16K33, LedLocation, Oscillator};
use ht16k33_registers::values::DisplayBlink;
use ht16k33_registers::{Address, Device, Matrix, bus, sim};

use crate::test_ht16k33_model::Ht16k33;
use crate::test_led_faults::{
    Keeps, check_call_faults, check_flush_faults, check_init_faults, check_shutdown_faults,
};
use crate::test_led_pair::Pair;
use crate::test_led_rig::{
    Bus, Rig, assert_leds_only_went_out, check_every_dot, check_init, check_manual, expanded,
};
use crate::test_tap::Tap;

/// The oscillator and the display are on, the last row drives LEDs, and the duty cycle is 4/16.
const AFTER_INIT: [u8; 4] = [0x1, 0x1, 0x0, 0x3];

fn rig(seed: u64) -> Rig<Matrix<bus::I2c<Bus>>> {
    Rig::new(Ht16k33::with_garbage(seed), |bus| Matrix::new(Device::i2c(bus, Address::default())))
}

#[test]
fn init_never_shows_garbage() {
    check_init(rig, &AFTER_INIT);
}

#[test]
fn the_manual_lists_what_init_sends() {
    check_manual(rig(1), "ht16k33-registers");
}

#[test]
fn each_dot_lights_its_led() {
    check_every_dot(rig(1), 16, 8);
}

#[test]
fn a_flush_sends_the_least_bytes() {
    let mut rig = rig(1).blank();
    // Line 2 has the bytes 4 and 5.
    rig.matrix.set(9, 2, true).unwrap();
    assert_eq!(rig.flush(), "[05 02]");

    // A transfer costs 2 bytes besides its data, so it pays to bridge a gap of 1 and not one of 3.
    rig.matrix.set(0, 4, true).unwrap();
    rig.matrix.set(1, 5, true).unwrap();
    rig.matrix.set(2, 7, true).unwrap();
    assert_eq!(rig.flush(), "[08 01 00 02] [0E 04]");

    rig.matrix.fill(true).unwrap();
    assert_eq!(rig.flush(), expanded("[00 FF×16]"));
}

#[test]
fn each_setting_is_one_byte_and_the_lowest_current_is_lit() {
    let mut rig = rig(1).showing_pattern();
    let picture = rig.board.lit();
    rig.matrix.set_blink(DisplayBlink::Hz1).unwrap();
    rig.matrix.shutdown().unwrap();
    rig.matrix.wake().unwrap();
    rig.matrix.set_global_current(0).unwrap();
    assert!(rig.matrix.set_global_current(16).is_err());
    assert_eq!(rig.bus.take(), "[85] [84] [85] [E0]");
    assert_eq!(rig.board.lit(), picture);
}

#[test]
fn restore_keeps_a_shutdown_and_the_brightness() {
    let mut rig = rig(1).showing_pattern();
    let picture = rig.board.lit();
    rig.matrix.set_global_current(7).unwrap();
    rig.matrix.shutdown().unwrap();
    for seed in 0..16 {
        *rig.board.model() = Ht16k33::with_garbage(seed);
        rig.board.take_pictures();
        rig.matrix.restore(&mut rig.bus).unwrap();
        assert_leds_only_went_out(&rig.board);
        assert_eq!(rig.board.settings(), [0x1, 0x0, 0x0, 0x7]);
    }
    rig.matrix.wake().unwrap();
    assert_eq!(rig.board.lit(), picture);
}

#[test]
fn it_recovers_from_a_fault_at_every_transfer() {
    check_init_faults(rig, &AFTER_INIT);
    check_flush_faults(rig);
    check_shutdown_faults(rig, Keeps::OldValue);
    let showing = || rig(1).showing_pattern();
    check_call_faults(&showing, &|matrix| matrix.set_global_current(9).is_ok(), Keeps::OldValue);
    check_call_faults(&showing, &|m| m.set_blink(DisplayBlink::Hz2).is_ok(), Keeps::OldValue);
}

#[test]
fn the_public_crate_lights_the_simulator_only_with_the_display_and_the_oscillator_on() {
    let pair = Pair::new(sim::i2c(Address::default()), Ht16k33::with_garbage(1));
    let mut public = HT16K33::new(Tap::new(&pair), 0x70);
    public.initialize().unwrap();
    // What the crate calls a row is a byte of the RAM, and its common is a bit of that.
    public.set_led(LedLocation::new(5, 1).unwrap(), true).unwrap();
    public.update_display_buffer(LedLocation::new(14, 7).unwrap(), true);
    public.write_display_buffer().unwrap();
    assert_eq!(pair.lit(), []);

    public.set_display(Display::ON).unwrap();
    public.set_dimming(Dimming::BRIGHTNESS_MIN).unwrap();
    assert_eq!(pair.lit(), [(9, 2, 1), (7, 7, 1)]);

    public.set_display(Display::HALF_HZ).unwrap();
    assert_eq!(pair.simulator.peek("display.blink"), 3);
    public.clear_display_buffer();
    public.read_display_buffer().unwrap();
    assert_eq!(public.display_buffer()[5].bits(), 0x02);

    public.set_oscillator(Oscillator::OFF).unwrap();
    assert_eq!(pair.lit(), []);
}
