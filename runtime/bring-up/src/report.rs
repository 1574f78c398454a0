//! Which of a description's assumptions held. Only one that a test could have failed has held.

use std::fmt;
use std::io::{self, Write};

use regsmith_transport::bus::Framing;

use crate::chip::{Assumption, Check};
use crate::read_back::{Finding, Readings};

/// What a bring-up found.
pub struct Evidence {
    pub finding: Finding,
    /// The registers whose values were known and were read.
    compared: Vec<&'static str>,
    /// Those of them that held other values.
    differing: Vec<&'static str>,
    /// The framings with which every chip answered as described. `None` for a single chip.
    framings: Option<Vec<Framing>>,
    pub walked: bool,
}

/// Each has its reason.
enum Verdict {
    Held(String),
    Failed(&'static str),
    Open(&'static str),
}

impl fmt::Display for Verdict {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Held(reason) => write!(f, "held: {reason}"),
            Self::Failed(reason) => write!(f, "FAILED: {reason}"),
            Self::Open(reason) => write!(f, "not decidable by software: {reason}"),
        }
    }
}

impl Evidence {
    pub fn new(power_on: &Readings, framings: Option<Vec<Framing>>) -> Self {
        let mut evidence = Self {
            finding: Finding::NothingToCompare,
            compared: Vec::new(),
            differing: Vec::new(),
            framings,
            walked: false,
        };
        evidence.add(power_on);
        evidence
    }

    pub fn add(&mut self, readings: &Readings) {
        for reading in readings.compared() {
            self.compared.push(reading.name);
            if !reading.is_as_described() {
                self.differing.push(reading.name);
            }
        }
        // Bad news replaces what was found before. Good news does so only if it tells more.
        let finding = readings.finding();
        let is_bad_news = finding.is_wrong() || matches!(finding, Finding::Silent(_));
        self.finding = if is_bad_news { finding } else { finding.min(self.finding) };
    }

    /// What went wrong, if anything did.
    pub fn problem(&self) -> Option<String> {
        match self.finding {
            Finding::AsDescribed | Finding::Symmetric => None,
            Finding::NothingToCompare | Finding::Featureless => None,
            Finding::Silent(level) => Some(format!(
                "every byte reads as {level:02X}, so nothing answers\n\
                 help: check the power, the chip select, MISO, and the length of a chain"
            )),
            Finding::Reordered(reordering) => Some(reordering.describe().to_owned()),
            Finding::Different => Some(
                "the registers do not hold what the description says\n\
                 help: power the chip off and on, in case it ignored the reset or has none, and \
                 check the length of a chain"
                    .to_owned(),
            ),
        }
    }

    pub fn print(&self, out: &mut dyn Write, assumptions: &[Assumption]) -> io::Result<()> {
        if assumptions.is_empty() {
            return writeln!(out, "\nThe description makes no assumptions.");
        }
        writeln!(out, "\nAssumptions")?;
        for Assumption { place, text, check } in assumptions {
            writeln!(out, "  {place}: {text}\n    {}", self.verdict(*check))?;
        }
        Ok(())
    }

    fn verdict(&self, check: Check) -> Verdict {
        match check {
            Check::Nothing => Verdict::Open("no test covers it"),
            Check::ReadBack => self.read_back(),
            Check::ReadBackOf(registers) => self.read_back_of(registers),
            Check::ChainFraming => self.chain_framing(),
            Check::Picture if self.walked => {
                Verdict::Open("it held if you saw the dots light one by one, in the order above")
            }
            Check::Picture => Verdict::Open("the dots were not walked"),
        }
    }

    fn read_back(&self) -> Verdict {
        match self.finding {
            Finding::AsDescribed => Verdict::Held("the registers read back as described".into()),
            Finding::Symmetric => Verdict::Open("the reverse bit order would read the same"),
            Finding::NothingToCompare => Verdict::Open("no setting can be read back"),
            Finding::Featureless => Verdict::Open("a stuck data line would read the same"),
            Finding::Silent(_) => Verdict::Open("nothing answered"),
            Finding::Reordered(reordering) => Verdict::Failed(reordering.describe()),
            Finding::Different => Verdict::Failed("the registers hold other values"),
        }
    }

    fn read_back_of(&self, registers: &[&str]) -> Verdict {
        let any_in = |names: &[&str]| names.iter().any(|name| registers.contains(name));
        if !any_in(&self.compared) {
            return Verdict::Open("no setting that was read back depends on it");
        }
        if self.finding.is_wrong() && !any_in(&self.differing) {
            return Verdict::Open("other registers must read back right first");
        }
        self.read_back()
    }

    fn chain_framing(&self) -> Verdict {
        match self.framings.as_deref() {
            None => Verdict::Open("it takes two chips or more, and --chain"),
            Some([framing]) => Verdict::Held(format!("use `Framing::{framing:?}`")),
            Some([]) => match self.finding {
                Finding::Different => Verdict::Failed("neither framing reads the power-on values"),
                Finding::Reordered(_) => Verdict::Open("the order of the bits must be right first"),
                _ => self.read_back(),
            },
            Some(_) => Verdict::Open("both framings read the same"),
        }
    }
}
