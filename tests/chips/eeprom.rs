test_support::on_both_sides! {
    eeprom,

    use side::Device;
    use test_support::Recorder;

    #[test]
    fn each_row_is_enabled_written_and_waited_for() {
        let bus = Recorder::default();
        let mut device = Device::spi(bus.clone(), bus.clone());
        run(device.memory().write_burst(0x3E, &[1, 2, 3, 4])).unwrap();
        assert_eq!(bus.take(), "[06] [02 00 3E 01 02] 5ms [06] [02 00 40 03 04] 5ms");

        bus.answer(&[0x00]);
        run(device.status().modify(|_| {})).unwrap();
        assert_eq!(bus.take(), "[05 read 00] [06] [01 00] 5ms");
    }

    #[test]
    fn a_transfer_limit_cuts_within_a_row() {
        let bus = Recorder::default();
        let mut device = Device::spi(bus.clone(), bus.clone()).with_transfer_limit(5).unwrap();
        run(device.memory().write_burst(0x3D, &[1, 2, 3, 4])).unwrap();
        let expected = "[06] [02 00 3D 01 02] 5ms [06] [02 00 3F 03] 5ms [06] [02 00 40 04] 5ms";
        assert_eq!(bus.take(), expected);
    }

    #[test]
    fn a_failed_write_is_ended_and_waited_for_before_the_next_transfer() {
        let bus = Recorder::default();
        let mut device = Device::spi(bus.clone(), bus.clone());
        bus.fail_after(1);
        run(device.memory().write_burst(0, &[1])).unwrap_err();
        run(device.write_disable()).unwrap();
        assert_eq!(bus.take(), "[06] failed [] 5ms [04]");
    }
}
