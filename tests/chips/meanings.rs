use meanings::arbitrary_int::{i4, i12, u4, u12, u40};
use meanings::registers::{self, CalibrateInput, Record};
use meanings::values::{OptionFilter, OptionMode, RateRate};
use meanings::{Address, Bcd, Bcd16, Bcd32, Device, OutOfRange};
use test_support::{Recorder, block_on};

type Chip = Device<meanings::bus::I2c<Recorder>>;

fn device() -> (Chip, Recorder) {
    let bus = Recorder::default();
    (Device::i2c(bus.clone(), Address::default()), bus)
}

/// A device whose next read gives `bytes`.
fn holding(bytes: &[u8]) -> Chip {
    let (device, bus) = device();
    bus.answer(bytes);
    device
}

/// The last transfer of `call`, on a device whose read gives `held`.
fn written(held: &[u8], call: fn(&mut Chip)) -> String {
    let (mut device, bus) = device();
    bus.answer(held);
    call(&mut device);
    let traffic = bus.take();
    traffic[traffic.rfind('[').unwrap()..].to_owned()
}

fn bcd<const MIN: u8, const MAX: u8>(number: u8) -> Bcd<MIN, MAX> {
    Bcd::new(number).unwrap()
}

#[test]
fn a_decimal_number_is_sent_as_its_digits() {
    let (mut device, bus) = device();
    device.minutes().write(|r| r.set_minutes(bcd(45))).unwrap();
    device.year().write(|r| r.set_year(Bcd16::new(2031).unwrap())).unwrap();
    device.year().write(|_| {}).unwrap();
    assert_eq!(bus.take(), "[01 45] [08 31 20] [08 70 19]");
}

#[test]
fn a_decimal_number_out_of_range_cannot_be_made() {
    assert_eq!(Bcd::<0, 59>::new(60), Err(OutOfRange::Value));
    assert_eq!(Bcd::<1, 12>::try_from(0), Err(OutOfRange::Value));
    assert_eq!(Bcd::<1, 12>::new(12).map(Bcd::get), Ok(12));
}

#[test]
fn any_byte_is_read_as_a_decimal_number_or_as_its_bits() {
    for byte in 0..0x80 {
        let number = format!("{byte:x}").parse::<u8>().ok().filter(|&number| number < 60);
        let minutes = holding(&[byte]).minutes().read().unwrap().minutes();
        assert_eq!(minutes, number.ok_or(byte));
    }
    assert_eq!(holding(&[0x99, 0x99]).year().read().unwrap().year(), Ok(9999));
    assert_eq!(holding(&[0xFF, 0xFF]).year().read().unwrap().year(), Err(0xFFFF));
}

#[test]
fn only_the_selected_fields_can_be_read() {
    let hours = holding(&[0x23]).hours().read().unwrap();
    assert_eq!((hours.hour_of_24(), hours.hour_of_12(), hours.pm()), (Some(Ok(23)), None, None));
    let hours = holding(&[0x71]).hours().read().unwrap();
    assert_eq!(
        format!("{hours:?}"),
        "Hours { twelve_hour: true, pm: Some(true), hour_of_12: Some(Ok(11)), hour_of_24: None }"
    );
}

#[test]
fn a_setter_selects_its_field_and_leaves_nothing_of_the_other_meaning() {
    let five = |chip: &mut Chip| chip.hours().modify(|r| r.set_hour_of_12(bcd(5))).unwrap();
    assert_eq!(written(&[0x23], five), "[02 45]");
    assert_eq!(written(&[0x71], five), "[02 65]");
    assert_eq!(written(&[0x00], |c| c.hours().modify(|r| r.set_pm(true)).unwrap()), "[02 61]");
    let nine = |chip: &mut Chip| chip.hours().modify(|r| r.set_hour_of_24(bcd(9))).unwrap();
    assert_eq!(written(&[0x71], nine), "[02 09]");
    let weekday = |chip: &mut Chip| chip.day().modify(|r| r.set_weekday(bcd(3))).unwrap();
    assert_eq!(written(&[0x31], weekday), "[03 43]");
    assert_eq!(written(&[0x71], weekday), "[03 43]");
}

#[test]
fn a_field_of_several_modes_keeps_the_mode_and_its_value() {
    let mut option = registers::Option::default();
    assert_eq!(option.gain_milli_db(), None);
    option.set_length(0xFF);
    option.set_gain(u4::new(1));
    assert_eq!(
        (option.mode(), option.filter()),
        (OptionMode::Slow, Some(Ok(OptionFilter::Narrow)))
    );
    assert_eq!(u16::from(option), 0x4101);
    option.set_mode(OptionMode::Fast);
    option.set_gain(u4::new(3));
    assert_eq!((option.mode(), option.gain_milli_db()), (OptionMode::Fast, Some(-1500)));
    option.set_filter(OptionFilter::Wide);
    assert_eq!(u16::from(option), 0x4382);
}

#[test]
fn pieces_are_one_number() {
    let (mut device, bus) = device();
    device.rate().write(|r| r.set_rate(RateRate::Fast)).unwrap();
    device.rate().write(|r| r.set_trim(i4::new(-7))).unwrap();
    device.swapped().write(|r| r.set_number(0x12)).unwrap();
    assert_eq!(bus.take(), "[06 85] [06 30] [07 21]");
    let rate = holding(&[0xB5]).rate().read().unwrap();
    assert_eq!((rate.rate(), rate.trim()), (Ok(RateRate::Fast), i4::new(-7)));
    assert_eq!(holding(&[0x87]).rate().read().unwrap().rate(), Err(15));
    assert_eq!(registers::Swapped::from(0x21).number(), 0x12);
}

#[test]
fn a_wide_register_has_all_of_these() {
    let mut record = Record::default();
    record.set_offset(i12::new(-3));
    record.set_serial(u40::new(0xAA_BBCC_DDEE));
    assert_eq!((record.offset_microamperes(), record.count()), (-1500, None));
    record.set_count(Bcd32::new(12_345_678).unwrap());
    assert_eq!(<[u8; 10]>::from(record), [0xFF, 0x78, 0x56, 0x34, 0x12, 0, 0, 0, 0, 0x8D]);
    assert_eq!((record.count(), record.serial()), (Some(Ok(12_345_678)), None));
}

#[test]
fn a_quantity_is_exact_where_it_can_be() {
    let supply = |bytes| holding(bytes).supply().read().unwrap().voltage_microvolts();
    assert_eq!(supply(&[0x25, 0x70]), 11_980_000_u32);
    assert_eq!(supply(&[0x7F, 0xFF]), 40_958_750);
    let shunt = holding(&[0x83, 0x00]).shunt().read().unwrap();
    assert_eq!(shunt.voltage_nanovolts(), -80_000_000_i32);
    assert_eq!(registers::Attenuation::from(255).gain_db(), -255);
}

#[test]
fn any_other_quantity_is_rounded_to_nearest() {
    for raw in 0..=u16::MAX {
        let exact = (-45.0 + 175.0 * f64::from(raw) / 65535.0) * 1e6;
        let found = registers::Climate::from(raw).temperature_microdegrees_celsius();
        assert_eq!(found, exact.round() as i32);
    }
}

#[test]
fn a_split_can_be_read_as_a_quantity() {
    assert_eq!(holding(&[0x19, 0x40]).read_temperature_millidegrees_celsius().unwrap(), 25_250);
    let bus = Recorder::default();
    let mut device = meanings::asynch::Device::i2c(bus.clone(), Address::default());
    bus.answer(&[0xFF, 0xC0]);
    assert_eq!(block_on(device.read_temperature_millidegrees_celsius()).unwrap(), -250);
}

#[test]
fn the_input_of_a_command_is_a_value_like_any_other() {
    let mut input = CalibrateInput::default();
    assert_eq!(input.target(), u12::new(0x100));
    input.set_target(u12::new(400));
    assert_eq!(u16::from(input), 0x0190);
}
