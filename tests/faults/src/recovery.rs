//! Faults of the chip rather than of the bus: bad LEDs, lost power, and a controller that restarts.

use embedded_hal::spi::SpiDevice;
use is31fl3749::bus::Framing;
use is31fl3749::{Fault, LedMatrix, Level};
use regsmith_sim::{Simulator, ViolationKind};

fn survives_a_power_cut<M: LedMatrix, B>(matrix: &mut M, chip: &mut Simulator<B>) {
    matrix.init(chip).unwrap();
    matrix.set(1, 2, M::MAX_LEVEL).unwrap();
    matrix.flush().unwrap();
    chip.cut_power();
    chip.restore_power();
    assert!(chip.picture().is_dark());
    matrix.restore(chip).unwrap();
    assert_eq!(chip.picture().lit(), [(1, 2, M::MAX_LEVEL.to_bits())]);
}

fn finds_what_was_planted<M: LedMatrix, B>(matrix: &mut M, chip: &mut Simulator<B>) {
    let right = matrix.width() - 1;
    let bottom = matrix.height() - 1;
    let open = [(0, 0), (7, 1), (right, bottom)];
    let short = [(right, 0), (8, 1)];
    let picture = chip.picture();
    for (x, y) in open {
        chip.plant_open(x, y);
    }
    for (x, y) in short {
        chip.plant_short(x, y);
    }
    chip.fail_transfer(4);
    assert!(matrix.detect(Fault::Short, chip).is_err());
    assert_eq!(Vec::from_iter(matrix.detect(Fault::Open, chip).unwrap()), open);
    assert_eq!(Vec::from_iter(matrix.detect(Fault::Short, chip).unwrap()), short);
    assert_eq!(chip.picture(), picture);
}

/// The test lights nearly every LED. Nothing else may show after it.
fn goes_dark_right_after_a_test_in_shutdown<M: LedMatrix, B>(
    matrix: &mut M,
    chip: &mut Simulator<B>,
) {
    matrix.shutdown().unwrap();
    chip.clear_history();
    assert_eq!(matrix.detect(Fault::Open, chip).unwrap().count(), 3);
    let pictures = chip.pictures();
    let [.., last_lit, dark] = pictures.as_slice() else { panic!("the test lit nothing") };
    assert!(dark.is_dark());
    assert!(last_lit.lit().len() > matrix.width(), "the picture showed after the test");
}

fn check<M: LedMatrix, B>(mut matrix: M, chip: Simulator<B>) {
    let mut chip = chip.with_garbage(1);
    survives_a_power_cut(&mut matrix, &mut chip);
    finds_what_was_planted(&mut matrix, &mut chip);
    goes_dark_right_after_a_test_in_shutdown(&mut matrix, &mut chip);
}

#[test]
fn the_3728_comes_back_from_a_power_cut() {
    use is31fl3728::{Device, Matrix, sim};
    let mut chip = sim::i2c(Default::default()).with_garbage(1);
    let mut matrix = Matrix::new(Device::i2c(chip.clone(), Default::default()));
    survives_a_power_cut(&mut matrix, &mut chip);
}

#[test]
fn the_3746_comes_back_from_a_power_cut_and_finds_its_bad_leds() {
    let chip = is31fl3746a::sim::i2c(Default::default());
    let device = is31fl3746a::Device::i2c(chip.clone(), Default::default());
    check(is31fl3746a::Matrix::new(device), chip);

    let chip = is31fl3746b::sim::spi();
    check(is31fl3746b::Matrix::new(is31fl3746b::Device::spi(chip.clone())), chip);
}

#[test]
fn the_3761_comes_back_from_a_power_cut_and_finds_its_bad_leds() {
    use is32fl3761::{Device, Matrix, sim};
    let chip = sim::i2c(Default::default());
    check(Matrix::new(Device::i2c(chip.clone(), Default::default())), chip);

    let chip = sim::spi();
    check(Matrix::new(Device::spi(chip.clone())), chip);
}

#[test]
fn the_3749_comes_back_from_a_power_cut_and_finds_its_bad_leds() {
    use is31fl3749::{Device, Matrix, sim};
    for chip in [sim::vsb(), sim::vsb().with_one_off_detection()] {
        check(Matrix::new(Device::vsb(chip.clone(), chip.clone(), chip.clone())), chip);
    }
    for framing in [Framing::CommandPerChip, Framing::OneCommand] {
        let chip = sim::spi_chain(3, framing);
        check(Matrix::new(Device::spi_chain::<3>(chip.clone(), framing)), chip);
    }
}

#[test]
fn a_restart_between_the_two_steps_of_a_read_costs_only_the_harmless_first_command() {
    use is31fl3749::{Device, Matrix, sim};
    let mut chip = sim::spi().with_garbage(2).lenient();
    chip.write(&[0xA0]).unwrap();
    Matrix::new(Device::spi(chip.clone())).init(&mut chip).unwrap();
    assert_eq!(chip.peek("config"), 0x003A_8080_800A);
    assert!(chip.picture().is_dark());
    let kinds: Vec<_> = chip.violations().iter().map(|violation| violation.kind()).collect();
    assert_eq!(kinds, [ViolationKind::Framing]);
}
