test_support::on_both_sides! {
    expander,

    use side::{Address, Device};
    use test_support::Recorder;

    #[test]
    fn a_transfer_is_only_its_data() {
        let bus = Recorder::default();
        let mut device = Device::i2c(bus.clone(), Address::default());
        run(device.outputs().write_value(0x5A.into())).unwrap();
        bus.answer(&[0x42]);
        assert_eq!(u8::from(run(device.pins().read()).unwrap()), 0x42);
        assert_eq!(bus.take(), "[5A] [read 42]");
    }
}
