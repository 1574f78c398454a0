//! Embeds the runtime crates, so that an installed `regsmith` can write them beside its output.
//!
//! A checkout has them in `../runtime`. A package has copies in `runtime/`, which `cargo package` makes
//! by following the links there. Cargo leaves out any folder with a `Cargo.toml`, hence `manifest.toml`.

use std::error::Error;
use std::fmt::Write;
use std::path::{Path, PathBuf};
use std::{env, fs, io};

fn main() -> Result<(), Box<dyn Error>> {
    let package = PathBuf::from(env::var("CARGO_MANIFEST_DIR")?);
    let packaged = package.join("Cargo.toml.orig").exists();
    let (root, manifest) = match packaged {
        true => (package.join("runtime"), "manifest.toml"),
        false => (package.join("../runtime"), "Cargo.toml"),
    };
    println!("cargo::rerun-if-changed={}", root.display());
    let mut table = String::from("&[\n");
    for folder in entries(&root)?.into_iter().filter(|path| path.is_dir()) {
        let mut files = vec![folder.join(manifest)];
        add_files(&folder.join("src"), &mut files)?;
        for file in files {
            let name = file.strip_prefix(&root)?.to_string_lossy().replace('\\', "/");
            writeln!(
                table,
                "({:?}, include_str!({file:?})),",
                name.replace(manifest, "Cargo.toml")
            )?;
        }
    }
    fs::write(Path::new(&env::var("OUT_DIR")?).join("runtime.rs"), table + "]")?;
    Ok(())
}

fn entries(folder: &Path) -> io::Result<Vec<PathBuf>> {
    fs::read_dir(folder)?.map(|entry| Ok(entry?.path())).collect()
}

fn add_files(folder: &Path, files: &mut Vec<PathBuf>) -> io::Result<()> {
    for path in entries(folder)? {
        if path.is_dir() {
            add_files(&path, files)?;
        } else if path.extension().is_some_and(|extension| extension == "rs") {
            files.push(path);
        }
    }
    Ok(())
}
