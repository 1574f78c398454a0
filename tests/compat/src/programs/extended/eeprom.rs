//! A device that keeps a delay, on SPI and on a custom bus.

use eeprom::bus::{AsyncCustomBus, CustomBus, Target};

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
    eeprom,

    use side::bus::{Custom, Spi, Target};
    use side::{Device, WithDelay};
    use test_support::Recorder;

    type Outcome = Result<(), Box<dyn std::error::Error>>;

    #[test]
    fn each_row_is_enabled_written_and_waited_for() -> Outcome {
        let bus = Recorder::default();
        let mut device: Device<WithDelay<Spi<Recorder>, Recorder>> =
            Device::spi(bus.clone(), bus.clone());
        run(device.memory().write_burst(0x3E, &[1_u8, 2, 3, 4]))?;
        let (spi, _delay): (Recorder, Recorder) = device.release();
        assert_eq!(spi.take(), "[06] [02 00 3E 01 02] 5ms [06] [02 00 40 03 04] 5ms");
        Ok(())
    }

    #[test]
    fn a_custom_bus_gets_targets_and_data() -> Outcome {
        let mut device = Device::from((Custom(super::Bridge::default()), Recorder::default()));
        run(device.memory().write_burst(0x10, &[1_u8, 2]))?;
        assert_eq!(run(device.memory().at(3)?.read())?.value(), 0x55);
        let (bridge, delay) = device.release();
        let expected = [
            (Target::Opcode(0x06), vec![]),
            (Target::Address { page: None, address: 0x10, is_burst: true }, vec![1, 2]),
            (Target::Address { page: None, address: 0x03, is_burst: false }, vec![]),
        ];
        assert_eq!(bridge.0, expected);
        assert_eq!(delay.take(), "5ms");
        Ok(())
    }
}

#[test]
fn a_chip_that_keeps_no_delay_takes_the_same_bus_alone() -> Result<(), gas::Error<()>> {
    use gas::RawTransfers;

    let mut sensor = gas::Device::from(gas::bus::Custom(Bridge::default()));
    sensor.set_altitude(|input| input.set_metres(0xBEEF))?;
    sensor.raw_write(&[1, 2])?;
    let expected = [(Target::WideOpcode(0x2427), vec![0xBE, 0xEF]), (Target::Bare, vec![1, 2])];
    assert_eq!(sensor.release().0, expected);
    Ok(())
}
