//! One entry of a report. These types are also its JSON.

use std::fmt;

use serde::Serialize;

use super::pair::Pair;
use crate::model::{Assumption, Chip, Notes};

/// The place of a change that adds or removes a whole chip. No key of a description has this name.
const WHOLE_CHIP: &str = "chip";

/// What a change does to a program that uses the crate, from the least severe.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, clap::ValueEnum)]
#[serde(rename_all = "lowercase")]
pub enum Class {
    /// Only prose or package metadata differs.
    Docs,
    /// Programs compile, get the same results and send the same bytes.
    Additive,
    /// Programs compile, but get other results or send other bytes.
    #[value(alias = "behavior")]
    Behaviour,
    /// A program may stop compiling.
    Breaking,
}

impl Class {
    /// For a change that is breaking if it changes a Rust signature, and else only moves bytes.
    pub(super) fn breaking_if(changes_signature: bool) -> Self {
        if changes_signature { Self::Breaking } else { Self::Behaviour }
    }

    /// For a part of the API that comes or goes.
    pub(super) fn additive_if(is_gain: bool) -> Self {
        if is_gain { Self::Additive } else { Self::Breaking }
    }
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
    pub wire: Vec<Example>,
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

    pub(super) fn whole_chip(chip: &Chip, class: Class, what: &'static str) -> Self {
        Self::new(chip, class, WHOLE_CHIP, what)
    }

    pub(super) fn is_whole_chip(&self) -> bool {
        self.place == WHOLE_CHIP
    }
}

/// The transfers that one action makes.
#[derive(Clone, Debug, Serialize)]
pub struct Example {
    pub buses: Vec<String>,
    pub action: String,
    pub before: String,
    pub after: String,
}

/// A key of an item's notes that changed.
#[derive(Clone, Debug, Serialize)]
pub struct Prose {
    pub what: &'static str,
    pub before: Option<String>,
    pub after: Option<String>,
}

impl Prose {
    /// Each key that differs.
    pub(super) fn between(notes: Pair<&Notes>) -> Vec<Self> {
        let mut changes = Vec::new();
        if !notes.differs() {
            return changes;
        }
        for (old, new) in keys(notes.old).into_iter().zip(keys(notes.new)) {
            if old.texts != new.texts {
                changes.push(Self::of_key(new.name, Pair::new(old.texts, new.texts)));
            }
        }
        changes
    }

    /// Shows only the entries of a list that differ, unless just their order does.
    fn of_key(what: &'static str, lists: Pair<Vec<String>>) -> Self {
        let mut shown = lists.clone();
        shown.old.retain(|text| !lists.new.contains(text));
        shown.new.retain(|text| !lists.old.contains(text));
        if shown.as_ref().all(Vec::is_empty) {
            shown = lists;
        }
        let texts = shown.map(|texts| (!texts.is_empty()).then(|| texts.join(" / ")));
        Self { what, before: texts.old, after: texts.new }
    }
}

struct Key {
    name: &'static str,
    texts: Vec<String>,
}

fn keys(notes: &Notes) -> Vec<Key> {
    let Notes { doc, mnemonic, source, warnings, errata, assumptions } = notes;
    vec![
        Key { name: "doc", texts: doc.as_slice().to_vec() },
        Key { name: "mnemonic", texts: mnemonic.as_slice().to_vec() },
        Key { name: "source", texts: source.as_slice().to_vec() },
        Key { name: "warnings", texts: warnings.clone() },
        Key { name: "errata", texts: errata.clone() },
        Key { name: "assumptions", texts: assumptions.iter().map(assumption).collect() },
    ]
}

fn assumption(assumption: &Assumption) -> String {
    let Assumption { text, check } = assumption;
    match check {
        Some(check) => format!("{text} (check = {})", serde_json::json!(check)),
        None => text.clone(),
    }
}
