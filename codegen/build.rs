//! Embeds the runtime crates, so that an installed `regsmith` can write them beside its output.
//!
//! A package holds only what is below its own folder, so `runtime/` in this one links to the crates
//! in `../runtime`, and `cargo package` and `cargo vendor` turn the links into copies. They leave
//! out any folder with a `Cargo.toml`, so the links to the manifests are called `manifest.toml`.

use std::error::Error;
use std::fmt::Write;
use std::path::{Path, PathBuf};
use std::{env, fs, io};

const NO_RUNTIME: &str = "this copy of regsmith lacks its runtime, because it was made from a \
    checkout without symbolic links. Make the package with `cargo xtask package`, or set \
    `core.symlinks = true` in git before you vendor it";

fn main() -> Result<(), Box<dyn Error>> {
    let package = PathBuf::from(env::var("CARGO_MANIFEST_DIR")?);
    let has_crates = |folder: &Path| folder.join("transport/src").is_dir();
    let mut root = package.join("runtime");
    let mut manifest = "manifest.toml";
    // On Windows, git may check a link out as a text file.
    println!("cargo::rustc-check-cfg=cfg(links_are_text)");
    if !has_crates(&root) {
        println!("cargo::rustc-cfg=links_are_text");
        root = package.join("../runtime");
        manifest = "Cargo.toml";
    }
    if !has_crates(&root) {
        println!("cargo::error={NO_RUNTIME}");
        return Ok(());
    }
    println!("cargo::rerun-if-changed={}", root.display());

    let mut table = String::from("&[\n");
    for folder in entries(&root)?.into_iter().filter(|path| path.is_dir()) {
        let mut files = vec![folder.join(manifest)];
        add_sources(&folder.join("src"), &mut files)?;
        for file in files {
            let name = file.strip_prefix(&root)?.to_string_lossy();
            let name = name.replace('\\', "/").replace(manifest, "Cargo.toml");
            writeln!(table, "({name:?}, include_str!({file:?})),")?;
        }
    }
    fs::write(Path::new(&env::var("OUT_DIR")?).join("runtime.rs"), table + "]")?;
    Ok(())
}

fn entries(folder: &Path) -> io::Result<Vec<PathBuf>> {
    fs::read_dir(folder)?.map(|entry| Ok(entry?.path())).collect()
}

fn add_sources(folder: &Path, files: &mut Vec<PathBuf>) -> io::Result<()> {
    for path in entries(folder)? {
        if path.is_dir() {
            add_sources(&path, files)?;
        } else if path.extension().is_some_and(|extension| extension == "rs") {
            files.push(path);
        }
    }
    Ok(())
}
