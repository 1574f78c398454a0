//! Simulators stand in for boards. The expected bytes are the datasheets'.

use embedded_hal::spi::{ErrorType, Operation, SpiDevice};
use is31fl3749::bus::{Framing, Spi};
use regsmith_demo::{Assumption, Check, Chip, Expected, I2cPort, SpiPort, bring_up, screen};
use regsmith_sim::{BusError, Simulator};

const ASSUMPTIONS: &[Assumption] = &[
    Assumption { place: "chip", text: "Bit order.", check: Some(Check::ReadBack) },
    Assumption { place: "chip", text: "Framing.", check: Some(Check::ChainFraming) },
    Assumption { place: "chip", text: "Dot order.", check: Some(Check::Picture) },
    Assumption { place: "chip", text: "Timing.", check: None },
];

const FC0: Expected = Expected {
    mask: &[0x00, 0x7F, 0xFF, 0xFF, 0xFF, 0xFF],
    power_on: &[0x00, 0x3B, 0xFF, 0xFF, 0xFE, 0x02],
    initial: &[0x00, 0x3A, 0x80, 0x80, 0x80, 0x0A],
};

/// What a board does to each answer.
type Quirk = fn(&mut [u8]);

const SOUND: Quirk = |_| {};

struct Board(Simulator<regsmith_sim::Spi>, Quirk);

impl ErrorType for Board {
    type Error = BusError;
}

impl SpiDevice for Board {
    fn transaction(&mut self, operations: &mut [Operation<'_, u8>]) -> Result<(), BusError> {
        self.0.transaction(operations)?;
        for operation in operations {
            if let Operation::Read(answer) | Operation::TransferInPlace(answer) = operation {
                self.1(answer);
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
        chip: &Chip<D>,
        chips: usize,
        board: &Simulator<B>,
        connect: impl Fn(Framing) -> D,
    ) -> Self {
        let mut out = Vec::new();
        let outcome = bring_up(chip, chips, connect, &mut board.clone(), &mut out);
        let lit = board.pictures().into_iter().map(|picture| picture.lit());
        Self {
            text: String::from_utf8(out).unwrap(),
            error: outcome.err().map(|trouble| trouble.to_string()),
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
    let chip = Chip::<Device<Spi<SpiPort>, N>> {
        name: "IS31FL3749",
        assumptions: ASSUMPTIONS,
        reset: Some(|device, mut delay| Ok(device.reset(&mut delay)?)),
        read: |device, readings| {
            readings.add("config", FC0, device.config().read_each()?);
            Ok(())
        },
        screen: Some(|device| screen(Matrix::new(device), Matrix::device)),
    };
    // Trying the wrong framing is a violation by design.
    let board = sim::spi_chain(fitted, framing).lenient();
    let port = SpiPort::new("the board", Board(board.clone(), quirk));
    Report::of(&chip, N, &board, |framing| Device::spi_chain(port.clone(), framing))
}

/// Every power-on value of this chip is 0, as a dead line reads too.
fn chip_3761<B: is32fl3761::Interface + 'static>() -> Chip<is32fl3761::Device<B>> {
    use is32fl3761::Matrix;
    Chip {
        name: "IS32FL3761",
        assumptions: ASSUMPTIONS,
        reset: Some(|device, mut delay| Ok(device.reset(&mut delay)?)),
        read: |device, readings| {
            let expected = Expected { mask: &[0xFD], power_on: &[0x00], initial: &[0x09] };
            readings.add("config", expected, [device.config().read()?]);
            Ok(())
        },
        screen: Some(|device| screen(Matrix::new(device), Matrix::device)),
    }
}

fn spi_3761(quirk: Quirk) -> Report {
    let board = is32fl3761::sim::spi();
    let port = SpiPort::new("the board", Board(board.clone(), quirk));
    Report::of(&chip_3761(), 1, &board, |_| is32fl3761::Device::spi(port.clone()))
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
        let (single, chained) = (spi_3761(quirk), chain::<2>(2, Framing::OneCommand, quirk));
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
        Report::of(&chip_3761(), 1, &board, |_| Device::i2c(port.clone(), address))
    };
    assert!(at(0x30).error.unwrap().starts_with("no acknowledge from 0x30 on the board\nhelp: "));
    assert_eq!(at(0x31).error, None);
}
