//! `cargo xtask regenerate`.

use std::path::Path;

use regsmith::Options;
use regsmith::commands::{Failure, deliver, descriptions};

pub fn run(check: bool) -> Result<(), Failure> {
    let chips = regsmith::load_all(&descriptions(Path::new("devices"))?)?;
    let mut options = Options::default();
    options.runtime = Some("../runtime".to_owned());
    let output = regsmith::generate(&chips, &options).exclusive();
    deliver(&output, Path::new("generated"), check, "cargo xtask regenerate")
}
