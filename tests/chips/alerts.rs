test_support::on_both_sides! {
    alerts,

    use ::alerts::groups::All;
    use ::alerts::sim;
    use side::{Address, Device, Error, OutOfRange, RawTransfers};
    use test_support::StrictBus;

    /// The registers of the group, in the order of their addresses.
    const ALL: [&str; 4] = ["threshold", "inputs[0]", "inputs[1]", "supply"];

    fn bytes<B>(chip: &regsmith_sim::Simulator<B>) -> Vec<String> {
        chip.traffic().decoded().map(regsmith_sim::decoding::text::describe::bytes).collect()
    }

    #[test]
    fn a_setter_on_one_element_of_a_burst_leaves_the_flags_of_all() {
        let chip = sim::i2c(Address::default());
        let mut device = Device::i2c(StrictBus::i2c(chip.clone()), Address::default());
        chip.poke("inputs[0]", 0x01);
        chip.poke("inputs[1]", 0x01);
        let mut inputs = [Default::default(); 2];
        run(device.inputs().read_burst(0, &mut inputs)).unwrap();

        let as_read = inputs;
        inputs[0].set_enabled(true);
        run(device.inputs().write_burst(0, &inputs)).unwrap();
        assert_eq!([chip.peek("inputs[0]"), chip.peek("inputs[1]")], [0x03, 0x01]);

        run(device.inputs().write_burst(0, &as_read)).unwrap();
        assert_eq!([chip.peek("inputs[0]"), chip.peek("inputs[1]")], [0x00, 0x00]);
        assert_eq!(bytes(&chip), ["[04 < 01 01]", "[04 02 00]", "[04 01 01]"]);
    }

    /// What the chip holds after `change` has run between a read and a write of the group.
    fn held_after(change: fn(&mut All)) -> [u128; 4] {
        let chip = sim::i2c(Address::default());
        let mut device = Device::i2c(StrictBus::i2c(chip.clone()), Address::default());
        for name in ALL {
            chip.poke(name, 0x01);
        }
        let mut all = run(device.all().read()).unwrap();
        change(&mut all);
        run(device.all().write_value(all)).unwrap();
        ALL.map(|name| chip.peek(name))
    }

    #[test]
    fn a_setter_on_any_register_of_a_group_leaves_the_flags_of_all() {
        assert_eq!(held_after(|all| all.threshold.set_value(9)), [9, 1, 1, 1]);
        assert_eq!(held_after(|all| all.inputs[1].set_enabled(true)), [1, 1, 3, 1]);
        assert_eq!(held_after(|all| all.supply.set_watched(true)), [1, 1, 1, 3]);
        assert_eq!(held_after(|all| all.inputs[0].clear_tripped()), [1, 0, 1, 1]);
    }

    #[test]
    fn a_group_on_which_no_setter_has_run_clears_the_flags_that_it_saw() {
        assert_eq!(held_after(|_| {}), [1, 0, 0, 0]);
    }

    /// The strict bus refuses a transfer whose two lengths differ.
    fn exchange_with_status<B: side::Interface, S>(
        mut device: Device<B>,
        chip: &regsmith_sim::Simulator<S>,
    ) {
        let status = |device: &Device<B>| device.last_status().map(u8::from);
        chip.poke("summary", 0xA1);
        run(device.threshold().write(|r| r.set_value(76))).unwrap();
        assert_eq!((chip.peek("threshold"), status(&device)), (76, Some(0xA1)));

        chip.poke("summary", 0xA2);
        assert_eq!(run(device.threshold().read()).unwrap().value(), 76);
        assert_eq!(status(&device), Some(0xA2));

        chip.poke("summary", 0xA3);
        run(device.log().write(&[7, 8])).unwrap();
        assert_eq!(status(&device), Some(0xA3));
        assert_eq!(bytes(chip), ["[02 03 4C]", "[03 03 < 4C]", "[02 10 07 08]"]);
    }

    #[test]
    fn the_status_comes_with_the_first_byte_of_a_longer_header() {
        let chip = sim::spi();
        exchange_with_status(Device::spi(StrictBus::spi(chip.clone())), &chip);

        let chip = sim::vsb();
        let bus = StrictBus::vsb(chip.clone());
        exchange_with_status(Device::vsb(bus.clone(), bus.clone(), bus), &chip);
    }

    #[test]
    fn a_raw_read_with_no_answer_only_writes() {
        let chip = sim::i2c(Address::default());
        let mut device = Device::i2c(StrictBus::i2c(chip.clone()), Address::default());
        run(device.raw_read(&[0x03, 0x21], &mut [])).unwrap();
        assert_eq!(chip.peek("threshold"), 0x21);
        assert_eq!(run(device.raw_read(&[], &mut [])), Err(Error::OutOfRange(OutOfRange::Length)));
        assert_eq!(bytes(&chip), ["[03 21]"]);

        let chip = sim::spi();
        let mut device = Device::spi(StrictBus::spi(chip.clone()));
        run(device.raw_read(&[0x02, 0x03, 0x22], &mut [])).unwrap();
        assert_eq!(chip.peek("threshold"), 0x22);
    }

    /// Programs ask in this way whether a chip is there, so it must reach the bus.
    #[test]
    fn a_raw_write_of_nothing_sends_the_i2c_address_alone() {
        let bus = test_support::Recorder::default();
        let mut device = Device::i2c(bus.clone(), Address::default());
        run(device.raw_write(&[])).unwrap();
        assert_eq!((bus.take().as_str(), bus.i2c_address()), ("[]", Some(0x2C)));
    }
}
