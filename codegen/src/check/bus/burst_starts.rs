//! The addresses at which the driver may start a burst, and so send the `burst_flag`.

use std::collections::HashSet;

use crate::check::register::claim::{Claim, Direction};
use crate::description::Description;
use crate::model::{Chip, Header, Name};

pub struct BurstStarts<'a> {
    chip: &'a Chip,
    /// The registers that a group, a split or a matrix may send together with their neighbours.
    joined: HashSet<String>,
    highest_joined_address: u32,
}

impl<'a> BurstStarts<'a> {
    pub fn new(description: &Description, chip: &'a Chip, claims: &[Claim]) -> Self {
        let joined = joined_registers(description);
        let mut starts = Self { chip, joined, highest_joined_address: 0 };
        let ends = claims.iter().filter(|claim| starts.is_joined(claim)).map(highest_address);
        starts.highest_joined_address = ends.max().unwrap_or(0);
        starts
    }

    /// A burst may start at each address of the claim that is below this one.
    pub fn limit(&self, claim: &Claim) -> u32 {
        let chip_steps = match claim.direction {
            Direction::Read => self.chip.burst_reads,
            Direction::Write => self.chip.burst_writes,
        };
        if claim.is_long_command {
            u32::MAX
        } else if claim.register.is_none() || !chip_steps {
            0
        } else if self.is_joined(claim) {
            self.highest_joined_address
        } else {
            highest_address(claim)
        }
    }

    fn is_joined(&self, claim: &Claim) -> bool {
        let is_named = |name: &Name| self.joined.contains(&name.snake);
        claim.header == Header::Address && claim.register.as_ref().is_some_and(is_named)
    }
}

/// By the description, because the model has no groups, splits or matrix yet.
fn joined_registers(description: &Description) -> HashSet<String> {
    let mut names: Vec<&str> = Vec::new();
    for (_, group) in description.groups.iter() {
        names.extend(group.registers.iter().map(|name| name.as_str()));
    }
    for (_, split) in description.splits.iter() {
        names.extend(split.parts.iter().filter_map(|part| part.split('.').next()));
    }
    if description.matrix.is_some() {
        names.extend(description.registers.iter().map(|(name, _)| name.as_str()));
    }
    names.into_iter().filter_map(Name::new).map(|name| name.snake).collect()
}

fn highest_address(claim: &Claim) -> u32 {
    claim.locations().iter().map(|location| location.address).max().unwrap_or(0)
}
