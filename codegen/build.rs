//! Embeds the runtime crates, so that an installed `regsmith` can write them beside its output.
//!
//! `runtime/` in this package links to the crates in `../runtime`, and `cargo package` and
//! `cargo vendor` turn the links into copies. They leave out any folder with a `Cargo.toml`, so the
//! links to the manifests are called `manifest.toml`.

use std::error::Error;
use std::fmt::Write;
use std::path::{Path, PathBuf};
use std::{env, fs, io};

fn main() -> Result<(), Box<dyn Error>> {
    let package = PathBuf::from(env::var("CARGO_MANIFEST_DIR")?);
    let mut root = package.join("runtime");
    let mut manifest = "manifest.toml";
    // On Windows, git may check a link out as a text file.
    if !root.join("transport/src").is_dir() {
        root = package.join("../runtime");
        manifest = "Cargo.toml";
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
    write_decoding_module(&root)
}

/// The library compiles the simulator's decoder as a module, as no registry has regsmith-sim.
fn write_decoding_module(runtime: &Path) -> Result<(), Box<dyn Error>> {
    let source = runtime.join("sim").join("src").join("decoding").join("mod.rs");
    // That crate builds on an older Rust, so Clippy must not ask for newer features in it.
    let declaration =
        format!("#[clippy::msrv = \"1.85\"]\n#[path = {source:?}]\npub mod decoding;\n");
    fs::write(Path::new(&env::var("OUT_DIR")?).join("decoding.rs"), declaration)?;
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
