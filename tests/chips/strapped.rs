use strapped::bus::{AsyncCustomBus, CustomBus, Target};

/// A custom bus that notes each call, and answers with 0x55.
#[derive(Default)]
struct Bridge(Vec<(Target, Vec<u8>)>);

impl CustomBus for Bridge {
    type Error = ();

    fn write(&mut self, target: Target, data: &[u8]) -> Result<(), ()> {
        self.0.push((target, data.to_vec()));
        Ok(())
    }

    fn read(&mut self, target: Target, input: &[u8], data: &mut [u8]) -> Result<(), ()> {
        data.fill(0x55);
        CustomBus::write(self, target, input)
    }
}

impl AsyncCustomBus for Bridge {
    type Error = ();

    async fn write(&mut self, target: Target, data: &[u8]) -> Result<(), ()> {
        CustomBus::write(self, target, data)
    }

    async fn read(&mut self, target: Target, input: &[u8], data: &mut [u8]) -> Result<(), ()> {
        CustomBus::read(self, target, input, data)
    }
}

test_support::on_both_sides! {
    strapped,

    use side::bus::{Custom, Target};
    use side::{Device, Error, OutOfRange, RawTransfers, SpiStraps};
    use strapped::arbitrary_int::u4;
    use test_support::Recorder;

    const FIVE: SpiStraps = SpiStraps { address: side::values::Address::Five };

    #[test]
    fn straps_set_bits_of_the_command_byte_and_not_of_an_opcode() {
        let bus = Recorder::default();
        let mut device = Device::spi(bus.clone(), FIVE);
        run(device.outputs().write_value(1.into())).unwrap();
        run(device.dimming().write(|r| r.set_level(u4::new(3)))).unwrap();
        run(device.replies(2).unwrap().write(&[1, 2, 3])).unwrap();
        bus.answer(&[7, 8]);
        run(device.received().read(&mut [0; 2])).unwrap();
        assert_eq!(bus.take(), "[4A 14 01] [E3] [AA 01 02 03] [61 read 07 08]");
        assert_eq!(device.replies(6).err(), Some(OutOfRange::Index));
    }

    #[test]
    fn the_status_is_that_of_the_last_transfer_if_it_succeeded() {
        let bus = Recorder::default();
        let mut device = Device::spi(bus.clone(), FIVE);
        assert_eq!(device.last_status(), None);
        bus.set_status(0x0E);
        run(device.replies(0).unwrap().write(&[0; 32])).unwrap();
        assert_eq!(device.last_status(), Some(0x0E.into()));
        bus.set_status(0x40);
        bus.answer(&[0]);
        run(device.received().read(&mut [0])).unwrap();
        assert_eq!(device.last_status(), Some(0x40.into()));
        bus.fail_after(0);
        run(device.outputs().write(|_| {})).unwrap_err();
        assert_eq!(device.last_status(), None);
    }

    #[test]
    fn after_a_raw_transfer_a_copy_is_unknown_until_it_is_written_or_reset() {
        let bus = Recorder::default();
        let mut device = Device::spi(bus.clone(), FIVE);
        run(device.raw_write(&[0x4A, 0x14, 0xF0])).unwrap();
        assert_eq!(run(device.outputs().modify(|_| {})), Err(Error::UnknownValue));
        run(device.outputs().write_value(0x20.into())).unwrap();
        run(device.outputs().modify(|r| r.set_low(u4::new(1)))).unwrap();
        assert_eq!(run(device.dimming().modify(|_| {})), Err(Error::UnknownValue));
        assert_eq!(bus.take(), "[4A 14 F0] [4A 14 20] [4A 14 21]");

        bus.answer(&[0x12, 0x00]);
        let mut answer = [0xFF];
        run(device.raw_read(&[0x99], &mut answer)).unwrap();
        assert_eq!(answer, [0x12]);
        run(device.reset()).unwrap();
        run(device.outputs().modify(|_| {})).unwrap();
        assert_eq!(bus.take(), "[99 read 12] [4B 4F read 00] [4A 14 00]");
    }

    #[test]
    fn a_custom_bus_gets_targets_and_data() {
        let mut device = Device::from(Custom(super::Bridge::default()));
        run(device.outputs().write_value(1.into())).unwrap();
        assert_eq!(run(device.status().read()).unwrap().value(), 0x55);
        run(device.dimming().write(|_| {})).unwrap();
        run(device.replies(1).unwrap().write(&[9; 20])).unwrap();
        run(device.raw_write(&[1, 2])).unwrap();
        let at = |address| Target::Address { page: None, address, is_burst: false };
        let expected = [
            (at(0x14), vec![1]),
            (at(0x07), vec![]),
            (Target::Opcode(0xEF), vec![]),
            (Target::Opcode(0xA9), vec![9; 20]),
            (Target::Bare, vec![1, 2]),
        ];
        assert_eq!(device.release().0, expected);
    }
}
