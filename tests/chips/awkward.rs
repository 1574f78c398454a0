use awkward::values::TypeGain;
use awkward::{Address, Device};
use test_support::Recorder;

#[test]
fn taken_names_work_under_their_documented_spelling() {
    let bus = Recorder::default();
    let mut device = Device::i2c(bus.clone(), Address::default());
    bus.answer(&[0b10_1001]);
    let r = device.new().read().unwrap();
    assert_eq!(
        [r.if_(), r.type_(), r.gen_(), r.self_(), r.async_(), r.bits()],
        [true, false, false, true, false, true]
    );
    device.new().write(|r| r.set_type(true)).unwrap();
    device.self_().write_value(awkward::registers::Self_::from(7)).unwrap();
    device.release_().unwrap();
    assert_eq!(bus.take(), "[00 read 29] [00 02] [02 07] [03]");
}

#[test]
fn values_from_a_datasheet_get_distinct_names() {
    use TypeGain::*;
    let values = [V32kHz, V1, V1Over8, V0p5k, PushPull, Minus6dB, Plus6dB];
    assert_eq!(values.map(|value| value as u8), [0, 1, 2, 3, 4, 5, 6]);
}

#[test]
fn fields_may_be_named_like_the_methods_of_traits() {
    use awkward::Register;

    fn blank<R: Register>() -> R {
        R::default()
    }

    let mut r: awkward::registers::Clone = blank();
    r.set_default(true);
    r.set_keep(true);
    assert!(r.default() && r.keep() && !r.clone());
    assert_eq!(u8::from(r), 0x41);
    assert_eq!(
        format!("{r:?}"),
        "Clone { actions: false, keep: true, into: false, eq: false, \
         fmt: false, from: false, clone: false, default: true }"
    );
}

#[test]
fn types_may_be_named_like_those_of_the_prelude() {
    let bus = Recorder::default();
    let mut device = Device::i2c(bus.clone(), Address::default());
    bus.answer(&[0x01, 0x02]);
    assert_eq!(device.result().read().unwrap().ok(), Ok(awkward::values::Result::Err));
    assert_eq!(device.result().read().unwrap().ok(), Err(2));
    device.option().modify(|r| r.set_some(awkward::values::Option::Some)).unwrap();
    device.from().write(|r| r.set_code(awkward::values::FromCode::B)).unwrap();
    assert_eq!(bus.take(), "[06 read 01] [06 read 02] [07 01] [0B 01]");
}
