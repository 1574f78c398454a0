//! After a failed transfer the driver clocks zeros, which must neither write nor ask for anything.

test_support::on_both_sides! {
    two_steps,

    use side::Device;

    #[test]
    fn a_write_after_a_failed_write_arrives() {
        let chip = two_steps::sim::spi();
        let mut device = Device::spi(chip.clone());
        chip.fail_transfer(0);
        assert!(run(device.position().write(|r| r.set_value(1))).is_err());
        run(device.position().write(|r| r.set_value(0x0102_0304))).unwrap();
        assert_eq!((chip.peek("position"), chip.peek("config")), (0x0102_0304, 0x08));
    }

    #[test]
    fn a_write_after_either_step_of_a_failed_read_of_one_byte_arrives() {
        for step in 0..2 {
            let chip = two_steps::sim::spi();
            let mut device = Device::spi(chip.clone());
            chip.fail_transfer(step);
            assert!(run(device.config().read()).is_err());
            run(device.config().write(|r| r.set_value(0x55))).unwrap();
            assert_eq!(chip.peek("config"), 0x55);
        }
    }
}
