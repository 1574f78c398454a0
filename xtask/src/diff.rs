//! `cargo xtask diff`: the descriptions of the working tree against those of a commit.

mod base;
mod checkout;
mod git;

use std::path::Path;

use anyhow::{Result, anyhow};
use regsmith::diff::{Flags, Report, both_sides, load};

use self::base::Base;
use self::git::git;

const DEVICES: &str = "devices";

pub fn run(revision: Option<&str>, flags: &Flags) -> Result<()> {
    let top = git(&["rev-parse", "--show-toplevel"]).map_err(|cause| {
        anyhow!(
            "error: cannot find a git repository here: {cause}\n\
             help: `regsmith diff OLD NEW` compares two files or folders without git"
        )
    })?;
    let base = match revision {
        Some(revision) => Base::named(revision)?,
        None => Base::of_default_branch()?,
    };
    let old = checkout::descriptions(&base.commit, Path::new(&top), DEVICES)
        .map_err(|errors| format!("error: the base, {base}, does not load\n\n{errors}"));
    let new = load(Path::new(DEVICES))
        .map_err(|errors| format!("error: the working tree does not load\n\n{errors}"));
    let sides = both_sides(old, new)?;
    Report::of_folders(&sides.old, &sides.new).deliver(flags)
}
