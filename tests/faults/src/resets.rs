//! Resets, their waits, and the hardware shutdown pin.

use embedded_hal::delay::DelayNs;
use is31fl3746a::{Fault, LedMatrix, Level};
use regsmith_sim::Simulator;
use test_support::block_on;

use crate::devices::{Via, asynch};
use crate::open_transfers::{at_every_poll, drop_after};

#[test]
fn a_reset_reaches_its_page_after_a_power_cut() {
    // The 3746A powers on in page 0, and resets on page 1.
    let mut chip = is31fl3746a::sim::i2c(Default::default());
    let mut device = is31fl3746a::Device::i2c(chip.clone(), Default::default());
    device.global_current().write(|r| r.set_level(0x80)).unwrap();
    chip.cut_power();
    chip.restore_power();
    chip.poke("global_current", 0x11);
    device.reset(&mut chip).unwrap();
    assert_eq!(chip.peek("global_current"), 0);

    // The 3761 powers on in the page of its reset, but SDB makes it lose the page too.
    let mut chip = is32fl3761::sim::i2c(Default::default());
    let mut device = is32fl3761::Device::i2c(chip.clone(), Default::default());
    device.global_current().write(|r| r.set_level(0x80)).unwrap();
    chip.lower_shutdown_pin();
    chip.raise_shutdown_pin();
    device.reset(&mut chip).unwrap();
    assert_eq!(chip.peek("global_current"), 0);
}

#[test]
fn a_reset_that_fails_after_reaching_the_chip_is_still_waited_for() {
    let mut chip = is31fl3746b::sim::spi();
    let mut device = is31fl3746b::Device::spi(chip.clone());
    chip.cut_transfer(0, usize::MAX);
    device.reset(&mut chip).unwrap_err();
    device.global_current().write(|r| r.set_level(0x80)).unwrap();
    assert_eq!(chip.peek("global_current"), 0x80);

    // On VSB the chip acts only at the latch pulse, so the wait has to follow that.
    let mut chip = is31fl3749::sim::vsb();
    let mut device = is31fl3749::Device::vsb(chip.clone(), chip.clone(), chip.clone());
    chip.cut_transfer(0, usize::MAX);
    device.reset(&mut chip).unwrap_err();
    device.features().write(|r| r.set_power_saving(true)).unwrap();
    assert_eq!(chip.peek("features.power_saving"), 1);
}

#[test]
fn a_flush_that_a_resetting_chip_ignored_is_made_up_for_by_the_next() {
    use is31fl3746b::asynch::{Device, Matrix};
    at_every_poll(|polls| {
        // It is lenient, because the first flush cannot know that the chip is busy.
        let mut chip = is31fl3746b::sim::spi().lenient();
        let mut matrix = Matrix::new(Device::spi(asynch::spi(&chip, Via::Simulator)));
        block_on(matrix.init(&mut chip)).unwrap();
        matrix.set(1, 2, 0x55).unwrap();
        let was_dropped = drop_after(polls, matrix.device().reset(&mut chip));
        block_on(matrix.flush()).unwrap();
        chip.delay_ms(10);
        block_on(matrix.flush()).unwrap();
        assert_eq!(chip.picture().lit(), [(1, 2, 0x55)], "poll {polls}");
        was_dropped
    });
}

#[test]
fn a_call_that_has_a_delay_finishes_a_dropped_wait_first() {
    use is31fl3746b::asynch::{Device, Matrix};
    for detects in [false, true] {
        at_every_poll(|polls| {
            let mut chip = is31fl3746b::sim::spi();
            chip.plant_open(3, 1);
            let mut matrix = Matrix::new(Device::spi(asynch::spi(&chip, Via::Simulator)));
            block_on(matrix.init(&mut chip)).unwrap();
            matrix.set(1, 2, 0x55).unwrap();
            let was_dropped = drop_after(polls, matrix.device().reset(&mut chip));
            if detects {
                let faults = block_on(matrix.detect(Fault::Open, &mut chip)).unwrap();
                assert_eq!(Vec::from_iter(faults), [(3, 1)]);
            } else {
                block_on(matrix.device().reset(&mut chip)).unwrap();
                block_on(matrix.flush()).unwrap();
            }
            assert_eq!(chip.picture().lit(), [(1, 2, 0x55)]);
            chip.clear_history();
            block_on(matrix.flush()).unwrap();
            assert_eq!(chip.traffic().transfers(), 0);
            was_dropped
        });
    }
}

fn is_restored_after_sdb_was_low<M: LedMatrix, B>(mut matrix: M, mut chip: Simulator<B>) {
    chip.lower_shutdown_pin();
    matrix.init(&mut chip).unwrap();
    matrix.set(1, 2, M::MAX_LEVEL).unwrap();
    matrix.flush().unwrap();
    assert!(!chip.ever_lit());
    chip.raise_shutdown_pin();
    matrix.restore(&mut chip).unwrap();
    assert_eq!(chip.picture().lit(), [(1, 2, M::MAX_LEVEL.to_bits())]);
}

#[test]
fn restore_shows_what_was_flushed_while_sdb_was_low() {
    let chip = is31fl3728::sim::i2c(Default::default());
    let device = is31fl3728::Device::i2c(chip.clone(), Default::default());
    is_restored_after_sdb_was_low(is31fl3728::Matrix::new(device), chip);

    let chip = is31fl3746a::sim::i2c(Default::default());
    let device = is31fl3746a::Device::i2c(chip.clone(), Default::default());
    is_restored_after_sdb_was_low(is31fl3746a::Matrix::new(device), chip);

    let chip = is31fl3746b::sim::spi();
    let device = is31fl3746b::Device::spi(chip.clone());
    is_restored_after_sdb_was_low(is31fl3746b::Matrix::new(device), chip);

    let chip = is32fl3761::sim::i2c(Default::default());
    let device = is32fl3761::Device::i2c(chip.clone(), Default::default());
    is_restored_after_sdb_was_low(is32fl3761::Matrix::new(device), chip);

    let chip = is31fl3749::sim::vsb();
    let device = is31fl3749::Device::vsb(chip.clone(), chip.clone(), chip.clone());
    is_restored_after_sdb_was_low(is31fl3749::Matrix::new(device), chip);
}
