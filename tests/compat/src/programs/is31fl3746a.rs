use embedded_graphics_core::pixelcolor::{Gray8, Rgb888};
use embedded_graphics_core::prelude::{DrawTarget, Pixel, Point};
use is31fl3746a::access::Writable;
use is31fl3746a::layout::{Canvas, Dot, Rgb};
use is31fl3746a::registers::{GlobalCurrent, OpenShort, Pull};
use is31fl3746a::values::{Phase, Resistor, ScanLines, Strap};
use is31fl3746a::{
    Address, AddressError, Chip, Device, DotScaling, Error, Fault, FaultyDots, Interface, Matrix,
    OutOfRange, Progress, Reg, RegArray, Register, Straps, gamma, peak_current_microamps, sim,
};
use smart_leds_trait::{RGB8, SmartLedsWrite};
use test_support::Recorder;

type Outcome = Result<(), Box<dyn std::error::Error>>;

fn power_on<R: Register<Chip = Chip, Access: Writable>, B: Interface>(
    register: Reg<'_, R, B>,
) -> Result<(), Error<B::Error>> {
    register.write(|_| {})
}

fn phase<B: Interface>(device: &mut Device<B>) -> Result<Phase, Error<B::Error>> {
    let register: Reg<'_, Pull, B> = device.pull();
    Ok(register.read()?.phase())
}

#[test]
fn addresses() {
    assert_eq!(Address::from_straps(Straps { addr2: Strap::Sda, addr1: Strap::Scl }).get(), 0x69);
    assert_eq!(Address::new(0xC0), Err(AddressError::EightBit { seven_bit: 0x60 }));
    assert_eq!(Address::new(0x20), Err(AddressError::NotThisChip));
    assert_eq!(Address::ALL.len(), 16);
}

#[test]
fn registers() -> Outcome {
    let mut wire = Recorder::default();
    let mut device = Device::i2c(wire.clone(), Address::new(0x60)?).with_transfer_limit(3)?;
    device.reset(&mut wire)?;
    device.global_current().write_value(GlobalCurrent::from(0x80))?;
    assert_eq!(wire.take(), "[FE C5] [FD 01] [8F AE] 10ms [FE C5] [FD 01] [51 80]");
    wire.answer(&[0x33, 0xB3, 0x01, 0x20]);
    device.pull().modify(|r| r.set_sink_pull_up(Resistor::None))?;
    assert_eq!(phase(&mut device)?, Phase::Deg180);
    let mut results = [OpenShort::default(); 2];
    device.open_short().read_burst(0, &mut results)?;
    assert_eq!((results[0].faulty()[0], u8::from(results[1])), (true, 0x20));
    assert_eq!(wire.take(), "[52 read 33] [52 30] [52 read B3] [53 read 01 20]");
    power_on(device.pull())?;
    wire.answer(&[9]);
    let mut raw = [Default::default()];
    device.scaling().read_burst(1, &mut raw)?;
    assert_eq!((raw.map(u8::from), wire.take().as_str()), ([9], "[52 33] [02 read 09]"));
    let levels: RegArray<'_, _, _> = device.pwm();
    assert_eq!(levels.count(), 72);
    levels.write_burst(0, &[1, 2, 3])?;
    assert_eq!(wire.take(), "[FE C5] [FD 00] [01 01 02] [03 03]");
    assert_eq!(device.scaling().at(72).err(), Some(OutOfRange::Index));
    assert_eq!(device.with_transfer_limit(1).err(), Some(Error::TransferLimit { least: 2 }));
    Ok(())
}

#[test]
fn matrix() -> Outcome {
    let mut chip = sim::i2c(Address::default()).with_garbage(1);
    let mut matrix: Matrix<_, DotScaling> =
        Matrix::with_dot_scaling(Device::i2c(chip.clone(), Address::default()));
    matrix.init(&mut chip)?;
    matrix.set_scan_lines(ScanLines::Two)?;
    assert_eq!((matrix.width(), matrix.height(), matrix.scan_lines()), (18, 2, ScanLines::Two));
    matrix.set_global_current(0x80)?;
    matrix.fill_scaling(1)?;
    matrix.load_scaling(&[2; 36])?;
    matrix.set_scaling(2, 1, 3)?;
    assert_eq!(
        (matrix.global_current(), matrix.scaling(2, 1)?, chip.peek("scaling[20]")),
        (0x80, 3, 3)
    );
    matrix.fill(gamma::to_8_bits(255))?;
    matrix.load(&[7; 36])?;
    matrix.clear();
    matrix.set(2, 1, 0xB5)?;
    assert_eq!((matrix.get(2, 1), matrix.set(0, 2, 0)), (Ok(0xB5), Err(OutOfRange::Dot)));
    chip.fail_transfer(0);
    assert!(matches!(matrix.flush(), Err(Error::Bus(_))));
    while matrix.flush_step(8)? == Progress::Pending {}
    matrix.shutdown()?;
    matrix.wake()?;
    chip.cut_power();
    chip.restore_power();
    matrix.restore(&mut chip)?;
    assert_eq!(chip.picture().lit(), [(2, 1, 0xB5)]);
    chip.plant_open(4, 1);
    let faults: FaultyDots<Chip> = matrix.detect(Fault::Open, &mut chip)?;
    assert!(faults.contains(4, 1) && !faults.is_empty());
    assert_eq!(faults.collect::<Vec<_>>(), [(4, 1)]);
    assert!(matrix.release().config().read()?.running());
    assert_eq!(peak_current_microamps(10_000, 255, 127), Some(16_950));
    Ok(())
}

#[test]
fn layouts() -> Outcome {
    const KEYS: [[Option<Rgb>; 2]; 1] = [[None, Some(Rgb(Dot(2, 0), Dot(1, 0), Dot(0, 0)))]];
    let mut chip = sim::i2c(Address::default());
    let mut matrix = Matrix::new(Device::i2c(chip.clone(), Address::default()));
    matrix.init(&mut chip)?;
    matrix.draw_iter([Pixel(Point::new(5, 1), Gray8::new(9))])?;
    Canvas::new(&mut matrix, &[[Dot(6, 1)]])?.set(0, 0, [8])?;
    let mut keys = Canvas::new(&mut matrix, &KEYS)?;
    keys.draw_iter([Pixel(Point::new(1, 0), Rgb888::new(4, 5, 6))])?;
    assert_eq!((keys.width(), keys.height(), keys.matrix().get(2, 0)?), (2, 1, 4));
    keys.write([RGB8::new(1, 2, 3)])?;
    assert_eq!(chip.picture().lit(), [(0, 0, 3), (1, 0, 2), (2, 0, 1), (5, 1, 9), (6, 1, 8)]);
    Ok(())
}
