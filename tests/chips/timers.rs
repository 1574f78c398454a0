//! Levels of two bytes with no latch, and settings with an opcode, write rules and auto-increment.

use test_support::{Interruption, Memory, Recorder, block_on};
use timers::{Address, Device, Interface, Matrix, Progress, asynch};

fn ready(limit: usize) -> (Matrix<impl Interface<Error: PartialEq>>, Recorder) {
    let bus = Recorder::default();
    let device = Device::i2c(bus.clone(), Address::default(), bus.clone());
    let mut matrix = Matrix::new(device.with_transfer_limit(limit).unwrap());
    matrix.init(&mut bus.clone()).unwrap();
    (matrix, bus)
}

#[test]
fn init_turns_auto_increment_on_first_and_wakes_the_chip_last() {
    let (_, bus) = ready(32);
    assert_eq!(bus.take(), "[00 30] 500us [06 00 80 00 80 00 80] [21 1E] [EF] [00 20] 500us");
}

#[test]
fn a_setter_obeys_the_opcode_and_the_rules_of_its_register() {
    let (mut matrix, bus) = ready(32);
    bus.take();
    matrix.set_global_current(0).unwrap();
    assert_eq!(bus.take(), "[E0]");
    matrix.set_prescale(3).unwrap();
    assert_eq!(bus.take(), "[00 30] 500us [21 03] [00 20] 500us");
    matrix.shutdown().unwrap();
    matrix.set_prescale(4).unwrap();
    assert_eq!(bus.take(), "[00 30] 500us [21 04]");
}

#[test]
fn a_flush_turns_auto_increment_on_again() {
    let (mut matrix, bus) = ready(32);
    matrix.device().mode().modify(|r| r.set_auto_increment(false)).unwrap();
    bus.take();
    matrix.set(0, 0, 0x123).unwrap();
    matrix.flush().unwrap();
    assert_eq!(bus.take(), "[00 30] 500us [06 23 81 00 80 00 80] [21 1E] [EF] [00 20] 500us");
}

#[test]
fn a_step_takes_the_changed_bytes_of_a_level_together() {
    let (mut matrix, bus) = ready(32);
    matrix.load(&[0xFF, 0xFF, 0]).unwrap();
    matrix.flush().unwrap();
    bus.take();
    matrix.load(&[0x100, 0x100, 0x001]).unwrap();
    while matrix.flush_step(1) == Ok(Progress::Pending) {}
    assert_eq!(bus.take(), "[06 00 81] [08 00 81] [0A 01]");
}

#[test]
fn a_transfer_limit_cuts_between_levels_unless_the_rest_of_one_is_unchanged() {
    let (mut matrix, bus) = ready(4);
    assert!(bus.take().contains("[06 00 80] [08 00 80] [0A 00 80]"));
    matrix.load(&[0x101, 0x102, 0x103]).unwrap();
    matrix.flush().unwrap();
    assert_eq!(bus.take(), "[06 01 81] [08 02 81] [0A 03 81]");
    matrix.load(&[0x204, 0x105, 0x103]).unwrap();
    matrix.flush().unwrap();
    assert_eq!(bus.take(), "[06 04 82 05]");
    matrix.load(&[0x304, 0x105, 0x206]).unwrap();
    matrix.flush().unwrap();
    assert_eq!(bus.take(), "[07 83] [0A 06 82]");
}

#[test]
fn after_any_interruption_a_flush_puts_all_right_and_a_chip_that_is_shut_down_stays_dark() {
    for interruption in Interruption::at_each_of(12) {
        for is_shut_down in [false, true] {
            let bus = Recorder::default();
            let device = asynch::Device::i2c(bus.clone(), Address::default(), bus.clone());
            let mut matrix = asynch::Matrix::new(device);
            block_on(matrix.init(&mut bus.clone())).unwrap();
            if is_shut_down {
                block_on(matrix.shutdown()).unwrap();
            }
            let mut chip = Memory::default();
            chip.replay(&bus.take(), |_| {});

            matrix.set(1, 0, 0x234).unwrap();
            interruption.during(&bus, async {
                matrix.set_prescale(7).await?;
                matrix.restore(&mut bus.clone()).await
            });
            block_on(matrix.flush()).unwrap();

            let mode = if is_shut_down { 0x30 } else { 0x20 };
            let mut prescale = chip.byte(0, 0x21);
            chip.replay(&bus.take(), |chip| {
                let sleeps = chip.byte(0, 0x00) == 0x30;
                assert!(sleeps || !is_shut_down, "{interruption:?}");
                assert!(sleeps || chip.byte(0, 0x21) == prescale, "{interruption:?}");
                prescale = chip.byte(0, 0x21);
            });
            let bytes = [0x00, 0x08, 0x09, 0x21].map(|address| chip.byte(0, address));
            assert_eq!(bytes, [mode, 0x34, 0x82, matrix.prescale()], "{interruption:?}");
        }
    }
}
