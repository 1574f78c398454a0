//! Commands with input and output, and checksums, which are the examples of Sensirion's datasheets.

test_support::on_both_sides! {
    gas,

    use gas::sim;
    use side::registers::{MeasureOutput, SetAltitudeInput};
    use side::{Address, Device, Error, RawTransfers};
    use test_support::Recorder;

    type Outcome = Result<(), Box<dyn std::error::Error>>;

    #[test]
    fn a_command_takes_an_input_and_gives_an_output() -> Outcome {
        let bus = Recorder::default();
        let mut sensor = Device::i2c(bus.clone(), Address::default());
        bus.answer(&[0x67, 0xA2, 0xE4]);
        let output: MeasureOutput = run(sensor.measure(|_| {}, &mut bus.clone()))?;
        assert_eq!(output.value(), 0x67A2);
        assert_eq!(bus.take(), "[26 0F 80 00 A2 66 66 93] 30ms [read 67 A2 E4]");

        run(sensor.set_altitude(|input: &mut SetAltitudeInput| input.set_metres(0xBEEF)))?;
        bus.answer(&[0xD4, 0x00, 0xC7]);
        assert_eq!(run(sensor.self_test()), Err(Error::Checksum));
        assert_eq!(bus.take(), "[24 27 BE EF 92] [28 0E] [read D4 00 C7]");
        Ok(())
    }

    #[test]
    fn a_test_plays_the_sensor() -> Outcome {
        let mut chip = sim::i2c(Address::default()).lenient();
        chip.on_command("measure", |chip| chip.answer("measure", &[0x67, 0xA2]));
        let mut sensor = Device::i2c(chip.clone(), Address::default());
        assert_eq!(run(sensor.measure(|_| {}, &mut chip))?.value(), 0x67A2);
        assert_eq!(chip.peek("measure.output.value"), 0x67A2);
        assert_eq!(chip.take_written("measure"), [vec![0x80, 0x00, 0x66, 0x66]]);
        chip.corrupt_next_checksum();
        assert_eq!(run(sensor.offset().read()), Err(Error::Checksum));

        assert_eq!(chip.violations(), []);
        run(sensor.raw_write(&[0x24, 0x27, 0xBE, 0xEF, 0x93]))?;
        assert_eq!(chip.violations()[0].kind(), sim::ViolationKind::Checksum);
        Ok(())
    }
}
