//! Groups, decimal fields, fields with a condition, units, and flags that writing 0 clears.

test_support::on_both_sides! {
    ds3231_registers,

    use ds3231_registers::groups::Time;
    use side::{Address, Bcd, Device, Error, OutOfRange};
    use test_support::Recorder;

    type Outcome = Result<(), Box<dyn std::error::Error>>;

    #[test]
    fn a_group_is_one_transfer() -> Outcome {
        let bus = Recorder::default();
        let mut clock = Device::i2c(bus.clone(), Address::default());
        bus.answer(&[0x59, 0x05, 0x23, 0x04, 0x24, 0x12, 0x31]);
        let mut time: Time = run(clock.time().read())?;
        assert_eq!((time.seconds.seconds(), time.year.year()), (Ok(59), Ok(31)));
        time.minutes.set_minutes(Bcd::new(45)?);
        run(clock.time().write_value(time))?;
        assert_eq!(bus.take(), "[00 read 59 05 23 04 24 12 31] [00 59 45 23 04 24 12 31]");

        run(clock.time().write(|time| time.month.set_century(true)))?;
        assert_eq!(bus.take(), "[00 00 00 00 01 01 81 00]");
        bus.answer(&[0x30, 0x07, 0x01]);
        run(clock.alarm2().modify(|alarm| alarm.alarm2_day.set_ignored(true)))?;
        assert_eq!(bus.take(), "[0B read 30 07 01] [0B 30 07 81]");

        let mut clock = clock.with_transfer_limit(4)?;
        assert_eq!(run(clock.time().write_value(time)), Err(Error::TransferLimit { least: 8 }));
        Ok(())
    }

    #[test]
    fn fields_have_meanings() -> Outcome {
        let bus = Recorder::default();
        let mut clock = Device::i2c(bus.clone(), Address::default());
        let eleven = Bcd::new(11)?;
        run(clock.hours().write(|r| {
            r.set_hour_of_12(eleven);
            r.set_pm(true);
        }))?;
        assert_eq!(bus.take(), "[02 71]");

        bus.answer(&[0x71, 0x4B, 0x19, 0x40]);
        let hours = run(clock.hours().read())?;
        assert_eq!((hours.hour_of_12(), hours.pm()), (Some(Ok(11)), Some(true)));
        assert_eq!(hours.hour_of_24(), None);
        let mut minutes = run(clock.minutes().read())?;
        assert_eq!(minutes.minutes(), Err(0x4B));
        assert_eq!(Bcd::new(60).map(|it| minutes.set_minutes(it)), Err(OutOfRange::Value));
        let celsius: i32 = run(clock.temperature().read())?.temperature_millidegrees_celsius();
        assert_eq!(celsius, 25_250);
        Ok(())
    }

    #[test]
    fn a_write_clears_and_starts_only_what_it_is_told_to() -> Outcome {
        let bus = Recorder::default();
        let mut clock = Device::i2c(bus.clone(), Address::default());
        bus.answer(&[0x09, 0x3C]);
        run(clock.status().modify(|r| r.clear_alarm1()))?;
        run(clock.control().modify(|r| assert!(r.converting())))?;
        run(clock.control().write(|r| r.set_convert(true)))?;
        assert_eq!(bus.take(), "[0F read 09] [0F 8A] [0E read 3C] [0E 1C] [0E 3C]");
        Ok(())
    }
}
