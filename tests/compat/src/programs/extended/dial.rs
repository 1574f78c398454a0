//! Address pins on SPI and VSB, modes, splits, wide decimal fields and raw transfers.

test_support::on_both_sides! {
    dial,

    use dial::arbitrary_int::i10;
    use dial::sim;
    use side::values::{ConfigModem, Wiring};
    use side::{Bcd16, Bcd32, Device, Error, RawTransfers, SpiStraps, VsbStraps};
    use test_support::Recorder;

    type Outcome = Result<(), Box<dyn std::error::Error>>;

    const FIVE: SpiStraps = SpiStraps { pins: Wiring::Five };

    #[test]
    fn straps_set_bits_of_the_command_byte() -> Outcome {
        let bus = Recorder::default();
        run(Device::spi(bus.clone(), FIVE).outputs().write_value(1.into()))?;
        let straps = VsbStraps { pins: Wiring::Five };
        let mut device = Device::vsb(bus.clone(), bus.clone(), straps, bus.clone());
        run(device.outputs().write_value(2.into()))?;
        assert_eq!(bus.take(), "[4A 14 01] [4A 14 02]");

        let chip = sim::vsb(straps);
        let mut device = Device::vsb(chip.clone(), chip.clone(), straps, chip.clone());
        run(device.outputs().write_value(3.into()))?;
        assert_eq!(chip.peek("outputs"), 3);
        Ok(())
    }

    #[test]
    fn a_register_of_another_mode_is_refused() -> Outcome {
        let chip = sim::spi(FIVE);
        let mut device = Device::spi(chip.clone(), FIVE);
        assert_eq!(run(device.pointer().read()), Err(Error::WrongMode));
        run(device.config().write(|r| r.set_modem(ConfigModem::Lora)))?;
        run(device.pointer().write(|r| r.set_value(5)))?;
        assert_eq!([chip.peek("pointer"), chip.peek("receiver")], [0x05, 0x0E]);
        Ok(())
    }

    #[test]
    fn a_split_is_one_number() -> Outcome {
        let bus = Recorder::default();
        let mut device = Device::spi(bus.clone(), FIVE);
        bus.answer(&[0x05]);
        run(device.write_temperature(i10::new(-3)))?;
        assert_eq!(bus.take(), "[4B 31 read 05] [4A 30 FF 45]");
        bus.answer(&[0xFF, 0x45, 0xFF, 0x45]);
        assert_eq!(run(device.read_temperature())?, i10::new(-3));
        assert_eq!(run(device.read_temperature_millidegrees_celsius())?, 24_250);
        Ok(())
    }

    #[test]
    fn a_decimal_field_can_be_wide() -> Outcome {
        let bus = Recorder::default();
        let mut device = Device::spi(bus.clone(), FIVE);
        let (year, seconds) = (Bcd16::new(2031)?, Bcd32::new(12_345_678)?);
        run(device.year().write(|r| r.set_year(year)))?;
        run(device.seconds().write(|r| r.set_seconds(seconds)))?;
        assert_eq!(bus.take(), "[4A 20 20 31] [4A 22 12 34 56 78]");
        Ok(())
    }

    #[test]
    fn raw_transfers_go_as_they_are_and_leave_a_copy_unknown() -> Outcome {
        let bus = Recorder::default();
        let mut device = Device::spi(bus.clone(), FIVE);
        run(device.raw_write(&[0x4A, 0x14, 0xF0]))?;
        bus.answer(&[0x12]);
        let mut answer = [0];
        run(device.raw_read(&[0x99], &mut answer))?;
        assert_eq!(answer, [0x12]);
        assert_eq!(run(device.outputs().modify(|_| {})), Err(Error::UnknownValue));
        assert_eq!(bus.take(), "[4A 14 F0] [99 read 12]");
        Ok(())
    }
}
