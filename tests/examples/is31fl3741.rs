//! The IS31FL3741: our driver on its model, and the crate `is31fl3741` on our simulator.

use is31fl3741::{IS31FL3741, PwmFreq, SwSetting};
use is31fl3741_registers::values::ScanLines;
use is31fl3741_registers::{Address, Device, DotScaling, Matrix, bus, sim};

use crate::test_is31fl3741_model::{Is31fl3741, led_index};
use crate::test_led_faults::{
    Keeps, check_call_faults, check_flush_faults, check_init_faults, check_shutdown_faults,
};
use crate::test_led_pair::Pair;
use crate::test_led_rig::{Bus, Rig, check_every_dot, check_init, check_manual, expanded};

/// Running on all lines at a quarter of the current, with the power-on resistors and full scaling.
fn after_init() -> Vec<u8> {
    let mut settings = vec![0x01, 0x40, 0x55, 0x00];
    settings.extend([0xFF; 351]);
    settings
}

fn rig(seed: u64) -> Rig<Matrix<bus::I2c<Bus>, DotScaling>> {
    Rig::new(Is31fl3741::with_garbage(seed), |bus| {
        Matrix::with_dot_scaling(Device::i2c(bus, Address::default()))
    })
}

#[test]
fn init_never_shows_garbage() {
    check_init(rig, &after_init());
}

#[test]
fn the_manual_lists_what_init_sends() {
    let with_uniform_scaling = |bus| Matrix::new(Device::i2c(bus, Address::default()));
    let rig = Rig::new(Is31fl3741::with_garbage(1), with_uniform_scaling);
    check_manual(rig, "is31fl3741-registers");
}

#[test]
fn each_dot_lights_its_led() {
    check_every_dot(rig(1), 39, 9);
}

#[test]
fn a_flush_sends_the_least_bytes() {
    let mut rig = rig(1).blank();
    // In QMK's table, SW2_CS1 is at 1Eh of page 0, and SW1_CS31 at 5Ah of page 1.
    rig.matrix.set(0, 1, 0x80).unwrap();
    assert_eq!(rig.flush(), "[FE C5] [FD 00] [1E 80]");
    rig.matrix.set(30, 0, 0x81).unwrap();
    assert_eq!(rig.flush(), "[FE C5] [FD 01] [5A 81]");

    // A transfer costs 2 bytes besides its data, so it pays to bridge a gap of 1 and not one of 3.
    rig.matrix.set(38, 0, 1).unwrap();
    rig.matrix.set(31, 1, 2).unwrap();
    rig.matrix.set(35, 1, 3).unwrap();
    assert_eq!(rig.flush(), "[62 01 00 02] [68 03]");

    // Starting on the selected page saves one change of page.
    rig.matrix.fill(0xFF).unwrap();
    assert_eq!(rig.flush(), expanded("[00 FF×171] [FE C5] [FD 00] [00 FF×180]"));
}

#[test]
fn the_scaling_has_the_map_of_the_levels() {
    let mut rig = rig(1).blank();
    rig.matrix.set_scaling(0, 1, 0).unwrap();
    assert_eq!(rig.bus.take(), "[FE C5] [FD 02] [1E 00]");
    rig.matrix.set_scaling(38, 8, 0).unwrap();
    assert_eq!(rig.bus.take(), "[FE C5] [FD 03] [AA 00]");

    rig.matrix.fill(1).unwrap();
    rig.flush();
    let lit = rig.board.lit();
    assert_eq!(lit.len(), 351 - 2);
    assert!(!lit.contains(&(0, 1, 1)) && !lit.contains(&(38, 8, 1)));
}

#[test]
fn it_recovers_from_a_fault_at_every_transfer() {
    check_init_faults(rig, &after_init());
    check_flush_faults(rig);
    check_shutdown_faults(rig, Keeps::OldValue);
    let showing = || rig(1).showing_pattern();
    check_call_faults(&showing, &|matrix| matrix.set_global_current(9).is_ok(), Keeps::OldValue);
    check_call_faults(&showing, &|m| m.set_scan_lines(ScanLines::Four).is_ok(), Keeps::OldValue);
    check_call_faults(&showing, &|matrix| matrix.set_scaling(0, 0, 0).is_ok(), Keeps::NewValue);
    check_call_faults(&showing, &|matrix| matrix.fill_scaling(0x33).is_ok(), Keeps::NewValue);
}

/// The crate leaves it to a board to say where a pixel is: at which address of which page.
fn address_and_page(x: u8, y: u8) -> (u8, u8) {
    let index = led_index(x.into(), y.into());
    ((index % 180) as u8, (index / 180) as u8)
}

#[test]
fn the_public_crate_lights_the_simulator_only_with_a_scaling() {
    let pair = Pair::new(sim::i2c(Address::default()).with_garbage(1), Is31fl3741::with_garbage(1));
    let i2c = pair.clone();
    let mut public =
        IS31FL3741 { i2c, address: 0x30, width: 39, height: 9, calc_pixel: address_and_page };
    public.setup(&mut pair.clone()).unwrap();
    public.set_pwm_freq(PwmFreq::P900).unwrap();
    public.pixel(0, 1, 0x80).unwrap();
    public.pixel(30, 8, 0x01).unwrap();
    assert_eq!(pair.lit(), []);

    public.set_scaling(0xFF).unwrap();
    assert_eq!(pair.lit(), [(0, 1, 0x80), (30, 8, 0x01)]);
    public.sw_enablement(SwSetting::Sw1Sw8).unwrap();
    assert_eq!(pair.lit(), [(0, 1, 0x80)]);
    public.sw_enablement(SwSetting::Sw1Sw9).unwrap();

    // The crate sends one byte too few here, which leaves the last LED dark.
    public.fill_matrix(&[0x10; 351]).unwrap();
    assert_eq!(pair.lit().len(), 350);
    assert_eq!(pair.simulator.picture().level(38, 8), 0);
    public.fill(0x10).unwrap();
    assert_eq!(pair.lit().len(), 351);

    pair.simulator.poke("id", 0x60);
    assert_eq!(public.read_id().unwrap(), 0x60);
    public.shutdown(true).unwrap();
    assert_eq!(pair.lit(), []);
}
