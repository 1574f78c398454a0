//! The changes between two chips, or two sets of chips.

use std::cmp::Reverse;
use std::path::PathBuf;

use serde::Serialize;

use super::change::{Change, Class};
use super::comparison::Comparison;
use super::pair::Pair;
use super::version::Bump;
use super::{compare, matching, renames};
use crate::model::Chip;
use crate::plan::Plan;

/// A chip, and the file that describes it.
pub struct Described {
    pub file: PathBuf,
    pub chip: Chip,
}

/// Every change, and the version that each changed crate needs.
#[derive(Default, Serialize)]
pub struct Report {
    /// Chip by chip, the most severe first.
    pub changes: Vec<Change>,
    pub(super) bumps: Vec<Bump>,
}

impl Report {
    /// Compares two versions of one chip, whatever their names.
    pub fn of_chips(old: &Chip, new: &Chip) -> Self {
        let renamed = renames::follow(old, new);
        let old_plan = Plan::new(&renamed.chip);
        let new_plan = Plan::new(new);
        let plans = Pair::new(&old_plan, &new_plan);
        let mut comparison = Comparison { plans, changes: renamed.changes };
        compare::chip(&mut comparison);

        let mut report = Self { changes: comparison.changes, bumps: Vec::new() };
        report.changes.sort_by_key(|change| Reverse(change.class));
        if let Some(worst) = report.changes.first() {
            report.bumps.push(Bump::new(old, new, worst.class));
        }
        report
    }

    /// Compares two sets of chips. One that keeps its file name or its registers was renamed.
    pub fn of_folders(old: &[Described], new: &[Described]) -> Self {
        let mut matcher = matching::Matcher::new(Pair { old, new });
        matcher.by(|item| Some(item.chip.crate_name.clone()));
        matcher.by(|item| item.file.file_name());
        matcher.by(|item| Some(format!("{:?}", item.chip.registers)));
        let matches = matcher.finish();

        let mut report = Self::default();
        for index in matches.removed {
            report.changes.push(Change::whole_chip(&old[index].chip, Class::Breaking, "removed"));
        }
        for index in matches.added {
            report.changes.push(Change::whole_chip(&new[index].chip, Class::Additive, "added"));
        }
        for indices in matches.kept {
            let of_chip = Self::of_chips(&old[indices.old].chip, &new[indices.new].chip);
            report.changes.extend(of_chip.changes);
            report.bumps.extend(of_chip.bumps);
        }
        report
    }
}
