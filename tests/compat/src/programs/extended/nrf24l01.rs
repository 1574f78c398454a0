//! Buffers, the status byte, flags that writing 1 clears, and the simulator's part of a radio.

test_support::on_both_sides! {
    nrf24l01_registers,

    use nrf24l01_registers::sim;
    use side::registers::Status;
    use side::values::RadioDataRate;
    use side::{Device, Error, OutOfRange};
    use test_support::Recorder;

    type Outcome = Result<(), Box<dyn std::error::Error>>;

    #[test]
    fn buffers_take_slices_and_every_transfer_gives_the_status() -> Outcome {
        let bus = Recorder::default();
        let mut radio = Device::spi(bus.clone());
        assert_eq!(radio.last_status(), None::<Status>);
        bus.set_status(0x41);
        bus.answer(&[7, 8]);
        let mut payload = [0; 2];
        run(radio.rx_payload().read(&mut payload))?;
        run(radio.acknowledge_payload(1)?.write(&payload))?;
        assert!(radio.last_status().is_some_and(|status| status.received() && status.tx_full()));

        assert_eq!(radio.acknowledge_payload(6).err(), Some(OutOfRange::Index));
        let too_long = run(radio.tx_payload().write(&[0; 33]));
        assert_eq!(too_long, Err(Error::OutOfRange(OutOfRange::Length)));
        assert_eq!(bus.take(), "[61 read 07 08] [A9 07 08]");
        Ok(())
    }

    #[test]
    fn fields_are_flags_fixed_in_pieces_or_in_units() -> Outcome {
        let bus = Recorder::default();
        let mut radio = Device::spi(bus.clone());
        bus.answer(&[0x60, 0x88]);
        run(radio.status().modify(|r| r.clear_sent()))?;
        run(radio.config().modify(|r| r.set_powered(true)))?;
        assert_eq!(bus.take(), "[07 read 60] [27 20] [00 read 88] [20 0A]");
        run(radio.radio().write(|r| r.set_data_rate(RadioDataRate::Kbps250)))?;
        assert_eq!(bus.take(), "[26 26]");
        bus.answer(&[76]);
        assert_eq!(run(radio.channel().read())?.frequency_hertz(), 2_476_000_000_u32);
        Ok(())
    }

    #[test]
    fn a_test_plays_the_other_radio() -> Outcome {
        let chip = sim::spi().lenient();
        chip.on_write("tx_payload", |chip| chip.poke("status.sent", 1));
        chip.fill_buffer("rx_payload", &[7, 8]);
        let mut radio = Device::spi(chip.clone());
        let mut payload = [0; 2];
        run(radio.rx_payload().read(&mut payload))?;
        run(radio.tx_payload().write(&payload))?;
        assert_eq!(chip.take_written("tx_payload"), [vec![7, 8]]);
        assert!(run(radio.status().read())?.sent());

        assert_eq!(chip.violations(), []);
        run(radio.rx_payload().read(&mut payload))?;
        assert_eq!(chip.violations()[0].kind(), sim::ViolationKind::BufferLimit);
        Ok(())
    }
}
