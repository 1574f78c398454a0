//! The version that a changed crate needs, by Cargo's rules.

use semver::Version;
use serde::Serialize;

use super::change::Class;
use crate::model::Chip;

/// The size of a bump in Cargo's sense, in which 0.1.0 to 0.2.0 is major.
#[derive(Clone, Copy, Debug, PartialEq, Serialize)]
#[serde(rename_all = "lowercase")]
pub enum Step {
    Major,
    Minor,
    Patch,
}

impl Step {
    pub fn label(self) -> &'static str {
        match self {
            Self::Major => "major",
            Self::Minor => "minor",
            Self::Patch => "patch",
        }
    }

    /// The lowest version that is this step after `version`.
    fn after(self, version: &Version) -> Version {
        let Version { major, minor, patch, .. } = *version;
        // To Cargo, the first number that is not 0 is the major one.
        match self {
            Self::Major if major > 0 => Version::new(major + 1, 0, 0),
            Self::Major if minor > 0 => Version::new(0, minor + 1, 0),
            Self::Minor if major > 0 => Version::new(major, minor + 1, 0),
            _ => Version::new(major, minor, patch + 1),
        }
    }
}

#[derive(Debug, Serialize)]
pub struct Bump {
    #[serde(rename = "crate")]
    pub name: String,
    pub bump: Step,
    pub old: String,
    pub needed: String,
    /// What the new description says.
    pub new: String,
    pub covered: bool,
}

impl Bump {
    pub fn new(old: &Chip, new: &Chip, worst: Class) -> Self {
        let bump = match worst {
            // `cargo update` must not put other bytes on anyone's bus.
            Class::Breaking | Class::Behaviour => Step::Major,
            Class::Additive => Step::Minor,
            Class::Docs => Step::Patch,
        };
        let needed = bump.after(&version(old));
        Self {
            name: new.crate_name.clone(),
            bump,
            old: old.version.clone(),
            needed: needed.to_string(),
            new: new.version.clone(),
            covered: version(new) >= needed,
        }
    }
}

fn version(chip: &Chip) -> Version {
    Version::parse(&chip.version).expect("the checks accept only valid versions")
}
