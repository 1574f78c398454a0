//! The DS3231 against the crate ds323x.

use ds323x::interface::I2cInterface;
use ds323x::{DateTimeAccess, Ds323x, Hours, NaiveDate, Rtcc};
use ds3231_registers::values::ControlSquareWave;
use ds3231_registers::{Address, Bcd, Device, Error, asynch, bus, sim};
use embedded_hal::i2c::I2c;
use regsmith_sim::{BusError, Simulator};
use test_support::block_on;

use crate::test_tap::Tap;

type Chip = Simulator<regsmith_sim::I2c>;
type Outcome = Result<(), Error<BusError>>;

/// Both drivers, each with a chip of its own.
struct Pair {
    theirs: Ds323x<I2cInterface<Tap<Chip>>, ds323x::ic::DS3231>,
    their_bus: Tap<Chip>,
    ours: Device<bus::I2c<Tap<Chip>>>,
    our_bus: Tap<Chip>,
    chips: Vec<Chip>,
}

impl Pair {
    fn new() -> Self {
        let their_chip = sim::i2c(Address::default());
        let our_chip = sim::i2c(Address::default());
        let their_bus = Tap::new(&their_chip);
        let our_bus = Tap::new(&our_chip);
        Self {
            theirs: Ds323x::new_ds3231(their_bus.clone()),
            their_bus,
            ours: Device::i2c(our_bus.clone(), Address::default()),
            our_bus,
            chips: vec![their_chip, our_chip],
        }
    }

    fn poke(&self, name: &str, value: u128) {
        for chip in &self.chips {
            chip.poke(name, value);
        }
    }

    #[track_caller]
    fn assert_both_hold(&self, name: &str, value: u128) {
        for chip in &self.chips {
            assert_eq!(chip.peek(name), value, "{name}");
        }
    }

    #[track_caller]
    fn assert_both_sent(&self, expected: &str) {
        assert_eq!(self.their_bus.take(), expected, "theirs");
        assert_eq!(self.our_bus.take(), expected, "ours");
    }

    /// The public driver changes control and status from its own copy, which is wrong after the
    /// controller restarts while the clock runs on. Ours reads the register first.
    #[track_caller]
    fn assert_ours_also_read(&self, read: &str, write: &str) {
        assert_eq!(self.their_bus.take(), write, "theirs");
        assert_eq!(self.our_bus.take(), format!("{read} {write}"), "ours");
    }
}

#[test]
fn the_time_is_written_in_one_transfer() -> Outcome {
    let mut pair = Pair::new();
    let time = NaiveDate::from_ymd_opt(2031, 12, 24).unwrap().and_hms_opt(23, 45, 59).unwrap();
    pair.theirs.set_datetime(&time).unwrap();
    pair.ours.time().write(|time| {
        time.seconds.set_seconds(Bcd::new(59).unwrap());
        time.minutes.set_minutes(Bcd::new(45).unwrap());
        time.hours.set_hour_of_24(Bcd::new(23).unwrap());
        time.weekday.set_weekday(Bcd::new(4).unwrap());
        time.date.set_date(Bcd::new(24).unwrap());
        time.month.set_month(Bcd::new(12).unwrap());
        time.year.set_year(Bcd::new(31).unwrap());
    })?;
    pair.assert_both_sent("[00 59 45 23 04 24 12 31]");
    assert_eq!(pair.theirs.datetime().unwrap(), time);
    Ok(())
}

#[test]
fn the_planted_time_is_read_in_one_transfer() -> Outcome {
    let mut pair = Pair::new();
    pair.poke("seconds", 0x53);
    pair.poke("minutes", 0x05);
    pair.poke("hours", 0x14);
    pair.poke("date", 0x07);
    pair.poke("month.month", 0x09);
    pair.poke("month.century", 1);
    pair.poke("year", 0x20);
    let expected = NaiveDate::from_ymd_opt(2120, 9, 7).unwrap().and_hms_opt(14, 5, 53).unwrap();
    assert_eq!(pair.theirs.datetime().unwrap(), expected);

    let time = pair.ours.time().read()?;
    assert_eq!(time.seconds.seconds(), Ok(53));
    assert_eq!(time.minutes.minutes(), Ok(5));
    assert_eq!(time.hours.hour_of_24(), Some(Ok(14)));
    assert_eq!(time.date.date(), Ok(7));
    assert_eq!((time.month.month(), time.month.century()), (Ok(9), true));
    assert_eq!(time.year.year(), Ok(20));
    pair.assert_both_sent("[00 < 7]");
    Ok(())
}

#[test]
fn a_member_of_the_group_works_alone() -> Outcome {
    let mut pair = Pair::new();
    pair.theirs.set_minutes(45).unwrap();
    let minutes = Bcd::new(45)?;
    pair.ours.minutes().write(|r| r.set_minutes(minutes))?;
    pair.assert_both_sent("[01 45]");
    Ok(())
}

#[test]
fn a_digit_above_nine_is_an_error_with_the_raw_bits() -> Outcome {
    let mut pair = Pair::new();
    pair.poke("minutes", 0x4B);
    // The public driver makes 4 tens and 11 ones of it.
    assert_eq!(pair.theirs.minutes().unwrap(), 51);
    assert_eq!(pair.ours.minutes().read()?.minutes(), Err(0x4B));
    pair.assert_both_sent("[01 < 1]");
    Ok(())
}

#[test]
fn hours_have_two_meanings() -> Outcome {
    let mut pair = Pair::new();
    pair.theirs.set_hours(Hours::PM(11)).unwrap();
    pair.ours.hours().write(|r| {
        r.set_hour_of_12(Bcd::new(11).unwrap());
        r.set_pm(true);
    })?;
    pair.assert_both_sent("[02 71]");

    assert_eq!(pair.theirs.hours().unwrap(), Hours::PM(11));
    let hours = pair.ours.hours().read()?;
    assert_eq!((hours.hour_of_12(), hours.pm()), (Some(Ok(11)), Some(true)));
    assert_eq!(hours.hour_of_24(), None);
    pair.assert_both_sent("[02 < 1]");

    pair.theirs.set_hours(Hours::H24(21)).unwrap();
    pair.ours.hours().modify(|r| r.set_hour_of_24(Bcd::new(21).unwrap()))?;
    pair.assert_ours_also_read("[02 < 1]", "[02 21]");
    Ok(())
}

#[test]
fn alarms_match_a_weekday_or_ignore_the_day() -> Outcome {
    let mut pair = Pair::new();
    let alarm = ds323x::WeekdayAlarm1 { weekday: 6, hour: Hours::AM(7), minute: 30, second: 15 };
    pair.theirs.set_alarm1_weekday(alarm, ds323x::Alarm1Matching::AllMatch).unwrap();
    pair.ours.alarm1().write(|alarm| {
        alarm.alarm1_seconds.set_seconds(Bcd::new(15).unwrap());
        alarm.alarm1_minutes.set_minutes(Bcd::new(30).unwrap());
        alarm.alarm1_hours.set_hour_of_12(Bcd::new(7).unwrap());
        alarm.alarm1_day.set_weekday(Bcd::new(6).unwrap());
    })?;
    pair.assert_both_sent("[07 15 30 47 46]");

    pair.theirs.set_alarm2_hm(ds323x::NaiveTime::from_hms_opt(22, 10, 0).unwrap()).unwrap();
    pair.ours.alarm2().write(|alarm| {
        alarm.alarm2_minutes.set_minutes(Bcd::new(10).unwrap());
        alarm.alarm2_hours.set_hour_of_24(Bcd::new(22).unwrap());
        alarm.alarm2_day.set_ignored(true);
    })?;
    pair.assert_both_sent("[0B 10 22 81]");
    Ok(())
}

#[test]
fn a_zero_clears_one_flag_and_other_writes_leave_the_flags() -> Outcome {
    let mut pair = Pair::new();
    pair.poke("status", 0x8B);
    pair.theirs.clear_alarm1_matched_flag().unwrap();
    pair.ours.status().modify(|r| r.clear_alarm1())?;
    pair.assert_ours_also_read("[0F < 1]", "[0F 8A]");
    pair.assert_both_hold("status", 0x8A);

    pair.theirs.disable_32khz_output().unwrap();
    pair.ours.status().modify(|r| r.set_output_32khz(false))?;
    pair.assert_ours_also_read("[0F < 1]", "[0F 83]");
    pair.assert_both_hold("status", 0x82);

    pair.theirs.clear_has_been_stopped_flag().unwrap();
    pair.ours.status().modify(|r| r.clear_was_stopped())?;
    pair.assert_ours_also_read("[0F < 1]", "[0F 03]");

    assert!(!pair.theirs.has_been_stopped().unwrap());
    assert!(!pair.theirs.has_alarm1_matched().unwrap());
    assert!(pair.theirs.has_alarm2_matched().unwrap());
    Ok(())
}

#[test]
fn control_settings_are_the_same() -> Outcome {
    let mut pair = Pair::new();
    pair.theirs.set_square_wave_frequency(ds323x::SqWFreq::_1_024Hz).unwrap();
    pair.ours.control().modify(|r| r.set_square_wave(ControlSquareWave::Hz1024))?;
    pair.assert_ours_also_read("[0E < 1]", "[0E 0C]");

    pair.theirs.enable_alarm2_interrupts().unwrap();
    pair.ours.control().modify(|r| r.set_alarm2_interrupt(true))?;
    pair.assert_ours_also_read("[0E < 1]", "[0E 0E]");

    pair.theirs.disable().unwrap();
    pair.ours.control().modify(|r| r.set_stop_on_battery(true))?;
    pair.assert_ours_also_read("[0E < 1]", "[0E 8E]");

    pair.theirs.set_aging_offset(-3).unwrap();
    pair.ours.aging().write(|r| r.set_offset(-3))?;
    pair.assert_both_sent("[10 FD]");
    Ok(())
}

#[test]
fn one_bit_starts_a_conversion_and_says_whether_it_runs() -> Outcome {
    let mut pair = Pair::new();
    for chip in &pair.chips {
        chip.on_write("control", |chip| {
            if chip.peek("control.convert") == 1 {
                chip.poke("control.converting", 1);
                // -18.75 °C, as 10 bits of quarter degrees.
                chip.poke("temperature.temperature", 1024 - 75);
            }
        });
    }
    pair.theirs.convert_temperature().unwrap();
    pair.ours.control().modify(|r| r.set_convert(true))?;
    pair.assert_both_sent("[0E < 1] [0E 3C]");

    // The public driver sees the running conversion, and starts no other.
    pair.theirs.convert_temperature().unwrap();
    assert!(pair.ours.control().read()?.converting());
    pair.assert_both_sent("[0E < 1]");

    pair.theirs.enable_alarm1_interrupts().unwrap();
    pair.ours.control().modify(|r| r.set_alarm1_interrupt(true))?;
    pair.assert_ours_also_read("[0E < 1]", "[0E 1D]");

    assert_eq!(pair.theirs.temperature().unwrap(), -18.75);
    assert_eq!(pair.ours.temperature().read()?.temperature_millidegrees_celsius(), -18_750);
    pair.assert_both_sent("[11 < 2]");
    Ok(())
}

#[test]
fn a_burst_wraps_from_the_temperature_to_the_seconds() {
    let mut chip = sim::i2c(Address::default());
    chip.poke("temperature", 0x1940);
    chip.poke("seconds", 0x37);
    let mut bytes = [0; 3];
    chip.write_read(0x68, &[0x11], &mut bytes).unwrap();
    assert_eq!(bytes, [0x19, 0x40, 0x37]);
}

#[test]
fn the_async_driver_changes_the_time_as_a_whole() -> Outcome {
    let bus = Tap::new(&sim::i2c(Address::default()));
    let mut ours = asynch::Device::i2c(bus.clone(), Address::default());
    block_on(ours.time().modify(|time| time.year.set_year(Bcd::new(26).unwrap())))?;
    assert_eq!(bus.take(), "[00 < 7] [00 00 00 00 01 01 01 26]");
    Ok(())
}
