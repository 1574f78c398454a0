//! The PCA9685: our driver on its model, and the crate `pwm-pca9685` on our simulator.
//!
//! The crate that is named `pca9685` opens a Linux device by itself, so it cannot be given a bus.

use embedded_hal::delay::DelayNs;
use embedded_hal::i2c::I2c;
use pca9685_registers::arbitrary_int::u12;
use pca9685_registers::registers::Channels;
use pca9685_registers::{Address, Device, Matrix, Progress, WithDelay, asynch, bus, sim};
use pwm_pca9685::Channel;
use test_support::block_on;

use crate::test_led_faults::{
    Keeps, check_call_faults, check_flush_faults, check_init_faults, check_shutdown_faults,
    drop_at, for_each_fault,
};
use crate::test_led_pair::Pair;
use crate::test_led_rig::{
    Bus, Rig, check_every_dot, check_init, check_manual, draw_pattern, expanded,
};
use crate::test_pca9685_model::Pca9685;

/// Awake with auto-increment, push-pull outputs, 200 Hz, and no channel written too soon.
const AFTER_INIT: [u8; 4] = [0x21, 0x04, 0x1E, 0];

type Driver = Matrix<WithDelay<bus::I2c<Bus>, Bus>>;

fn driver(bus: Bus) -> Driver {
    Matrix::new(Device::i2c(bus.clone(), Address::default(), bus))
}

fn rig(seed: u64) -> Rig<Driver> {
    Rig::new(Pca9685::with_garbage(seed), driver)
}

#[test]
fn init_never_shows_garbage() {
    check_init(rig, &AFTER_INIT);
}

#[test]
fn the_manual_lists_what_init_sends() {
    check_manual(rig(1), "pca9685-registers");
}

#[test]
fn each_dot_lights_its_led_on_a_chip_that_starts_fully_off_and_without_auto_increment() {
    check_every_dot(Rig::new(Pca9685::after_power_on(), driver), 16, 1);
}

#[test]
fn a_flush_sends_the_least_bytes() {
    let mut rig = rig(1).blank();
    // Channel 2 starts at 6 + 2 * 4, and its off time is its second half.
    rig.matrix.set(2, 0, 0xABC).unwrap();
    assert_eq!(rig.flush(), "[10 BC 0A]");
    rig.matrix.set(2, 0, 0xABD).unwrap();
    assert_eq!(rig.flush(), "[10 BD]");

    // A transfer costs 2 bytes besides its data, so it does not pay to bridge a gap of 3.
    rig.matrix.set(4, 0, 0x011).unwrap();
    rig.matrix.set(5, 0, 0x022).unwrap();
    assert_eq!(rig.flush(), "[18 11] [1C 22]");
}

#[test]
fn a_flush_in_steps_never_shows_half_a_level() {
    let mut rig = rig(1).blank();
    rig.matrix.set(2, 0, 0x0FF).unwrap();
    rig.flush();
    rig.board.take_pictures();

    rig.matrix.set(2, 0, 0x100).unwrap();
    while rig.matrix.flush_step(1).unwrap() == Progress::Pending {}
    assert_eq!(rig.bus.take(), "[10 00 01]");
    assert_eq!(rig.board.take_pictures(), [[(2, 0, 0x0FF)], [(2, 0, 0x100)]]);
}

#[test]
fn wake_waits_for_the_oscillator_and_then_starts_the_channels_again() {
    let mut rig = rig(1).blank();
    rig.matrix.set(0, 0, 0x123).unwrap();
    rig.flush();
    rig.matrix.shutdown().unwrap();
    rig.bus.take();

    rig.matrix.wake().unwrap();
    assert_eq!(rig.bus.take(), expanded("[00 21] 500us [06 00 00 23 01 00×60]"));
    assert_eq!(rig.board.lit(), [(0, 0, 0x123)]);
    assert_eq!(rig.board.settings(), AFTER_INIT);
}

#[test]
fn the_prescale_can_be_set_awake_or_asleep() {
    let mut rig = rig(1).showing_pattern();
    let picture = rig.board.lit();
    rig.matrix.set_prescale(100).unwrap();
    assert_eq!(rig.board.settings(), [0x21, 0x04, 100, 0]);
    assert_eq!(rig.board.lit(), picture);

    rig.matrix.shutdown().unwrap();
    rig.board.take_pictures();
    rig.matrix.set_prescale(3).unwrap();
    assert_eq!(rig.board.settings(), [0x31, 0x04, 3, 0]);
    assert_eq!(rig.board.take_pictures(), [[]]);
}

#[test]
fn all_off_is_not_sent_again_by_restore() {
    let mut rig = rig(1).showing_pattern();
    let picture = rig.board.lit();
    rig.matrix.device().all_channels().write(|r| r.set_full_off(true)).unwrap();
    assert_eq!(rig.bus.take(), "[FA 00 00 00 10]");
    assert_eq!(rig.board.lit(), []);

    rig.matrix.restore(&mut rig.bus).unwrap();
    assert_eq!(rig.board.lit(), picture);
}

#[test]
fn a_device_turns_auto_increment_on_and_can_restart_the_outputs() {
    let Rig { board, matrix: mut device, .. } = Rig::new(Pca9685::after_power_on(), |bus| {
        Device::i2c(bus.clone(), Address::default(), bus)
    });
    device.mode1().modify(|r| r.set_sleep(false)).unwrap();
    let half_lit = |r: &mut Channels| {
        r.set_full_off(false);
        r.set_off_time(u12::new(0x800));
    };
    device.channels().at(15).unwrap().write(half_lit).unwrap();
    assert_eq!(board.lit(), [(15, 0, 0x800)]);

    device.prescale().write(|r| r.set_value(100)).unwrap();
    assert_eq!(board.lit(), []);
    device.mode1().modify(|r| r.clear_was_paused()).unwrap();
    assert_eq!(board.lit(), [(15, 0, 0x800)]);
    assert_eq!(board.settings(), [0x21, 0x04, 100, 0]);
}

#[test]
fn it_recovers_from_a_fault_at_every_transfer() {
    check_init_faults(rig, &AFTER_INIT);
    check_flush_faults(rig);
    check_shutdown_faults(rig, Keeps::Either);
    let showing = || rig(1).showing_pattern();
    check_call_faults(&showing, &|matrix| matrix.set_prescale(100).is_ok(), Keeps::Either);
}

#[test]
fn a_flush_lights_the_chip_again_after_a_dropped_change_of_the_prescale() {
    for_each_fault(&mut |fault| {
        let Rig { board, mut bus, mut matrix } = Rig::new(Pca9685::with_garbage(1), |bus| {
            asynch::Matrix::new(asynch::Device::i2c(bus.clone(), Address::default(), bus))
        });
        block_on(matrix.init(&mut bus)).unwrap();
        let picture = draw_pattern(&mut matrix, 0);
        block_on(matrix.flush()).unwrap();

        let was_dropped = drop_at(&board, fault, matrix.set_prescale(100));
        block_on(matrix.flush()).unwrap();
        assert_eq!(board.lit(), picture, "{fault:?}");
        assert_eq!(board.settings(), [0x21, 0x04, matrix.prescale(), 0], "{fault:?}");
        was_dropped
    });
}

#[test]
fn the_public_crate_lights_the_simulator_only_awake_and_with_an_off_time() {
    let pair = Pair::new(sim::i2c(Address::default()).lenient(), Pca9685::after_power_on());
    let mut public = pwm_pca9685::Pca9685::new(pair.clone(), 0x40).unwrap();
    public.set_channel_on_off(Channel::C2, 0, 0xABC).unwrap();
    assert_eq!(pair.lit(), []);
    public.enable().unwrap();
    assert_eq!(pair.lit(), [(2, 0, 0xABC)]);

    // Until its off time is written, a channel is fully off, and that wins over fully on.
    public.set_channel_full_on(Channel::C15, 0).unwrap();
    assert_eq!(pair.lit(), [(2, 0, 0xABC)]);
    public.set_channel_off(Channel::C15, 0).unwrap();
    assert_eq!(pair.lit(), [(2, 0, 0xABC), (15, 0, 0xFFF)]);

    public.set_channel_full_off(Channel::All).unwrap();
    assert_eq!(pair.lit(), []);
    public.set_prescale(100).unwrap();
    assert_eq!(pair.simulator.peek("prescale"), 100);

    public.set_all_on_off(&[0; 16], &[0x123; 16]).unwrap();
    assert_eq!(pair.lit().len(), 16);
    public.disable().unwrap();
    assert_eq!(pair.lit(), []);

    // The crate has no delay. The description waits after every write of `mode1`, and not only
    // after one that starts the oscillator.
    let mut violations: Vec<_> =
        pair.simulator.violations().iter().map(|it| it.to_string()).collect();
    violations.dedup();
    assert_eq!(violations, ["Timing: `mode1` needs a wait of 500 µs after its write"]);
}

#[test]
fn the_simulator_ignores_what_the_chip_ignores() {
    let mut pair = Pair::new(sim::i2c(Address::default()), Pca9685::after_power_on());
    pair.write(0x40, &[0x00, 0x01]).unwrap();
    pair.delay_us(500);
    // Without auto-increment, all four bytes land in the first register.
    pair.write(0x40, &[0x06, 0x00, 0x00, 0x00, 0x08]).unwrap();
    assert_eq!(pair.lit(), []);

    pair.write(0x40, &[0xFE, 100]).unwrap();
    assert_eq!(pair.simulator.peek("prescale"), 0x1E);
    assert_eq!(pair.board.model::<Pca9685>().prescale(), 0x1E);
}
