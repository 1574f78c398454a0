//! The nRF24L01+ against the crate rf24-rs.

use nrf24l01_registers::arbitrary_int::{u3, u4, u6, u7, u40};
use nrf24l01_registers::values::{AddressWidthWidth, ConfigCrc, RadioDataRate, RadioPower};
use nrf24l01_registers::{Device, Error, OutOfRange, asynch, bus, sim};
use regsmith_sim::{BusError, Simulator};
use rf24::radio::RF24;
use rf24::radio::prelude::*;
use test_support::{Recorder, block_on};

use crate::test_tap::Tap;

type Chip = Simulator<regsmith_sim::Spi>;
type Outcome = Result<(), Error<BusError>>;

/// Both drivers, each with a chip of its own.
struct Pair {
    theirs: RF24<Tap<Chip>, Recorder, Chip>,
    their_bus: Tap<Chip>,
    ours: Device<bus::Spi<Tap<Chip>>>,
    our_bus: Tap<Chip>,
    chips: Vec<Chip>,
}

impl Pair {
    fn new() -> Self {
        let their_chip = sim::spi();
        let our_chip = sim::spi();
        let their_bus = Tap::new(&their_chip);
        let our_bus = Tap::new(&our_chip);
        let ce_pin = Recorder::default();
        Self {
            theirs: RF24::new(ce_pin, their_bus.clone(), their_chip.clone()),
            their_bus,
            ours: Device::spi(our_bus.clone()),
            our_bus,
            chips: vec![their_chip, our_chip],
        }
    }

    /// Both send and receive payloads of any length.
    fn with_dynamic_payloads() -> Self {
        let mut pair = Self::new();
        pair.theirs.set_ack_payloads(true).unwrap();
        pair.ours
            .features()
            .modify(|r| {
                r.set_dynamic_size(true);
                r.set_acknowledge_payloads(true);
            })
            .unwrap();
        pair.ours.dynamic_size().write(|r| r.set_pipes([true; 6])).unwrap();
        pair.assert_both_sent("[1D 00] [3D 06] [3C 3F]");
        pair
    }

    #[track_caller]
    fn assert_both_sent(&self, expected: &str) {
        assert_eq!(with_zeros_in_reads(&self.their_bus.take()), expected, "theirs");
        assert_eq!(self.our_bus.take(), with_our_status_writes(expected), "ours");
    }
}

/// The low digit of the status is read-only. The public driver writes 0 there, and ours the
/// power-on value E, from which every `write` starts.
fn with_our_status_writes(log: &str) -> String {
    let mut log = log.to_owned();
    for flags in 0..8 {
        log = log.replace(&format!("[27 {flags}0]"), &format!("[27 {flags}E]"));
    }
    log
}

/// While it reads, the public driver sends whatever is left in its buffer. The chip ignores that.
fn with_zeros_in_reads(log: &str) -> String {
    let mut transfers = Vec::new();
    for transfer in log.trim_matches(['[', ']']).split("] [") {
        let mut bytes: Vec<&str> = transfer.split(' ').collect();
        let command = u8::from_str_radix(bytes[0], 16).unwrap();
        if matches!(command, 0x00..0x20 | 0x60 | 0x61) {
            bytes[1..].fill("00");
        }
        transfers.push(format!("[{}]", bytes.join(" ")));
    }
    transfers.join(" ")
}

#[test]
fn both_drivers_start_the_radio_with_the_same_bytes() -> Outcome {
    let mut pair = Pair::new();
    pair.theirs.init().unwrap();
    assert!(pair.theirs.is_plus_variant());

    let ours = &mut pair.ours;
    ours.config().write(|r| r.set_crc(ConfigCrc::TwoBytes))?;
    assert_eq!(ours.config().read()?.crc(), ConfigCrc::TwoBytes);
    let features = ours.features().read()?;
    ours.toggle_features()?;
    assert_eq!(ours.features().read()?, features);
    ours.status().write(|r| {
        r.clear_received();
        r.clear_sent();
        r.clear_gave_up();
    })?;
    ours.flush_rx()?;
    ours.flush_tx()?;
    ours.address_width().write(|r| r.set_width(AddressWidthWidth::Bytes5))?;
    ours.retries().write(|r| {
        r.set_delay(u4::new(5));
        r.set_count(u4::new(15));
    })?;
    ours.auto_acknowledge().write(|_| {})?;
    ours.dynamic_size().write(|_| {})?;
    ours.features().write(|_| {})?;
    ours.radio().write(|r| {
        r.set_data_rate(RadioDataRate::Mbps1);
        r.set_high_gain(true);
    })?;
    // The public driver's default addresses are the chip's power-on ones, which differ by pipe.
    ours.rx_address().at(1)?.write(|_| {})?;
    for pipe in 0..4 {
        ours.rx_address_low().at(pipe)?.write(|_| {})?;
    }
    ours.tx_address().write(|_| {})?;
    ours.rx_address().at(0)?.write(|_| {})?;
    ours.open_pipes().write(|_| {})?;
    for pipe in 0..6 {
        ours.payload_size().at(pipe)?.write(|r| r.set_bytes(u6::new(32)))?;
    }
    ours.channel().write(|r| r.set_frequency(u7::new(76)))?;
    ours.config().write(|r| {
        r.set_crc(ConfigCrc::TwoBytes);
        r.set_powered(true);
    })?;

    pair.assert_both_sent(
        "[20 0C] [00 00] [1D 00] [50 73] [1D 00] [27 70] [E2] [E1] [23 03] [24 5F] [21 3F] \
        [3C 00] [3D 00] [26 07] [2B C2 C2 C2 C2 C2] [2C C3] [2D C4] [2E C5] [2F C6] \
        [30 E7 E7 E7 E7 E7] [2A E7 E7 E7 E7 E7] [22 03] \
        [31 20] [32 20] [33 20] [34 20] [35 20] [36 20] [25 4C] [20 0E]",
    );
    assert_eq!(pair.ours.channel().read()?.frequency_hertz(), 2_476_000_000);
    assert_eq!(pair.ours.retries().read()?.delay_microseconds(), 1500);
    Ok(())
}

#[test]
fn the_data_rate_is_one_value_in_two_bits_that_lie_apart() -> Outcome {
    let mut pair = Pair::new();
    assert_eq!(pair.theirs.get_data_rate().unwrap(), rf24::DataRate::Mbps2);
    assert_eq!(pair.ours.radio().read()?.data_rate(), Ok(RadioDataRate::Mbps2));
    pair.theirs.set_data_rate(rf24::DataRate::Kbps250).unwrap();
    pair.ours.radio().modify(|r| r.set_data_rate(RadioDataRate::Kbps250))?;
    pair.theirs.set_pa_level(rf24::PaLevel::Low).unwrap();
    pair.ours.radio().modify(|r| r.set_power(RadioPower::DbmMinus12))?;
    pair.assert_both_sent("[06 00] [06 00] [26 26] [06 00] [26 22]");
    Ok(())
}

#[test]
fn an_address_goes_low_byte_first() -> Outcome {
    let mut pair = Pair::new();
    pair.theirs.open_rx_pipe(1, &[0x01, 0x02, 0x03, 0x04, 0x05]).unwrap();
    pair.ours.rx_address().at(1)?.write(|r| r.set_value(u40::new(0x05_0403_0201)))?;
    pair.ours.open_pipes().modify(|_| {})?;
    pair.assert_both_sent("[2B 01 02 03 04 05] [02 00] [22 03]");
    Ok(())
}

/// The chip lets a write stop early, and keeps the other bytes. Ours always writes all five.
#[test]
fn the_public_driver_writes_only_three_bytes_of_a_short_address() {
    let mut pair = Pair::new();
    pair.theirs.set_address_length(3).unwrap();
    pair.their_bus.take();
    pair.theirs.open_rx_pipe(1, &[0x01, 0x02, 0x03]).unwrap();
    assert!(pair.their_bus.take().starts_with("[2B 01 02 03] "));
    assert_eq!(pair.chips[0].peek("rx_address[1]"), 0xC2_C203_0201);
}

#[test]
fn a_payload_is_sent_and_the_status_byte_reports_it() -> Outcome {
    let mut pair = Pair::with_dynamic_payloads();
    for chip in &pair.chips {
        chip.on_write("tx_payload", |chip| chip.poke("status.sent", 1));
        // The public driver would poll for ever if the status never came.
        chip.fail_transfer(20);
    }
    assert!(pair.theirs.send(b"ping", false).unwrap());

    let ours = &mut pair.ours;
    ours.flush_tx()?;
    ours.status().write(|r| {
        r.clear_sent();
        r.clear_gave_up();
    })?;
    ours.tx_payload().write(b"ping")?;
    assert!(!ours.last_status().unwrap().sent());
    ours.no_operation()?;
    assert!(ours.last_status().unwrap().sent());

    pair.assert_both_sent("[E1] [27 30] [A0 70 69 6E 67] [FF]");
    for chip in &pair.chips {
        assert_eq!(chip.take_written("tx_payload"), [b"ping"]);
    }
    Ok(())
}

#[test]
fn a_planted_payload_is_received_with_its_pipe_and_size() -> Outcome {
    let mut pair = Pair::with_dynamic_payloads();
    for chip in &pair.chips {
        chip.fill_buffer("rx_payload", b"hello");
        chip.answer("rx_payload_size", &[5]);
        chip.poke("fifo_status.rx_empty", 0);
        chip.poke("status.received", 1);
        chip.poke("status.pipe", 2);
    }

    let mut pipe = 0;
    let mut payload = [0; 32];
    assert!(pair.theirs.available_pipe(&mut pipe).unwrap());
    assert_eq!(pair.theirs.read(&mut payload, None).unwrap(), 5);
    assert_eq!((pipe, &payload[..5]), (2, &b"hello"[..]));

    let ours = &mut pair.ours;
    let mut payload = [0; 32];
    assert!(!ours.fifo_status().read()?.rx_empty());
    ours.no_operation()?;
    assert_eq!(ours.last_status().unwrap().pipe(), u3::new(2));
    let size = usize::from(ours.rx_payload_size()?.bytes());
    ours.rx_payload().read(&mut payload[..size])?;
    ours.status().write(|r| r.clear_received())?;
    assert_eq!(&payload[..size], b"hello");

    pair.assert_both_sent("[17 00] [FF] [60 00] [61 00 00 00 00 00] [27 40]");
    for chip in &pair.chips {
        assert_eq!(chip.peek("status.received"), 0);
    }
    Ok(())
}

#[test]
fn the_pipe_of_an_acknowledge_payload_is_in_its_opcode() -> Outcome {
    let mut pair = Pair::with_dynamic_payloads();
    assert!(pair.theirs.write_ack_payload(5, &[0xAB, 0xCD]).unwrap());
    pair.ours.acknowledge_payload(5)?.write(&[0xAB, 0xCD])?;
    pair.assert_both_sent("[AD AB CD]");
    for chip in &pair.chips {
        assert_eq!(chip.take_written("acknowledge_payload[5]"), [[0xAB, 0xCD]]);
    }
    assert!(pair.ours.acknowledge_payload(6).is_err());
    Ok(())
}

#[test]
fn ours_refuses_a_payload_that_the_public_driver_cuts_short() {
    let mut pair = Pair::with_dynamic_payloads();
    assert!(pair.theirs.write(&[7; 33], true, false).unwrap());
    assert_eq!(pair.chips[0].take_written("unacknowledged_payload"), [[7; 32]]);

    let result = pair.ours.unacknowledged_payload().write(&[7; 33]);
    assert!(matches!(result, Err(Error::OutOfRange(OutOfRange::Length))), "{result:?}");
    assert_eq!(pair.our_bus.take(), "");
}

#[test]
fn the_async_driver_moves_payloads_and_keeps_the_status() -> Outcome {
    let chip = sim::spi();
    chip.fill_buffer("rx_payload", &[1, 2, 3]);
    chip.poke("status.received", 1);
    let bus = Tap::new(&chip);
    let mut ours = asynch::Device::spi(bus.clone());
    assert!(ours.last_status().is_none());

    let mut payload = [0; 3];
    block_on(ours.rx_payload().read(&mut payload))?;
    assert!(ours.last_status().unwrap().received());
    block_on(ours.tx_payload().write(&payload))?;
    assert_eq!(bus.take(), "[61 00 00 00] [A0 01 02 03]");
    Ok(())
}
