//! The checksums are the examples of Sensirion's datasheets.

test_support::on_both_sides! {
    gas,

    use side::{Address, Device, Error};
    use test_support::Recorder;

    #[test]
    fn each_word_of_an_input_and_an_output_has_a_checksum() {
        let bus = Recorder::default();
        let mut device = Device::i2c(bus.clone(), Address::default());
        bus.answer(&[0x67, 0xA2, 0xE4]);
        let output = run(device.measure(|_| {}, &mut bus.clone())).unwrap();
        assert_eq!(output.value(), 0x67A2);
        assert_eq!(bus.take(), "[26 0F 80 00 A2 66 66 93] 30ms [read 67 A2 E4]");

        run(device.set_altitude(|r| r.set_metres(0xBEEF))).unwrap();
        run(device.sleep()).unwrap();
        assert_eq!(bus.take(), "[24 27 BE EF 92] [36]");
    }

    #[test]
    fn a_register_with_opcodes_is_read_in_two_steps() {
        let bus = Recorder::default();
        let mut device = Device::i2c(bus.clone(), Address::default());
        bus.answer(&[0xBE, 0xEF, 0x92]);
        run(device.offset().modify(|r| r.set_value(r.value() & 0x8000))).unwrap();
        assert_eq!(bus.take(), "[23 18] [read BE EF 92] [24 1D 80 00 A2]");
    }

    #[test]
    fn a_wrong_checksum_is_an_error_and_nothing_is_written_back() {
        let bus = Recorder::default();
        let mut device = Device::i2c(bus.clone(), Address::default());
        bus.answer(&[0xD4, 0x00, 0xC7, 0xBE, 0xEE, 0x92]);
        assert_eq!(run(device.self_test()), Err(Error::Checksum));
        assert_eq!(run(device.offset().modify(|_| {})), Err(Error::Checksum));
        assert_eq!(bus.take(), "[28 0E] [read D4 00 C7] [23 18] [read BE EE 92]");
    }

    #[test]
    fn a_failed_answer_is_not_read_later() {
        let bus = Recorder::default();
        let mut device = Device::i2c(bus.clone(), Address::default());
        bus.fail_after(1);
        assert!(run(device.self_test()).is_err());
        run(device.sleep()).unwrap();
        assert_eq!(bus.take(), "[28 0E] failed [36]");
    }

    #[test]
    fn the_limit_must_hold_the_longest_command() {
        let device = Device::i2c(Recorder::default(), Address::default());
        assert_eq!(device.with_transfer_limit(7).err(), Some(Error::TransferLimit { least: 8 }));
    }
}
