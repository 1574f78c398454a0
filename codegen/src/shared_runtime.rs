//! `--runtime DIR`: output that uses the runtime crates of another output folder.

use std::path::{Component, Path, PathBuf};

use anyhow::{Context, Result, bail};

use crate::emit::Options;
use crate::emit::runtime::{FOLDER, is_current};

/// The value of `Options::runtime` for output in `out` that is to use the crates in `runtime`.
pub fn locate(runtime: &Path, out: &Path, options: &Options) -> Result<String> {
    // A crate may compile against another release's runtime, and then send wrong bytes.
    for name in options.runtime_crates() {
        if !is_current(runtime, name) {
            bail!(
                "error: {:?} is missing, or is not what this version of regsmith writes\n\
                 help: give --runtime the folder `{FOLDER}` of another output, and generate that \
                 output first, with the same --emit",
                runtime.join(name)
            );
        }
    }
    let path = pathdiff::diff_paths(normalized(runtime)?, normalized(out)?)
        .filter(|path| path.is_relative())
        .context("error: --runtime and --out must be on the same drive")?;
    let parts: Option<Vec<_>> = path.iter().map(|part| part.to_str()).collect();
    let parts = parts.context("error: the path of --runtime is not Unicode")?;
    Ok(if parts.is_empty() { ".".to_owned() } else { parts.join("/") })
}

/// Absolute and without `..`. Links are not followed, because Cargo tells packages apart by their
/// paths as they are written.
fn normalized(path: &Path) -> Result<PathBuf> {
    let absolute = std::path::absolute(path);
    let absolute = absolute.with_context(|| format!("error: cannot find {path:?}"))?;
    let mut result = PathBuf::new();
    for component in absolute.components() {
        if component == Component::ParentDir {
            result.pop();
        } else {
            result.push(component);
        }
    }
    Ok(result)
}
