test_support::on_both_sides! {
    motion,

    use side::{Address, Device, Error, OutOfRange};
    use test_support::Recorder;

    #[test]
    fn i2c_has_flags_and_drops_two_dummy_bytes() {
        let bus = Recorder::default();
        let mut device = Device::i2c(bus.clone(), Address::default());
        bus.answer(&[0xAA, 0xBB, 0x24, 0xAA, 0xBB, 0x34, 0x12]);
        assert_eq!(run(device.id().read()).unwrap().value(), 0x24);
        assert_eq!(run(device.read_time()).unwrap(), 0x1234);
        run(device.gain().write_burst(0, &[1, 2])).unwrap();
        run(device.gain().write_burst(2, &[3])).unwrap();
        assert_eq!(bus.take(), "[40 read AA BB 24] [C8 read AA BB 34 12] [84 01 02] [06 03]");
    }

    #[test]
    fn spi_shifts_the_address_and_drops_one_dummy_byte() {
        let bus = Recorder::default();
        let mut device = Device::spi(bus.clone());
        bus.answer(&[0xAA, 0x88, 0xAA, 0x34, 0x12]);
        run(device.control().modify(|r| r.set_enable(true))).unwrap();
        assert_eq!(run(device.read_time()).unwrap(), 0x1234);
        run(device.gain().fill(7)).unwrap();
        assert_eq!(bus.take(), "[82 read AA 88] [02 09] [91 read AA 34 12] [09 07 07 07]");
    }

    #[test]
    fn dummy_bytes_count_against_the_limit_of_a_read_only() {
        let bus = Recorder::default();
        let too_low = Device::i2c(bus.clone(), Address::default()).with_transfer_limit(3);
        assert_eq!(too_low.err(), Some(Error::TransferLimit { least: 4 }));
        let mut device = Device::i2c(bus.clone(), Address::default()).with_transfer_limit(4).unwrap();
        bus.answer(&[0, 0, 0x34, 0, 0, 0x12]);
        assert_eq!(run(device.read_time()).unwrap(), 0x1234);
        run(device.gain().fill(7)).unwrap();
        assert_eq!(bus.take(), "[48 read 00 00 34] [49 read 00 00 12] [84 07 07 07]");
    }

    #[test]
    fn a_fifo_has_no_burst_flag_and_is_never_cut() {
        let bus = Recorder::default();
        let mut device = Device::i2c(bus.clone(), Address::default()).with_transfer_limit(6).unwrap();
        let mut data = [9; 3];
        bus.answer(&[0xAA, 0xBB, 1, 2, 3]);
        run(device.fifo().read(&mut data)).unwrap();
        assert_eq!(data, [1, 2, 3]);
        run(device.fifo().write(&[5, 4, 3, 2, 1])).unwrap();
        assert_eq!(bus.take(), "[50 read AA BB 01 02 03] [10 05 04 03 02 01]");

        assert_eq!(run(device.fifo().read(&mut [0; 4])), Err(Error::TransferLimit { least: 7 }));
        assert_eq!(run(device.fifo().write(&[0; 6])), Err(Error::TransferLimit { least: 7 }));
        assert_eq!(run(device.fifo().write(&[0; 65])), Err(OutOfRange::Length.into()));
        run(device.fifo().write(&[])).unwrap();
        run(device.fifo().read(&mut [])).unwrap();
        assert_eq!(bus.take(), "");
    }
}
