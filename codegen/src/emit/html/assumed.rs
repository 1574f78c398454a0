//! The assumptions about a whole chip or bus, as a card shows them beside its bytes.
//!
//! A description does not say which of them are about bytes. But one that bring-up checks on the
//! bus is, so those are spelt out, and a link leads to the others.

use serde::Serialize;

use crate::model::{AssumptionCheck, Chip};
use crate::wording::text::plural;

#[derive(Default, Serialize)]
pub struct Assumed {
    texts: Vec<String>,
    /// The text of the link, if there are others.
    others: Option<String>,
}

/// What the bytes of a card are for.
#[derive(Clone, Copy, PartialEq)]
pub enum Subject {
    /// They hold the dots of the matrix, or show them.
    Picture,
    Other,
}

pub fn of(chip: &Chip, subject: Subject) -> Assumed {
    let mut sources = vec![(String::new(), &chip.notes)];
    sources.extend(chip.buses.iter().map(|bus| (format!("{}: ", bus.kind.label()), &bus.notes)));

    let mut texts = Vec::new();
    let mut others = 0;
    for (label, notes) in sources {
        for assumption in &notes.assumptions {
            let applies = match assumption.check {
                Some(AssumptionCheck::ReadBack) => true,
                Some(AssumptionCheck::Picture) => subject == Subject::Picture,
                // A card shows the bytes for one chip.
                Some(AssumptionCheck::ChainFraming) | None => false,
            };
            if applies {
                texts.push(format!("{label}{}", assumption.text));
            } else {
                others += 1;
            }
        }
    }
    let noun = if texts.is_empty() { "assumption" } else { "more assumption" };
    let others = (others > 0).then(|| format!("{} about the whole chip", plural(others, noun)));
    Assumed { texts, others }
}
