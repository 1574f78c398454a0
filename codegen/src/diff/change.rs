//! One entry of a report. These types are also its JSON.

use std::fmt;

use serde::Serialize;

use crate::model::{Chip, Notes};

/// What a change does to a program that uses the crate, from the least severe.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, clap::ValueEnum)]
#[serde(rename_all = "lowercase")]
pub enum Class {
    /// Only prose or package metadata differs.
    Docs,
    /// Programs compile and send the same bytes as before.
    Additive,
    /// Programs compile, but other bytes go on the wire.
    #[value(alias = "behavior")]
    Behaviour,
    /// A program may stop compiling.
    Breaking,
}

impl fmt::Display for Class {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.pad(match self {
            Self::Docs => "docs",
            Self::Additive => "additive",
            Self::Behaviour => "behaviour",
            Self::Breaking => "breaking",
        })
    }
}

#[derive(Clone, Debug, Serialize)]
pub struct Change {
    /// The name of the crate.
    pub chip: String,
    pub class: Class,
    /// The item's key in the description, under its new name.
    pub place: String,
    /// Our own words, never the user's.
    pub what: &'static str,
    pub before: Option<String>,
    pub after: Option<String>,
    /// Prose that changed together with a name.
    pub notes: Vec<Prose>,
    pub wire: Vec<Wire>,
    /// Lines that are aligned in a fixed-width font.
    pub layout: Vec<String>,
}

impl Change {
    pub(super) fn new(chip: &Chip, class: Class, place: &str, what: &'static str) -> Self {
        Self {
            chip: chip.crate_name.clone(),
            class,
            place: place.to_owned(),
            what,
            before: None,
            after: None,
            notes: Vec::new(),
            wire: Vec::new(),
            layout: Vec::new(),
        }
    }
}

/// The transfers that one action makes.
#[derive(Clone, Debug, Serialize)]
pub struct Wire {
    pub buses: Vec<String>,
    pub action: String,
    pub before: String,
    pub after: String,
}

#[derive(Clone, Debug, Serialize)]
pub struct Prose {
    pub what: &'static str,
    pub before: Option<String>,
    pub after: Option<String>,
}

impl Prose {
    /// Each key that differs. Of a list, only the entries that differ are shown.
    pub(super) fn between(notes: [&Notes; 2]) -> Vec<Self> {
        if notes[0] == notes[1] {
            return Vec::new();
        }
        let [old, new] = notes.map(entries);
        let differing = old.into_iter().zip(new).filter(|(old, new)| old != new);
        let prose = differing.map(|((what, old), (_, new))| {
            let only = |these: &[String], those: &[String]| -> Vec<String> {
                these.iter().filter(|text| !those.contains(text)).cloned().collect()
            };
            let shown = [only(&old, &new), only(&new, &old)];
            let is_reordered = shown.iter().all(Vec::is_empty);
            let [before, after] = if is_reordered { [old, new] } else { shown }
                .map(|texts| (!texts.is_empty()).then(|| texts.join(" / ")));
            Self { what, before, after }
        });
        prose.collect()
    }
}

fn entries(notes: &Notes) -> [(&'static str, Vec<String>); 6] {
    let Notes { doc, mnemonic, source, warnings, errata, assumptions } = notes;
    let assumptions =
        assumptions.iter().map(|crate::model::Assumption { text, check }| {
            match check.map(|check| serde_json::json!(check)) {
                Some(check) => format!("{text} (check = {check})"),
                None => text.clone(),
            }
        });
    [
        ("doc", doc.iter().cloned().collect()),
        ("mnemonic", mnemonic.iter().cloned().collect()),
        ("source", source.iter().cloned().collect()),
        ("warnings", warnings.clone()),
        ("errata", errata.clone()),
        ("assumptions", assumptions.collect()),
    ]
}
