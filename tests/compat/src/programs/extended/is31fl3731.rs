//! Repeated pages, frames and enables.

test_support::on_both_sides! {
    is31fl3731_registers,

    use is31fl3731_registers::sim;
    use side::{Address, Device, Matrix, OutOfRange};
    use test_support::Recorder;

    type Outcome = Result<(), Box<dyn std::error::Error>>;

    #[test]
    fn a_repeated_page_takes_an_index() -> Outcome {
        let bus = Recorder::default();
        let mut device = Device::i2c(bus.clone(), Address::default());
        run(device.pwm(7)?.write_burst(1, &[5_u8, 6]))?;
        assert_eq!(bus.take(), "[FD 07] [25 05 06]");
        assert_eq!(device.pwm(8).err(), Some(OutOfRange::Index));
        Ok(())
    }

    #[test]
    fn a_frame_is_drawn_while_another_shows() -> Outcome {
        let mut chip = sim::i2c(Address::default());
        let mut matrix = Matrix::new(Device::i2c(chip.clone(), Address::default()));
        run(matrix.init(&mut chip))?;
        matrix.draw_into(5)?;
        matrix.set(3, 2, 0x80)?;
        run(matrix.flush())?;
        assert!(chip.picture().is_dark());
        run(matrix.show_frame(5))?;
        assert_eq!((matrix.shown_frame(), chip.peek("picture.frame")), (5_usize, 5));
        assert_eq!(chip.picture().lit(), [(3, 2, 0x80)]);

        matrix.set(3, 2, 0x20)?;
        run(matrix.swap_frames())?;
        assert_ne!(matrix.shown_frame(), 5);
        assert_eq!(chip.picture().lit(), [(3, 2, 0x20)]);
        Ok(())
    }

    #[test]
    fn a_disabled_dot_is_dark() -> Outcome {
        let mut chip = sim::i2c(Address::default());
        let mut matrix = Matrix::new(Device::i2c(chip.clone(), Address::default()));
        run(matrix.init(&mut chip))?;
        matrix.set(9, 1, 0xFF)?;
        matrix.set(10, 1, 0x20)?;
        run(matrix.flush())?;
        run(matrix.set_enabled(9, 1, false))?;
        assert_eq!([matrix.is_enabled(9, 1)?, matrix.is_enabled(10, 1)?], [false, true]);
        assert_eq!(chip.picture().lit(), [(10, 1, 0x20)]);
        Ok(())
    }
}
