//! After a reset or a loss of power, one call brings back settings and picture.

use is31fl3746a::{Fault, LedMatrix};

use crate::bench::strategies::{for_all_rigs, setup, strokes};
use crate::bench::{Bus, Call, Cut};
use crate::model::FC0;
use crate::parts;

fn lose_power(bus: &Bus) {
    for chip in &mut bus.board().chips {
        chip.lose_power();
    }
}

#[test]
fn restore_brings_back_size_current_scaling_and_picture() {
    let case = (setup(), strokes(), strokes(), [1..=255_u8, 1..=255, 1..=255]);
    for_all_rigs(4, case, |rig, (setup, flushed, unflushed, [current, all, one])| {
        let mut bench = setup.start(rig);
        // A chip that lacks one of these refuses it.
        for call in
            [Call::GlobalCurrent(current), Call::FillScaling(all), Call::SetScaling(5, 0, one)]
        {
            bench.call(call);
        }
        bench.draw(&flushed);
        bench.run(Call::Flush);
        bench.draw(&unflushed);
        let settings = bench.bus.board().settings();

        lose_power(&bench.bus);
        bench.run(Call::Restore);

        assert_eq!(bench.bus.board().settings(), settings);
        bench.assert_shows_picture();
        bench.assert_nothing_to_flush();
    });
}

/// `change` writes settings through the device.
fn assert_restored<M: LedMatrix>((mut matrix, mut bus): (M, Bus), change: impl Fn(&mut M)) {
    let initial = bus.board().settings();
    change(&mut matrix);
    matrix.fill(M::MAX_LEVEL).unwrap();
    matrix.flush().unwrap();
    let state = |bus: &Bus| {
        let board = bus.board();
        (board.settings(), board.shown())
    };
    let before = state(&bus);
    assert_ne!(before.0, initial);

    lose_power(&bus);
    matrix.restore(&mut bus).unwrap();
    assert_eq!(state(&bus), before);
}

#[test]
fn is31fl3728_settings_written_through_the_device_come_back() {
    use is31fl3728::values::{AudioGain, Geometry};
    assert_restored(parts::is31fl3728(), |matrix| {
        let device = matrix.device();
        device.config().modify(|r| r.set_geometry(Geometry::Rows6Columns10)).unwrap();
        device.lighting_effect().modify(|r| r.set_audio_gain(AudioGain::DbMinus6)).unwrap();
        assert_eq!((matrix.width(), matrix.height()), (10, 6));
    });
}

#[test]
fn is31fl3746_settings_written_through_the_device_come_back() {
    use is31fl3746a::values::{Frequency, Phase, RollOffStart};
    assert_restored(parts::is31fl3746a(), |matrix| {
        let device = matrix.device();
        device.pull().modify(|r| r.set_phase(Phase::Deg180)).unwrap();
        device.thermal().write(|r| r.set_roll_off_start(RollOffStart::Celsius90)).unwrap();
        device.spread_spectrum().write(|r| r.set_enable(true)).unwrap();
        device.pwm_frequency_enable().write(|r| r.set_enable(true)).unwrap();
        device.pwm_frequency().write(|r| r.set_frequency(Frequency::Hz906)).unwrap();
    });
}

#[test]
fn is32fl3761_settings_written_through_the_device_come_back() {
    use is32fl3761::values::{PullUp, SyncMode};
    assert_restored(parts::is32fl3761(), |matrix| {
        let device = matrix.device();
        device.deghost().write(|r| r.set_enable(true)).unwrap();
        device.pull().modify(|r| r.set_sink_pull_up(PullUp::Pvcc)).unwrap();
        device.pwm_frequency().modify(|r| r.set_low_frequency(true)).unwrap();
        device.spread_spectrum().write(|r| r.set_sync(SyncMode::ClockIn)).unwrap();
    });
}

#[test]
fn each_chip_of_a_chain_gets_its_own_settings_back() {
    use is31fl3749::values::SyncMode::{ClockIn, ClockOut};
    assert_restored(parts::is31fl3749_pair(), |matrix| {
        let device = matrix.device();
        device.features().modify_each(|chip, r| r.set_sync([ClockOut, ClockIn][chip])).unwrap();
        device.config().modify_each(|chip, r| r.set_red_current([0x11, 0x22][chip])).unwrap();
    });
}

#[test]
fn a_flush_mends_a_reset_sent_through_the_device() {
    fn check<M: LedMatrix>((mut matrix, mut bus): (M, Bus), reset: impl Fn(&mut M, &mut Bus)) {
        matrix.fill(M::MAX_LEVEL).unwrap();
        let settings = bus.board().settings();
        reset(&mut matrix, &mut bus);
        assert_ne!(bus.board().settings(), settings);
        matrix.flush().unwrap();
        assert_eq!(bus.board().settings(), settings);
        assert!(!bus.board().shown().contains(&0));
    }
    check(parts::is31fl3746a(), |matrix, delay| matrix.device().reset(delay).unwrap());
    check(parts::is32fl3761(), |matrix, delay| matrix.device().reset(delay).unwrap());
    check(parts::is31fl3749(), |matrix, delay| matrix.device().reset(delay).unwrap());
}

/// The chip still has the test's current then, which must not become the setting.
#[test]
fn modify_after_a_cut_detection_starts_from_the_settings_of_the_matrix() {
    let (mut matrix, mut bus) = parts::is31fl3749();
    bus.set_cut(Some(Cut { after: 3, eighths: 0, hangs: false }));
    matrix.detect(Fault::Open, &mut bus).unwrap_err();
    matrix.device().config().modify(|r| r.set_random_scan(true)).unwrap();
    matrix.flush().unwrap();
    assert_eq!(bus.board().chips[0].bits(FC0, 0, 48), 0x007A_8080_800A);
}
