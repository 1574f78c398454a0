//! `cargo xtask regenerate`.

use std::fs;
use std::path::{Path, PathBuf};

use regsmith::Options;
use regsmith::commands::{Failure, deliver};

pub fn run(check: bool) -> Result<(), Failure> {
    let chips = regsmith::load_all(&descriptions(Path::new("devices"))?)?;
    let mut options = Options::default();
    options.runtime = Some("../runtime".to_owned());
    let output = regsmith::generate(&chips, &options).exclusive();
    deliver(&output, Path::new("generated"), check, "cargo xtask regenerate")
}

/// Each TOML file right in `folder` is a chip. Includes live in its subfolders.
pub fn descriptions(folder: &Path) -> Result<Vec<PathBuf>, Failure> {
    let entries = fs::read_dir(folder)
        .map_err(|error| format!("error: cannot read {}: {error}", folder.display()))?;
    let mut paths = entries.map(|entry| Ok(entry?.path())).collect::<Result<Vec<_>, Failure>>()?;
    let is_hidden = |path: &PathBuf| {
        path.file_name().is_some_and(|name| name.as_encoded_bytes().starts_with(b"."))
    };
    paths.retain(|path| {
        path.extension().is_some_and(|extension| extension.eq_ignore_ascii_case("toml"))
            && !is_hidden(path)
    });
    paths.sort();
    Ok(paths)
}
