//! Simulators stand in for boards. The expected bytes are the datasheets'.

use embedded_hal::spi::{ErrorType, Operation, SpiDevice};
use is31fl3749::bus::{Framing, Spi};
use regsmith_bring_up::{Assumption, Bus, BusKind, Check, Driver, Register, Setup};
use regsmith_bring_up::{I2cPort, SpiPort, bring_up, screen};
use regsmith_sim::{BusError, Simulator};

const fn assumption(text: &'static str, check: Check) -> Assumption {
    Assumption { place: "chip", text, check }
}

/// Only its assumptions matter to `bring_up`.
pub static BUS: Bus = Bus {
    kind: BusKind::Spi,
    addresses: &[],
    mode: 0,
    max_clock_hz: None,
    chains: true,
    assumptions: &[
        assumption("Bit order.", Check::ReadBack),
        assumption("Framing.", Check::ChainFraming),
        assumption("Dot order.", Check::Picture),
        assumption("Timing.", Check::Nothing),
        assumption("About config.", Check::ReadBackOf(&["config"])),
        assumption("About pwm.", Check::ReadBackOf(&["pwm"])),
    ],
};

const CONFIG_3749: Register = Register {
    name: "config",
    is_big_endian: true,
    mask: &[0x00, 0x7F, 0xFF, 0xFF, 0xFF, 0xFF],
    power_on: Some(&[0x00, 0x3B, 0xFF, 0xFF, 0xFE, 0x02]),
    after_init: Some(&[0x00, 0x3A, 0x80, 0x80, 0x80, 0x0A]),
};

const CONFIG_3761: Register = Register {
    name: "config",
    is_big_endian: true,
    mask: &[0xFD],
    power_on: Some(&[0x00]),
    after_init: Some(&[0x09]),
};

/// What a board does to each answer.
type Quirk = fn(&mut [u8]);

const SOUND: Quirk = |_| {};

struct Board {
    chips: Simulator<regsmith_sim::Spi>,
    quirk: Quirk,
}

impl ErrorType for Board {
    type Error = BusError;
}

impl SpiDevice for Board {
    fn transaction(&mut self, operations: &mut [Operation<'_, u8>]) -> Result<(), BusError> {
        self.chips.transaction(operations)?;
        for operation in operations {
            if let Operation::Read(answer) | Operation::TransferInPlace(answer) = operation {
                (self.quirk)(answer);
            }
        }
        Ok(())
    }
}

struct Report {
    text: String,
    error: Option<String>,
    /// Each picture with one dot lit, in order.
    walk: Vec<(usize, usize)>,
}

impl Report {
    fn of<D, B>(
        driver: &Driver<D>,
        chips: usize,
        board: &Simulator<B>,
        connect: impl Fn(Framing) -> D,
    ) -> Self {
        let mut out = Vec::new();
        let setup = Setup {
            name: "CHIP",
            bus: &BUS,
            device: None,
            address: 0,
            chips,
            transfer_limit: None,
        };
        let outcome = bring_up(&setup, driver, connect, &mut board.clone(), &mut out);
        let lit = board.pictures().into_iter().map(|picture| picture.lit());
        Self {
            text: String::from_utf8(out).unwrap(),
            error: outcome.err().map(|failure| failure.to_string()),
            walk: lit.filter(|lit| lit.len() == 1).map(|lit| (lit[0].0, lit[0].1)).collect(),
        }
    }

    fn verdict(&self, assumption: &str) -> &str {
        self.text.lines().skip_while(|line| !line.ends_with(assumption)).nth(1).unwrap().trim()
    }

    fn walked(&self, width: usize, height: usize) -> bool {
        (0..height).flat_map(|y| (0..width).map(move |x| (x, y))).eq(self.walk.iter().copied())
    }
}

/// A board with `fitted` chips, which the user says has `N`.
fn chain<const N: usize>(fitted: usize, framing: Framing, quirk: Quirk) -> Report {
    use is31fl3749::{Device, Matrix, sim};
    let driver = Driver::<Device<Spi<SpiPort>, N>> {
        limit: |device, bytes| Ok(device.with_transfer_limit(bytes)?),
        reset: Some(|device, mut delay| Ok(device.reset(&mut delay)?)),
        read: |device, readings| {
            readings.add(&CONFIG_3749, device.config().read_each()?.map(u64::from));
            Ok(())
        },
        screen: Some(|device| screen(Matrix::new(device), Matrix::device)),
    };
    // Trying the wrong framing is a violation by design.
    let board = sim::spi_chain(fitted, framing).lenient();
    let port = SpiPort::new("the board", Board { chips: board.clone(), quirk });
    Report::of(&driver, N, &board, |framing| Device::spi_chain(port.clone(), framing))
}

/// Every power-on value of this chip is 0, as a dead line reads too.
pub fn driver_3761<B: is32fl3761::Interface + 'static>() -> Driver<is32fl3761::Device<B>> {
    use is32fl3761::Matrix;
    Driver {
        limit: |device, bytes| Ok(device.with_transfer_limit(bytes)?),
        reset: Some(|device, mut delay| Ok(device.reset(&mut delay)?)),
        read: |device, readings| {
            readings.add(&CONFIG_3761, [u8::from(device.config().read()?)]);
            Ok(())
        },
        screen: Some(|device| screen(Matrix::new(device), Matrix::device)),
    }
}

fn spi_3761(quirk: Quirk) -> Report {
    let board = is32fl3761::sim::spi();
    let port = SpiPort::new("the board", Board { chips: board.clone(), quirk });
    Report::of(&driver_3761(), 1, &board, |_| is32fl3761::Device::spi(port.clone()))
}

#[test]
fn the_framing_that_a_chain_takes_is_found_and_used() {
    for framing in [Framing::CommandPerChip, Framing::OneCommand] {
        let report = chain::<2>(2, framing, SOUND);
        assert_eq!(report.error, None);
        assert_eq!(report.verdict("Framing."), format!("held: use `Framing::{framing:?}`"));
        assert!(report.verdict("Bit order.").starts_with("held"));
        assert!(report.verdict("Dot order.").starts_with("not decidable by software: it held if"));
        assert_eq!(report.verdict("Timing."), "not decidable by software: no test covers it");
        assert!(report.walked(48, 4));
    }
}

#[test]
fn one_chip_says_nothing_about_framing() {
    let report = chain::<1>(1, Framing::OneCommand, SOUND);
    assert!(report.verdict("Bit order.").starts_with("held"));
    assert!(report.verdict("Framing.").starts_with("not decidable by software: it takes two"));
    assert!(report.walked(24, 4));
}

#[test]
fn a_reversed_order_is_named_and_nothing_is_lit() {
    let in_bytes: Quirk = |answer| answer.iter_mut().for_each(|byte| *byte = byte.reverse_bits());
    let whole: Quirk = |answer| {
        answer.reverse();
        answer.iter_mut().for_each(|byte| *byte = byte.reverse_bits());
    };
    for (quirk, how) in [
        (whole, "the bits of each register"),
        (in_bytes, "the bits of each byte"),
        (<[u8]>::reverse, "the bytes of each register"),
    ] {
        for report in
            [chain::<1>(1, Framing::OneCommand, quirk), chain::<2>(2, Framing::OneCommand, quirk)]
        {
            assert_eq!(
                report.verdict("Bit order."),
                format!("FAILED: {how} come in reverse order")
            );
            assert!(report.verdict("Framing.").starts_with("not decidable"));
            assert!(report.text.contains("EXPECTED 00 3B FF FF FE 02"));
            assert!(report.error.is_some() && report.walk.is_empty());
        }
    }
}

#[test]
fn a_chain_that_answers_wrongly_in_both_framings_fails_both_tests() {
    let report = chain::<2>(2, Framing::OneCommand, |answer| answer[..6].fill(0));
    assert!(report.verdict("Bit order.").starts_with("FAILED"));
    assert!(report.verdict("Framing.").starts_with("FAILED: neither framing"));
    assert!(report.error.unwrap().contains("length of a chain") && report.walk.is_empty());
}

#[test]
fn a_wrong_chain_length_confirms_nothing() {
    let report = chain::<2>(3, Framing::CommandPerChip, SOUND);
    assert!(!report.text.contains("held:") && report.walk.is_empty());
    assert!(report.error.unwrap().contains("length of a chain"));
}

#[test]
fn a_dead_miso_line_decides_nothing() {
    for (quirk, level) in [((|answer| answer.fill(0)) as Quirk, "00"), (|it| it.fill(0xFF), "FF")] {
        let single = spi_3761(quirk);
        let chained = chain::<2>(2, Framing::OneCommand, quirk);
        for report in [&single, &chained] {
            assert_eq!(report.verdict("Bit order."), "not decidable by software: nothing answered");
            let error = report.error.as_ref().unwrap();
            assert!(
                error.starts_with(&format!("every byte reads as {level}"))
                    && error.contains("MISO")
            );
        }
        assert!(single.walked(33, 12) && chained.walk.is_empty());
    }
}

#[test]
fn a_chip_that_powers_on_as_zeros_is_confirmed_after_init() {
    let report = spi_3761(SOUND);
    assert!(report.verdict("Bit order.").starts_with("held") && report.error.is_none());
    let report = spi_3761(|answer| answer[0] = answer[0].reverse_bits());
    assert!(report.verdict("Bit order.").starts_with("FAILED") && report.walk.is_empty());
}

#[test]
fn no_acknowledge_names_the_address_and_the_bus() {
    use is32fl3761::{Address, Device, sim};
    let board = sim::i2c(Address::new(0x31).unwrap());
    let port = I2cPort::new("the board", board.clone());
    let at = |address| {
        let address = Address::new(address).unwrap();
        Report::of(&driver_3761(), 1, &board, |_| Device::i2c(port.clone(), address))
    };
    assert!(at(0x30).error.unwrap().starts_with("no acknowledge from 0x30 on the board\nhelp: "));
    assert_eq!(at(0x31).error, None);
}

#[test]
fn an_assumption_about_a_register_holds_only_if_that_register_was_compared() {
    let report = chain::<1>(1, Framing::OneCommand, SOUND);
    assert!(report.verdict("About config.").starts_with("held"));
    assert!(report.verdict("About pwm.").starts_with("not decidable"));
    let report = chain::<1>(1, Framing::OneCommand, <[u8]>::reverse);
    assert!(report.verdict("About config.").starts_with("FAILED"));
    assert!(report.verdict("About pwm.").starts_with("not decidable"));
}

#[test]
fn a_value_that_reads_the_same_backwards_confirms_no_bit_order() {
    const SYMMETRIC: Register = Register { mask: &[0xFF], power_on: Some(&[0x81]), ..CONFIG_3761 };
    let driver = Driver::<()> {
        limit: |(), _| Ok(()),
        reset: None,
        read: |(), readings| {
            readings.add(&SYMMETRIC, [0x81_u8]);
            Ok(())
        },
        screen: None,
    };
    let report = Report::of(&driver, 1, &is32fl3761::sim::spi(), |_| ());
    assert_eq!(report.error, None);
    assert!(report.verdict("Bit order.").ends_with("the reverse bit order would read the same"));
}
