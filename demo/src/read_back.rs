//! Reads a chip's registers, and compares them with its description.

use std::io::{self, Write};

use regsmith_transport::chip::Register;

use crate::{Chip, Outcome};

/// Distinct values that are printed for one register.
const MOST_SHOWN: usize = 4;

/// What a setting should hold, as bytes on the wire. Each is empty if that is not known.
#[derive(Clone, Copy, Default)]
pub struct Expected {
    /// The bits that only the controller changes.
    pub mask: &'static [u8],
    /// After a reset.
    pub power_on: &'static [u8],
    /// After `Matrix::init`.
    pub initial: &'static [u8],
}

#[derive(Clone, Copy, Default, PartialEq)]
pub enum Moment {
    #[default]
    PowerOn,
    Initial,
}

/// What was read at one moment.
#[derive(Default)]
pub struct Readings {
    moment: Moment,
    registers: Vec<Reading>,
}

struct Reading {
    name: &'static str,
    mask: &'static [u8],
    expected: &'static [u8],
    /// One for each element and each chip of a chain.
    values: Vec<Vec<u8>>,
}

/// What the readings say about the bus.
#[derive(Clone, Copy, PartialEq)]
pub enum Finding {
    AsDescribed,
    /// The chip has no setting that can be read and has a known value.
    NothingToCompare,
    /// As described, but so would be a data line that is stuck.
    Featureless,
    /// Every byte is this one.
    Silent(u8),
    /// As described, once this is undone.
    Reordered(&'static str),
    Different,
}

type Reorder = fn(&[u8]) -> Vec<u8>;

const REORDERINGS: [(&str, Reorder); 3] = [
    ("the bits of each register come in reverse order", |bytes| {
        bytes.iter().rev().map(|byte| byte.reverse_bits()).collect()
    }),
    ("the bits of each byte come in reverse order", |bytes| {
        bytes.iter().map(|byte| byte.reverse_bits()).collect()
    }),
    ("the bytes of each register come in reverse order", |bytes| {
        bytes.iter().rev().copied().collect()
    }),
];

impl Reading {
    fn matches(&self, reorder: Reorder) -> bool {
        self.values.iter().all(|value| {
            let bytes = reorder(value).into_iter().zip(self.expected).zip(self.mask);
            bytes.into_iter().all(|((got, expected), mask)| (got ^ expected) & mask == 0)
        })
    }
}

impl Readings {
    /// Records a register, or one more element of the last one, with a value for each chip.
    pub fn add<R: Register, const N: usize>(
        &mut self,
        name: &'static str,
        expected: Expected,
        values: [R; N],
    ) {
        let values = values.map(|value| value.to_bytes().as_ref().to_vec());
        if let Some(last) = self.registers.last_mut().filter(|last| last.name == name) {
            return last.values.extend(values);
        }
        let Expected { mask, power_on, initial } = expected;
        let expected = if self.moment == Moment::PowerOn { power_on } else { initial };
        self.registers.push(Reading { name, mask, expected, values: values.into() });
    }

    pub(crate) fn take<D>(chip: &Chip<D>, device: &mut D, moment: Moment) -> Outcome<Self> {
        let mut readings = Self { moment, registers: Vec::new() };
        (chip.read)(device, &mut readings)?;
        Ok(readings)
    }

    pub(crate) fn finding(&self) -> Finding {
        let judged = || self.registers.iter().filter(|reading| !reading.expected.is_empty());
        let bytes = || judged().flat_map(|reading| reading.values.iter().flatten());
        let stuck = [0x00, 0xFF].into_iter().find(|level| bytes().all(|byte| byte == level));
        let fits = |reorder: Reorder| judged().all(|reading| reading.matches(reorder));
        match (fits(<[u8]>::to_vec), stuck) {
            _ if judged().next().is_none() => Finding::NothingToCompare,
            (true, None) => Finding::AsDescribed,
            (true, Some(_)) => Finding::Featureless,
            (false, Some(level)) => Finding::Silent(level),
            (false, None) => {
                let found = REORDERINGS.iter().find(|(_, reorder)| fits(*reorder));
                found.map_or(Finding::Different, |(how, _)| Finding::Reordered(how))
            }
        }
    }

    pub(crate) fn print(&self, out: &mut dyn Write, title: &str) -> io::Result<()> {
        let is_news = |it: &&Reading| self.moment == Moment::PowerOn || !it.expected.is_empty();
        let readings: Vec<_> = self.registers.iter().filter(is_news).collect();
        let Some(width) = readings.iter().map(|reading| reading.name.len()).max() else {
            return writeln!(out, "\n{title}: the chip has nothing to read.");
        };
        writeln!(out, "\n{title}")?;
        for reading in readings {
            let runs = reading.values.chunk_by(PartialEq::eq).map(|run| match run.len() {
                1 => hex(&run[0]),
                count => format!("{} (x{count})", hex(&run[0])),
            });
            let mut runs: Vec<_> = runs.collect();
            if runs.len() > MOST_SHOWN {
                runs.splice(MOST_SHOWN.., ["...".to_owned()]);
            }
            let remark = match reading.expected {
                [] => String::new(),
                _ if reading.matches(<[u8]>::to_vec) => "  ok".to_owned(),
                expected => format!("  EXPECTED {}", hex(expected)),
            };
            writeln!(out, "  {:width$}  {}{remark}", reading.name, runs.join(", "))?;
        }
        Ok(())
    }
}

fn hex(bytes: &[u8]) -> String {
    bytes.iter().map(|byte| format!("{byte:02X}")).collect::<Vec<_>>().join(" ")
}
