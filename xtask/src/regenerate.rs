//! `cargo xtask regenerate`.

use std::path::Path;

use regsmith::commands::{Failure, deliver, descriptions, load_and_warn};
use regsmith::{Chip, Options};

/// With `check`, a warning is a failure too: the repository's own descriptions have none.
pub fn run(check: bool) -> Result<(), Failure> {
    let chips = load_and_warn(&descriptions(Path::new("devices"))?, check)?;
    update(&chips, check)
}

pub fn chips() -> Result<Vec<Chip>, Failure> {
    Ok(regsmith::load_all(&descriptions(Path::new("devices"))?)?)
}

/// Brings generated/ up to date with `chips`, or with `check` fails if it is not.
pub fn update(chips: &[Chip], check: bool) -> Result<(), Failure> {
    let mut options = Options::default();
    options.runtime = Some("../runtime".to_owned());
    let output = regsmith::generate(chips, &options).exclusive();
    deliver(&output, Path::new("generated"), check, "cargo xtask regenerate")
}
