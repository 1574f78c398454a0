//! `init` takes a chip from any state to blank and ready.

use proptest::prelude::*;

use crate::bench::strategies::{for_all_rigs, garbage, setup};
use crate::bench::{Bench, Call, named, rigs};
use crate::model::{Board, FC0, FC1, Kind};

fn assert_init_sends(name: &str, parts: &[&str]) {
    for rig in rigs(|rig| rig.name == name) {
        assert_eq!(Bench::new(rig, None).run(Call::Init).text(), parts.join(" "));
    }
}

#[test]
fn is31fl3728_bytes() {
    let parts = [
        // After SDB rises. Then SSD, and the equalizer off.
        "1ms [00 80] [0F 00]",
        "[01 00] [02 00] [03 00] [04 00] [05 00] [06 00] [07 00] [08 00] [09 00] [0A 00] [0B 00]",
        // The latch. CS = 1011 is 20 mA. Then normal operation in 8×8, and the latch again.
        "[0C 00] [0D 0B] [0F 00] [00 00] [0C 00]",
    ];
    assert_init_sends("3728", &parts);
}

#[test]
fn is31fl3746_bytes() {
    let i2c = [
        // The page is unknown at first, and again after the reset.
        "10ms [FE C5] [FD 01] [8F AE] 10ms",
        "[FE C5] [FD 00] [01 00×72] [FE C5] [FD 01] [01 FF×72]",
        // GCC is a quarter, the rest is as at power-on, and SSD = 1 comes last.
        "[51 40 33] [5F 00 00] [E0 00] [E2 00] [50 01]",
    ];
    assert_init_sends("3746A", &i2c);
    let spi = [
        "10ms [41 8F AE] 10ms [40 01 00×72] [41 01 FF×72]",
        "[41 51 40 33] [41 5F 00 00] [41 E0 00] [41 E2 00] [41 50 01]",
    ];
    assert_init_sends("3746B", &spi);
}

#[test]
fn is32fl3761_bytes() {
    let i2c = [
        "10ms [FF C5] [FE 02] [DF AE] 10ms",
        // The latch needs SSD = 1, so GCC = 0 keeps the LEDs dark. PWMM = 10 is 8+4 bits.
        "[FF C5] [FE 02] [A1 00] [A0 09]",
        "[01 00×90] [FF C5] [FE 00] [01 00×252] [FF C5] [FE 01] [01 00×252] [FD 00]",
        // Scaling is 5Bh to 9Ch. GCC is a quarter, and PFS = 000 allows every mode.
        "[FF C5] [FE 02] [5B FF×66] [A1 40 00 00 00 00 00] [A0 09]",
    ];
    assert_init_sends("3761 I2C", &i2c);
    let spi = [
        "10ms [32 DF AE] 10ms [32 A1 00] [32 A0 09]",
        "[30 01 00×252] [31 01 00×252] [32 01 00×90] [30 FD 00]",
        "[32 5B FF×66] [32 A1 40 00 00 00 00 00] [32 A0 09]",
    ];
    assert_init_sends("3761 SPI", &spi);
}

#[test]
fn is31fl3749_bytes() {
    let parts = [
        // The chip may take the first transfer for the end of a read.
        "10ms [02]",
        // FC0 at power-on, but with each GCC = 0 and OSC = 001, 32 MHz. FC1 at power-on.
        "[20 00 3A 00 00 00 0A] [22 80 00 00 00 00 80]",
        // Now the chip runs and no test does, so clearing the faults works.
        "[02]",
        "[60 00×48] [62 00×48] [64 00×48] [66 00×48] [08]",
        "[40 FF×24] [42 FF×24] [44 FF×24] [46 FF×24]",
        // Each GCC = 40h, which is bits 15, 23 and 31.
        "[22 80 00 00 00 00 80] [20 00 3A 80 80 80 0A]",
    ];
    assert_init_sends("3749 SPI", &parts);
    assert_init_sends("3749 VSB", &parts);
}

fn assert_in_a_permitted_full_depth_mode(board: &Board) {
    for chip in &board.chips {
        let page = &chip.memory[2];
        match board.kind {
            Kind::Fl3728 | Kind::Fl3746 => {}
            // 8+4 or 12 bits. With twelve lines, they need PFS below 011.
            Kind::Fl3761 => assert!(page[0xA0] & 0x08 != 0 && page[0xA4] & 7 < 3),
            // 16 or 8+8 bits, at 32 or 24 MHz, with TSD and SIOM as at power-on.
            Kind::Fl3749 => {
                assert!(chip.bits(FC0, 1, 2) < 2 && matches!(chip.bits(FC0, 3, 3), 1 | 5));
                assert_eq!(chip.bits(FC1, 0, 48), 0x8000_0000_0080);
            }
        }
    }
}

/// A number that grows with the light of each LED.
fn light(board: &Board) -> Vec<u32> {
    board.each_dot(|chip, x, y| {
        u32::from(chip.shown(x, y)) * u32::from(chip.current(x)) * u32::from(chip.scaling(x, y))
    })
}

#[test]
fn from_garbage_no_led_lights_up_or_changes_except_to_go_dark() {
    let case = (setup(), garbage(), any::<bool>(), 0..10_000_usize);
    for_all_rigs(6, case, |rig, (setup, garbage, in_a_read, place)| {
        let mut bench = Bench::new(rig, setup.limit(rig).map(|limit| limit + 16));
        let mut garbage = garbage.into_iter().cycle();
        for chip in &mut bench.bus.board().chips {
            chip.scramble(|| garbage.next().unwrap());
        }
        bench.bus.board().asked = in_a_read.then_some(0xDE);
        let mut before = light(&bench.bus.board());
        bench.bus.watch(Some(Box::new(move |board| {
            let now = light(board);
            assert!(now.iter().zip(&before).all(|(now, before)| now == before || *now == 0));
            before = now;
        })));

        bench.run(Call::Init);

        bench.bus.watch(None);
        bench.assert_dark();
        bench.assert_nothing_to_flush();
        assert_in_a_permitted_full_depth_mode(&bench.bus.board());
        let fresh = Bench::ready(rig).bus.board().settings();
        assert_eq!(bench.bus.board().settings(), fresh);

        let (x, y) = bench.dots()[place % bench.dots().len()];
        bench.set(x, y, 1);
        bench.run(Call::Flush);
        bench.assert_shows_picture();
    });
}

#[test]
fn the_fault_flags_of_a_3749_that_was_shut_down_are_cleared() {
    for call in [Call::Init, Call::Restore] {
        for mut bench in named("3749 SPI") {
            bench.run(Call::Shutdown);
            bench.bus.board().chips[0].flags = 0xFF;
            bench.run(call);
            assert_eq!(bench.bus.board().chips[0].flags, 0);
        }
    }
}

#[test]
fn a_3728_whose_latch_does_not_work_in_shutdown_ends_up_right() {
    for mut bench in named("3728") {
        bench.bus.board().chips[0].latch_needs_running = true;
        bench.draw_pattern(0);
        bench.run(Call::Flush);
        bench.run(Call::Init);
        bench.assert_dark();
        for (salt, call) in [(1, Call::Flush), (2, Call::Restore)] {
            bench.run(Call::Shutdown);
            bench.draw_pattern(salt);
            bench.run(call);
            assert_eq!(bench.run(Call::Wake).text(), "[00 00] [0C 00]");
            bench.assert_shows_picture();
        }
    }
}

#[test]
fn the_current_is_moderate_and_the_scaling_full() {
    for bench in rigs(|_| true).map(Bench::ready) {
        let current = if bench.rig.kind == Kind::Fl3728 { 20 } else { 0x40 };
        let dots = bench.bus.board().each_dot(|chip, x, y| (chip.current(x), chip.scaling(x, y)));
        assert!(dots.iter().all(|&dot| dot == (current, 0xFF)), "{dots:?}");
    }
}

#[test]
fn a_second_init_forgets_picture_and_settings() {
    for mut bench in rigs(|_| true).map(Bench::ready) {
        let settings = bench.bus.board().settings();
        bench.draw_pattern(0);
        for call in [Call::Flush, Call::Resize(2), Call::FillScaling(7), Call::Shutdown] {
            bench.call(call);
        }
        bench.run(Call::Init);
        assert_eq!(bench.bus.board().settings(), settings);
        assert!(bench.dots().into_iter().all(|(x, y)| bench.matrix.get(x, y) == Ok(0)));
        bench.assert_dark();
    }
}
