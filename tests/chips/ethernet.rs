test_support::on_both_sides! {
    ethernet,

    use side::Device;
    use test_support::Recorder;

    #[test]
    fn the_control_byte_follows_the_address() {
        let bus = Recorder::default();
        let mut device = Device::spi(bus.clone());
        run(device.port(0).unwrap().write(|r| r.set_value(80))).unwrap();
        bus.answer(&[0x01, 0xBB]);
        assert_eq!(run(device.port(1).unwrap().read()).unwrap().value(), 443);
        assert_eq!(bus.take(), "[00 04 2C 00 50] [00 04 30 read 01 BB]");
    }

    #[test]
    fn a_reset_bit_is_sent_with_the_bits_that_must_be_set() {
        let bus = Recorder::default();
        let mut device = Device::spi(bus.clone());
        run(device.reset(&mut bus.clone())).unwrap();
        assert_eq!(bus.take(), "[00 00 04 81] 1ms");
    }
}
