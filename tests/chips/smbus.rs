//! The packet error codes 30 and E8 are the examples of the MLX90614's datasheet.

test_support::on_both_sides! {
    smbus,

    use side::{Address, Device, Error};
    use test_support::Recorder;

    #[test]
    fn the_checksum_covers_the_i2c_address_bytes() {
        let bus = Recorder::default();
        let mut device = Device::i2c(bus.clone(), Address::default());
        bus.answer(&[0xD2, 0x3A, 0x30]);
        assert_eq!(run(device.object().read()).unwrap().temperature().value(), 0x3AD2);
        run(device.sleep()).unwrap();
        run(device.low_limit().write(|r| r.set_value(0xC807))).unwrap();
        assert_eq!(bus.take(), "[07 read D2 3A 30] [FF E8] [20 07 C8 9E]");

        bus.answer(&[0xD2, 0x3A, 0x30]);
        assert_eq!(run(device.ambient().read()), Err(Error::Checksum));
    }

    #[test]
    fn a_group_is_one_transfer_with_one_checksum() {
        let bus = Recorder::default();
        let mut device = Device::i2c(bus.clone(), Address::default());
        bus.answer(&[1, 0, 2, 0, 0x6B]);
        let read = run(device.temperatures().read()).unwrap();
        assert_eq!([u16::from(read.ambient), u16::from(read.object)], [1, 2]);
        let limits = side::groups::Limits { low_limit: 1.into(), high_limit: 2.into() };
        run(device.limits().write_value(limits)).unwrap();
        assert_eq!(bus.take(), "[06 read 01 00 02 00 6B] [20 01 00 02 00 B5]");
    }

    #[test]
    fn a_transfer_limit_refuses_a_group_and_never_cuts_it() {
        let bus = Recorder::default();
        let mut device = Device::i2c(bus.clone(), Address::default()).with_transfer_limit(5).unwrap();
        let too_low = Err(Error::TransferLimit { least: 6 });
        assert_eq!(run(device.temperatures().read()).map(drop), too_low);
        assert_eq!(run(device.limits().write(|_| {})), too_low);
        assert_eq!(run(device.limits().modify(|_| {})), too_low);
        assert_eq!(bus.take(), "");
    }
}
