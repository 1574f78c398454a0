//! A Cargo workspace of freshly generated crates, with test modules that use them.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

pub use test_support::repository;
use test_support::scratch_folder;

pub fn files_in(folder: &Path, extension: &str) -> Vec<PathBuf> {
    let paths = fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path());
    let mut paths: Vec<_> =
        paths.filter(|path| path.extension().is_some_and(|found| found == extension)).collect();
    paths.sort();
    paths
}

/// An empty folder that is kept after the run, so that a failure can be looked into.
pub fn empty_folder(name: &str) -> PathBuf {
    let folder = scratch_folder().join("descriptions").join(name);
    let _ = fs::remove_dir_all(&folder);
    fs::create_dir_all(&folder).unwrap();
    folder
}

pub struct Scratch(PathBuf);

impl Scratch {
    pub fn new(name: &str, descriptions: &[PathBuf], modules: &[PathBuf]) -> Self {
        let folder = empty_folder(name);
        let chips = regsmith::load_all(descriptions).unwrap_or_else(|errors| panic!("{errors}"));
        let mut options = regsmith::Options::default();
        options.runtime = Some(relative(&folder, &repository().join("runtime")));
        regsmith::generate(&chips, &options).write(&folder).unwrap();

        let mut manifest = format!(
            "[workspace]\n[profile.dev]\ndebug = false\n[package]\nname = \"{name}\"\nedition = \"2024\"\n\
             [lib]\npath = \"lib.rs\"\n[dependencies]\nembedded-graphics-core = \"0.4\"\nsmart-leds-trait = \"0.3\"\n\
             test-support = {{ path = {:?} }}\n",
            repository().join("tests/support")
        );
        for chip in &chips {
            let drawing =
                if chip.matrix.is_some() { ", \"embedded-graphics\", \"smart-leds\"" } else { "" };
            manifest += &format!(
                "{0} = {{ path = \"{0}\", features = [\"async\", \"sim\"{drawing}] }}\n",
                chip.crate_name
            );
        }
        let modules = modules.iter().map(|path| {
            format!("#[path = {path:?}]\nmod test_{};\n", path.file_stem().unwrap().display())
        });
        fs::write(folder.join("lib.rs"), format!("#![cfg(test)]\n{}", modules.collect::<String>()))
            .unwrap();
        fs::write(folder.join("Cargo.toml"), manifest).unwrap();
        fs::copy(repository().join("Cargo.lock"), folder.join("Cargo.lock")).unwrap();
        Self(folder)
    }

    pub fn lint(&self) {
        self.cargo(&[
            "clippy",
            "--workspace",
            "--all-targets",
            "--all-features",
            "--keep-going",
            "--",
            "-Dwarnings",
        ]);
    }

    /// Fails if any text has become a link or a tag.
    pub fn document(&self) {
        self.cargo(&["doc", "--workspace", "--all-features", "--no-deps", "--keep-going"]);
    }

    pub fn test(&self) {
        let printed = self.cargo(&["test", "--lib"]);
        assert!(!printed.contains(" 0 passed"), "{printed}");
    }

    pub fn cargo(&self, arguments: &[&str]) -> String {
        let output = Command::new(env!("CARGO"))
            .args(arguments)
            .current_dir(&self.0)
            .env("CARGO_TARGET_DIR", self.0.with_file_name("target"))
            .env("CARGO_INCREMENTAL", "0")
            .env("RUSTDOCFLAGS", "-Dwarnings")
            .output()
            .unwrap();
        let [printed, complaint] =
            [output.stdout, output.stderr].map(|bytes| String::from_utf8(bytes).unwrap());
        assert!(output.status.success(), "in {}:\n{printed}\n{complaint}", self.0.display());
        printed
    }
}

fn relative(from: &Path, to: &Path) -> String {
    let shared = from.components().zip(to.components()).take_while(|(a, b)| a == b).count();
    let down = to.components().skip(shared).map(|part| part.as_os_str().to_str().unwrap());
    from.components().skip(shared).map(|_| "..").chain(down).collect::<Vec<_>>().join("/")
}
