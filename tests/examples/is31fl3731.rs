//! The IS31FL3731: our driver on its model, and the crate `is31fl3731` on our simulator.

use embedded_hal::i2c::I2c;
use is31fl3731_registers::{Address, Device, Matrix, asynch, bus, sim};
use test_support::block_on;

use crate::test_is31fl3731_model::Is31fl3731;
use crate::test_led_faults::{
    Keeps, check_call_faults, check_flush_faults, check_init_faults, check_shutdown_faults,
    drop_at, for_each_fault,
};
use crate::test_led_pair::Pair;
use crate::test_led_rig::{
    Bus, Rig, check_every_dot, check_init, check_manual, draw_pattern, expanded,
};
use crate::test_tap::Tap;

/// Picture mode with no blinking, audio or breathing, and running.
const AFTER_INIT: [u8; 5] = [0x00, 0x00, 0x00, 0x00, 0x01];

fn rig(seed: u64) -> Rig<Matrix<bus::I2c<Bus>>> {
    Rig::new(Is31fl3731::with_garbage(seed), |bus| {
        Matrix::new(Device::i2c(bus, Address::default()))
    })
}

#[test]
fn init_never_shows_garbage() {
    check_init(rig, &AFTER_INIT);
}

#[test]
fn the_manual_lists_what_init_sends() {
    check_manual(rig(1), "is31fl3731-registers");
}

#[test]
fn each_dot_lights_its_led() {
    check_every_dot(rig(1), 16, 9);
}

#[test]
fn a_flush_sends_the_least_bytes() {
    let mut rig = rig(1).blank();
    // The PWM registers start at 24h, and this is number 2 * 16 + 3.
    rig.matrix.set(3, 2, 0x80).unwrap();
    assert_eq!(rig.flush(), "[FD 00] [47 80]");

    // A transfer costs 2 bytes besides its data, so it pays to bridge a gap of 1 and not one of 3.
    rig.matrix.set(0, 0, 1).unwrap();
    rig.matrix.set(2, 0, 2).unwrap();
    rig.matrix.set(6, 0, 3).unwrap();
    assert_eq!(rig.flush(), "[24 01 00 02] [2A 03]");

    rig.matrix.fill(0xFF).unwrap();
    assert_eq!(rig.flush(), expanded("[24 FF×144]"));
}

#[test]
fn it_recovers_from_a_fault_at_every_transfer() {
    check_init_faults(rig, &AFTER_INIT);
    check_flush_faults(rig);
    check_shutdown_faults(rig, Keeps::OldValue);
    let showing = || rig(1).showing_pattern();
    check_call_faults(&showing, &|matrix| matrix.show_frame(5).is_ok(), Keeps::OldValue);
    check_call_faults(&showing, &|matrix| matrix.set_enabled(0, 0, false).is_ok(), Keeps::NewValue);
}

#[test]
fn every_frame_is_blank_after_init_and_can_be_drawn_into() {
    let mut rig = rig(1).blank();
    for frame in 0..8 {
        rig.matrix.show_frame(frame).unwrap();
        assert_eq!(rig.board.lit(), [], "frame {frame}");
    }
    for frame in 0..8 {
        rig.matrix.draw_into(frame).unwrap();
        rig.matrix.clear();
        rig.matrix.set(frame, 8, 0x55).unwrap();
        rig.flush();
    }
    for frame in 0..8 {
        rig.matrix.show_frame(frame).unwrap();
        assert_eq!(rig.board.model::<Is31fl3731>().shown_frame(), frame);
        assert_eq!(rig.board.lit(), [(frame, 8, 0x55)]);
    }
    assert!(rig.matrix.draw_into(8).is_err());
    assert!(rig.matrix.show_frame(8).is_err());
}

#[test]
fn a_disabled_dot_stays_dark_in_every_frame_and_after_a_power_loss() {
    let mut rig = rig(1).blank();
    rig.matrix.set_enabled(9, 1, false).unwrap();
    rig.matrix.set(9, 1, 0xFF).unwrap();
    rig.matrix.set(10, 1, 0x20).unwrap();
    for frame in 0..8 {
        rig.matrix.draw_into(frame).unwrap();
        rig.matrix.swap_frames().unwrap();
        assert_eq!(rig.board.lit(), [(10, 1, 0x20)]);
    }

    *rig.board.model() = Is31fl3731::with_garbage(2);
    rig.matrix.restore(&mut rig.bus).unwrap();
    assert_eq!(rig.board.lit(), [(10, 1, 0x20)]);

    rig.matrix.set_enabled(9, 1, true).unwrap();
    assert_eq!(rig.board.lit(), [(9, 1, 0xFF), (10, 1, 0x20)]);
}

#[test]
fn a_swap_sends_what_the_hidden_frame_lacks() {
    let mut rig = rig(1).blank();
    rig.matrix.set(0, 0, 0x11).unwrap();
    rig.matrix.swap_frames().unwrap();
    assert_eq!(rig.bus.take(), "[FD 01] [24 11] [FD 0B] [01 01]");

    rig.matrix.set(0, 1, 0x22).unwrap();
    rig.matrix.swap_frames().unwrap();
    assert_eq!(rig.bus.take(), "[FD 00] [24 11] [34 22] [FD 0B] [01 00]");

    rig.matrix.swap_frames().unwrap();
    assert_eq!(rig.bus.take(), "[FD 01] [34 22] [FD 0B] [01 01]");
}

#[test]
fn swapped_frames_never_tear_even_if_a_swap_is_dropped() {
    for_each_fault(&mut |fault| {
        let Rig { board, mut bus, mut matrix } = Rig::new(Is31fl3731::with_garbage(1), |bus| {
            asynch::Matrix::new(asynch::Device::i2c(bus, Address::default()))
        });
        block_on(matrix.init(&mut bus)).unwrap();
        let first = draw_pattern(&mut matrix, 0);
        block_on(matrix.swap_frames()).unwrap();
        board.take_pictures();

        let second = draw_pattern(&mut matrix, 1);
        let was_dropped = drop_at(&board, fault, matrix.swap_frames());
        let third = draw_pattern(&mut matrix, 2);
        block_on(matrix.swap_frames()).unwrap();

        assert_eq!(board.lit(), third, "{fault:?}");
        for picture in board.take_pictures() {
            assert!([&first, &second, &third].contains(&&picture), "{fault:?}: {picture:?}");
        }
        was_dropped
    });
}

#[test]
fn the_public_crate_shows_its_picture_on_the_simulator() {
    let pair = Pair::new(sim::i2c(Address::default()).with_garbage(1), Is31fl3731::with_garbage(1));
    let mut public = is31fl3731::devices::Matrix::configure(Tap::new(&pair));
    public.setup(&mut Tap::new(&pair)).unwrap();
    assert_eq!(pair.lit(), []);

    public.pixel(3, 2, 0x80).unwrap();
    public.pixel(15, 8, 0x01).unwrap();
    assert_eq!(pair.lit(), [(3, 2, 0x80), (15, 8, 0x01)]);

    // Another frame stays hidden until it is chosen.
    public.fill(0x10, None, 6).unwrap();
    assert_eq!(pair.lit().len(), 2);
    public.frame(6).unwrap();
    assert_eq!(pair.lit().len(), 144);

    public.sleep(true).unwrap();
    assert_eq!(pair.lit(), []);
}

#[test]
fn the_simulator_is_dark_without_the_setup_or_the_enables_of_the_public_crate() {
    let chip = sim::i2c(Address::default());
    let mut public = is31fl3731::devices::Matrix::configure(Tap::new(&chip));
    public.fill(0xFF, None, 0).unwrap();
    assert!(chip.picture().is_dark());

    // The enables are undefined at power-on, and only `setup` writes them. Here one is set.
    let mut enables = [0; 1 + 18];
    enables[1 + 3] = 0b10;
    public.i2c.write(0x74, &enables).unwrap();
    public.sleep(false).unwrap();
    assert_eq!(chip.picture().lit(), [(9, 1, 0xFF)]);
}
