//! Which of a description's assumptions held.

use std::io::{self, Write};

use regsmith_transport::bus::Framing;

use crate::read_back::Finding;

/// Something that a description takes to be so, with no proof.
pub struct Assumption {
    /// The item that it is about.
    pub place: &'static str,
    /// As the description has it.
    pub text: &'static str,
    /// The test that decides it.
    pub check: Option<Check>,
}

/// A test of the bring-up.
#[derive(Clone, Copy)]
pub enum Check {
    /// The registers hold what the description says.
    ReadBack,
    /// They do so with exactly one of the two chain framings.
    ChainFraming,
    /// The dots light in the order in which they are walked.
    Picture,
}

/// What a bring-up found.
pub struct Evidence {
    pub finding: Finding,
    /// The framings with which every chip answered as described. `None` for a single chip.
    pub framings: Option<Vec<Framing>>,
    pub walked: bool,
}

const HELD: &str = "held";
const FAILED: &str = "FAILED";
const OPEN: &str = "not decidable by software";

impl Evidence {
    /// What went wrong, if anything did.
    pub fn problem(&self) -> Option<String> {
        match self.finding {
            Finding::AsDescribed | Finding::NothingToCompare | Finding::Featureless => None,
            Finding::Silent(level) => Some(format!(
                "every byte reads as {level:02X}, so nothing answers\n\
                 help: check the power, the chip select, MISO, and the length of a chain"
            )),
            Finding::Reordered(how) => Some(how.to_owned()),
            Finding::Different => Some(
                "the registers do not hold what the description says\n\
                 help: power the chip off and on, in case it ignored the reset or has none, and \
                 check the length of a chain"
                    .to_owned(),
            ),
        }
    }

    fn read_back(&self) -> (&'static str, String) {
        let (verdict, reason) = match self.finding {
            Finding::AsDescribed => (HELD, "the registers read back as described"),
            Finding::NothingToCompare => (OPEN, "no setting can be read back"),
            Finding::Featureless => (OPEN, "a stuck data line would read the same"),
            Finding::Silent(_) => (OPEN, "nothing answered"),
            Finding::Reordered(how) => (FAILED, how),
            Finding::Different => (FAILED, "the registers hold other values"),
        };
        (verdict, reason.to_owned())
    }

    fn verdict(&self, check: Option<Check>) -> (&'static str, String) {
        let (verdict, reason) = match (check, self.framings.as_deref()) {
            (Some(Check::ReadBack), _) => return self.read_back(),
            (Some(Check::ChainFraming), None) => (OPEN, "it takes two chips or more, and --chain"),
            (Some(Check::ChainFraming), Some([one])) => {
                return (HELD, format!("use `Framing::{one:?}`"));
            }
            (Some(Check::ChainFraming), Some([])) => match self.finding {
                Finding::Different => (FAILED, "neither framing reads the power-on values"),
                Finding::Reordered(_) => (OPEN, "the order of the bits must be right first"),
                _ => return self.read_back(),
            },
            (Some(Check::ChainFraming), Some(_)) => (OPEN, "both framings read the same"),
            (Some(Check::Picture), _) if self.walked => {
                (OPEN, "it held if you saw the dots light one by one, in the order given above")
            }
            (Some(Check::Picture), _) => (OPEN, "the dots were not walked"),
            (None, _) => (OPEN, "no test covers it"),
        };
        (verdict, reason.to_owned())
    }

    pub fn print(&self, out: &mut dyn Write, assumptions: &[Assumption]) -> io::Result<()> {
        if assumptions.is_empty() {
            return writeln!(out, "\nThe description makes no assumptions.");
        }
        writeln!(out, "\nAssumptions")?;
        for Assumption { place, text, check } in assumptions {
            let (verdict, reason) = self.verdict(*check);
            writeln!(out, "  {place}: {text}\n    {verdict}: {reason}")?;
        }
        Ok(())
    }
}
