//! Faults of the chip rather than of the bus: bad LEDs, lost power, and a controller that restarts.

use is31fl3749::bus::Framing;
use is31fl3749::{Fault, LedMatrix, Level};
use regsmith_sim::{Simulator, ViolationKind};

fn survives_a_power_cut<M: LedMatrix, B>(matrix: &mut M, chip: &Simulator<B>) {
    matrix.init(&mut chip.clone()).unwrap();
    matrix.set(1, 2, M::MAX_LEVEL).unwrap();
    matrix.flush().unwrap();
    chip.cut_power();
    chip.restore_power();
    assert!(chip.picture().is_dark());
    matrix.restore(&mut chip.clone()).unwrap();
    assert_eq!(chip.picture().lit(), [(1, 2, M::MAX_LEVEL.to_bits())]);
}

fn finds_what_was_planted<M: LedMatrix, B>(mut matrix: M, chip: Simulator<B>) {
    survives_a_power_cut(&mut matrix, &chip);
    let (right, bottom, before) = (matrix.width() - 1, matrix.height() - 1, chip.picture());
    let (open, short) = ([(0, 0), (7, 1), (right, bottom)], [(right, 0), (8, 1)]);
    open.iter().for_each(|&(x, y)| chip.plant_open(x, y));
    short.iter().for_each(|&(x, y)| chip.plant_short(x, y));
    let mut detect = |fault| matrix.detect(fault, &mut chip.clone()).map(Vec::from_iter);
    chip.fail_transfer(4);
    assert!(detect(Fault::Short).is_err());
    assert_eq!(detect(Fault::Open).unwrap(), open);
    assert_eq!(detect(Fault::Short).unwrap(), short);
    assert_eq!(chip.picture(), before);
}

macro_rules! check {
    ($test:ident, $chip:ident::$bus:ident($($sim:expr),*), |$it:ident| $device:expr) => {{
        use $chip::{Device, Matrix, sim};
        let $it = sim::$bus($($sim),*).with_garbage(1);
        $test(Matrix::new($device), $it);
    }};
}

#[test]
fn every_chip_comes_back_from_a_power_cut_and_finds_its_bad_leds() {
    let power_only = |mut matrix, chip| survives_a_power_cut(&mut matrix, &chip);
    check!(power_only, is31fl3728::i2c(Default::default()), |it| Device::i2c(
        it.clone(),
        Default::default()
    ));
    check!(finds_what_was_planted, is31fl3746a::i2c(Default::default()), |it| Device::i2c(
        it.clone(),
        Default::default()
    ));
    check!(finds_what_was_planted, is31fl3746b::spi(), |it| Device::spi(it.clone()));
    check!(finds_what_was_planted, is32fl3761::i2c(Default::default()), |it| Device::i2c(
        it.clone(),
        Default::default()
    ));
    check!(finds_what_was_planted, is32fl3761::spi(), |it| Device::spi(it.clone()));
    check!(finds_what_was_planted, is31fl3749::vsb(), |it| Device::vsb(
        it.clone(),
        it.clone(),
        it.clone()
    ));
    for framing in [Framing::CommandPerChip, Framing::OneCommand] {
        check!(
            finds_what_was_planted,
            is31fl3749::spi_chain(3, framing),
            |it| Device::spi_chain::<3>(it.clone(), framing)
        );
    }
}

#[test]
fn a_restart_between_the_two_steps_of_a_read_costs_only_the_harmless_first_command() {
    use is31fl3749::{Device, Matrix, sim};
    let chip = sim::spi().with_garbage(2).lenient();
    crate::raw::Raw::send(&chip, "A0");
    Matrix::new(Device::spi(chip.clone())).init(&mut chip.clone()).unwrap();
    assert_eq!((chip.peek("config"), chip.picture().is_dark()), (0x003A_8080_800A, true));
    let kinds: Vec<_> = chip.violations().iter().map(|violation| violation.kind()).collect();
    assert_eq!(kinds, [ViolationKind::Framing]);
}
