//! `cargo xtask package`: makes the package of `regsmith`, whether or not the checkout has links.
//!
//! `codegen/runtime` links to the runtime. Where git checks links out as text files, as on Windows,
//! Cargo would pack that text. So it runs in a copy that has the linked files in place of the links.

use std::fs;
use std::path::Path;
use std::process::Command;

use anyhow::{Context, Result};

use crate::process;

/// How git's index marks a link, however it is checked out.
const LINK_MODE: &str = "120000";

pub fn run(no_verify: bool) -> Result<()> {
    let staged = tempfile::tempdir().context("error: cannot make a temporary folder")?;
    let index = process::output(Command::new("git").args(["ls-files", "--stage", "-z"]))?;
    for (facts, path) in index.split('\0').filter_map(|entry| entry.split_once('\t')) {
        let is_link = facts.starts_with(LINK_MODE);
        stage(Path::new(path), is_link, staged.path())
            .with_context(|| format!("error: cannot copy {path}"))?;
    }

    let mut cargo = process::cargo();
    cargo.args(["package", "--package", "regsmith", "--target-dir", "target"]);
    cargo.arg("--manifest-path").arg(staged.path().join("Cargo.toml"));
    if no_verify {
        cargo.arg("--no-verify");
    }
    process::output(&mut cargo)?;
    Ok(())
}

fn stage(path: &Path, is_link: bool, staged: &Path) -> Result<()> {
    let is_link_as_text = is_link && !path.is_symlink();
    let source = if is_link_as_text {
        path.with_file_name(fs::read_to_string(path)?)
    } else {
        path.to_owned()
    };
    copy(&source, &staged.join(path))
}

/// Copies a file or a whole folder, and follows links.
fn copy(from: &Path, to: &Path) -> Result<()> {
    if from.is_dir() {
        for entry in fs::read_dir(from)? {
            let name = entry?.file_name();
            copy(&from.join(&name), &to.join(&name))?;
        }
        return Ok(());
    }
    if let Some(folder) = to.parent() {
        fs::create_dir_all(folder)?;
    }
    fs::copy(from, to)?;
    Ok(())
}
