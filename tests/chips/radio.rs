test_support::on_both_sides! {
    radio,

    use side::values::ConfigModem;
    use side::{Device, Error, RawTransfers};
    use test_support::Recorder;

    #[test]
    fn an_unknown_mode_is_read_once() {
        let bus = Recorder::default();
        let mut device = Device::spi(bus.clone());
        bus.answer(&[0x81]);
        assert_eq!(run(device.receiver().write(|_| {})), Err(Error::WrongMode));
        assert_eq!(run(device.receiver().read()), Err(Error::WrongMode));
        run(device.fifo_pointer().write(|r| r.set_value(5))).unwrap();
        assert_eq!(bus.take(), "[01 read 81] [8D 05]");
    }

    #[test]
    fn the_mode_follows_what_is_written_and_read() {
        let bus = Recorder::default();
        let mut device = Device::spi(bus.clone());
        run(device.config().write(|r| r.set_modem(ConfigModem::Lora))).unwrap();
        bus.answer(&[0x10, 0x20]);
        run(device.fifo_addresses().modify(|g| g.fifo_pointer = 0x11.into())).unwrap();
        assert_eq!(bus.take(), "[81 81] [0D read 10 20] [8D 11 20]");

        bus.answer(&[0x01]);
        run(device.config().read()).unwrap();
        assert_eq!(run(device.fifo_addresses().write(|_| {})), Err(Error::WrongMode));
        run(device.receiver().write(|_| {})).unwrap();
        assert_eq!(bus.take(), "[01 read 01] [8D 0E]");
    }

    #[test]
    fn a_failed_write_or_a_raw_transfer_makes_the_mode_unknown() {
        let bus = Recorder::default();
        let mut device = Device::spi(bus.clone());
        run(device.config().write(|_| {})).unwrap();
        bus.fail_after(0);
        run(device.config().write(|r| r.set_modem(ConfigModem::Lora))).unwrap_err();
        bus.answer(&[0x81]);
        assert_eq!(run(device.receiver().write(|_| {})), Err(Error::WrongMode));
        assert_eq!(bus.take(), "[81 01] failed [] [01 read 81]");

        run(device.raw_write(&[0x81, 0x01])).unwrap();
        bus.answer(&[0x01]);
        run(device.receiver().write(|_| {})).unwrap();
        assert_eq!(bus.take(), "[81 01] [01 read 01] [8D 0E]");
    }

    #[test]
    fn a_full_fifo_is_one_transfer() {
        let bus = Recorder::default();
        let mut device = Device::spi(bus.clone());
        run(device.fifo().write(&[0xAB; 255])).unwrap();
        assert_eq!(bus.take(), format!("[80{}]", " AB".repeat(255)));
    }
}
