//! The IS31FL3733: our driver on its model, and the crate `is31fl3733` on our simulator.

use is31fl3733::IS31FL3733;
use is31fl3733_registers::values::ConfigSync;
use is31fl3733_registers::{Address, Device, Fault, Matrix, bus, sim};

use crate::test_is31fl3733_model::Is31fl3733;
use crate::test_led_faults::{
    Keeps, check_call_faults, check_flush_faults, check_init_faults, check_shutdown_faults,
    for_each_fault,
};
use crate::test_led_pair::Pair;
use crate::test_led_rig::{Bus, Rig, check_every_dot, check_init, check_manual, expanded};

/// Running at a quarter of the current, with no resistors and no LED that breathes.
const AFTER_INIT: [u8; 5] = [0x01, 0x40, 0x00, 0x00, 0];

fn rig(seed: u64) -> Rig<Matrix<bus::I2c<Bus>>> {
    Rig::new(Is31fl3733::with_garbage(seed), |bus| {
        Matrix::new(Device::i2c(bus, Address::default()))
    })
}

#[test]
fn init_never_shows_garbage() {
    check_init(rig, &AFTER_INIT);
}

#[test]
fn the_manual_lists_what_init_sends() {
    check_manual(rig(1), "is31fl3733-registers");
}

#[test]
fn each_dot_lights_its_led() {
    check_every_dot(rig(1), 16, 12);
}

#[test]
fn a_flush_sends_the_least_bytes() {
    let mut rig = rig(1).blank();
    rig.matrix.set(3, 2, 0x80).unwrap();
    assert_eq!(rig.flush(), "[FE C5] [FD 01] [23 80]");

    // A transfer costs 2 bytes besides its data, so it pays to bridge a gap of 1 and not one of 3.
    rig.matrix.set(15, 0, 1).unwrap();
    rig.matrix.set(1, 1, 2).unwrap();
    rig.matrix.set(5, 1, 3).unwrap();
    assert_eq!(rig.flush(), "[0F 01 00 02] [15 03]");

    rig.matrix.fill(0xFF).unwrap();
    assert_eq!(rig.flush(), expanded("[00 FF×192]"));
}

#[test]
fn settings_send_the_bytes_of_qmk() {
    let mut rig = rig(1).blank();
    rig.matrix.set_global_current(0xFF).unwrap();
    rig.matrix.device().config().modify(|r| r.set_sync(ConfigSync::ClockOut)).unwrap();
    rig.matrix.device().config().modify(|r| r.set_sync(ConfigSync::ClockIn)).unwrap();
    assert_eq!(rig.bus.take(), "[01 FF] [00 41] [00 81]");

    // LED 25 is bit 1 of byte 3.
    rig.matrix.set_enabled(9, 1, false).unwrap();
    assert_eq!(rig.bus.take(), "[FE C5] [FD 00] [03 FD]");
}

#[test]
fn it_recovers_from_a_fault_at_every_transfer_and_keeps_the_enables() {
    check_init_faults(rig, &AFTER_INIT);
    check_flush_faults(rig);
    check_shutdown_faults(rig, Keeps::OldValue);

    let with_one_disabled = || {
        let mut rig = rig(1).showing_pattern();
        let lit = rig.board.lit();
        rig.matrix.set_enabled(0, 0, false).unwrap();
        assert_eq!(rig.board.lit(), lit[1..]);
        rig
    };
    let prepared = &with_one_disabled;
    check_call_faults(prepared, &|matrix| matrix.set_global_current(9).is_ok(), Keeps::OldValue);
    check_call_faults(prepared, &|matrix| matrix.set_enabled(7, 0, false).is_ok(), Keeps::NewValue);
}

#[test]
fn detect_tells_open_from_shorted_leds_and_puts_everything_back() {
    let mut rig = rig(1).showing_pattern();
    rig.board.model::<Is31fl3733>().open_leds = vec![(0, 0), (15, 11)];
    rig.board.model::<Is31fl3733>().shorted_leds = vec![(9, 1)];
    // The chip does not test an LED that is disabled.
    rig.matrix.set_enabled(0, 0, false).unwrap();
    let picture = rig.board.lit();

    let shorted: Vec<_> = rig.matrix.detect(Fault::Short, &mut rig.bus).unwrap().collect();
    assert_eq!(shorted, [(9, 1)]);
    assert!(rig.bus.take().contains("[30 < 24]"));
    let open: Vec<_> = rig.matrix.detect(Fault::Open, &mut rig.bus).unwrap().collect();
    assert_eq!(open, [(0, 0), (15, 11)]);
    assert!(rig.bus.take().contains("[18 < 24]"));

    assert_eq!(rig.board.lit(), picture);
    assert_eq!(rig.board.settings(), AFTER_INIT);
}

#[test]
fn a_flush_mends_a_failed_detect() {
    for_each_fault(&mut |fault| {
        let mut rig = rig(1).showing_pattern();
        rig.matrix.set_enabled(0, 0, false).unwrap();
        let picture = rig.board.lit();
        rig.board.plan(fault);
        let has_failed = rig.matrix.detect(Fault::Short, &mut rig.bus).is_err();
        assert_eq!(rig.board.fault_has_happened(), has_failed);
        rig.flush();
        assert_eq!(rig.board.lit(), picture, "{fault:?}");
        assert_eq!(rig.board.settings(), AFTER_INIT, "{fault:?}");
        has_failed
    });
}

#[test]
fn the_simulator_tells_open_from_shorted_leds_too() {
    let mut chip = sim::i2c(Address::default()).with_garbage(1);
    chip.plant_open(15, 11);
    chip.plant_short(9, 1);
    let mut matrix = Matrix::new(Device::i2c(chip.clone(), Address::default()));
    matrix.init(&mut chip).unwrap();
    assert!(matrix.detect(Fault::Short, &mut chip).unwrap().eq([(9, 1)]));
    assert!(matrix.detect(Fault::Open, &mut chip).unwrap().eq([(15, 11)]));
}

#[test]
fn the_public_crate_lights_the_simulator_only_with_enables_and_a_current() {
    let pair = Pair::new(sim::i2c(Address::default()).with_garbage(1), Is31fl3733::with_garbage(1));
    let mut public = IS31FL3733::new_blocking(pair.clone(), 0x50);
    public.initialize().unwrap();
    public.set_global_current_control(0x80).unwrap();
    public.write_brightness(0x23, &[0x80, 0x81]).unwrap();
    public.write_brightness(191, &[0x01]).unwrap();
    assert_eq!(pair.lit(), []);

    public.update_leds(&[0xFF; 24]).unwrap();
    assert_eq!(pair.lit(), [(3, 2, 0x80), (4, 2, 0x81), (15, 11, 0x01)]);
    public.write_leds(4, &[0b0001_0000]).unwrap();
    assert_eq!(pair.lit(), [(4, 2, 0x81), (15, 11, 0x01)]);

    public.set_global_current_control(0).unwrap();
    assert_eq!(pair.lit(), []);
}
