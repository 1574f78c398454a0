//! The `regsmith` command, as a user runs it.

mod diff;
mod errors;
mod frozen;
mod input;
mod output;

use std::collections::BTreeMap;
use std::fs;
use std::path::Path;
use std::process::Command;

const HEAD: &str = "format = 1\n[device]\nname = \"DEMO\"\n[bus.i2c]\naddress = 0x40\n";

struct Folder(tempfile::TempDir);

#[derive(Debug)]
struct Outcome {
    status: i32,
    complaint: String,
}

impl Folder {
    fn new() -> Self {
        Self(tempfile::tempdir().unwrap())
    }

    fn path(&self) -> &Path {
        self.0.path()
    }

    fn write(&self, name: &str, contents: impl AsRef<[u8]>) -> &Self {
        let path = self.path().join(name);
        fs::create_dir_all(path.parent().unwrap()).unwrap();
        fs::write(path, contents).unwrap();
        self
    }

    fn run(&self, arguments: &[&str]) -> Outcome {
        self.run_with(arguments, &[])
    }

    fn run_with(&self, arguments: &[&str], environment: &[(&str, &str)]) -> Outcome {
        let mut command = Command::new(env!("CARGO_BIN_EXE_regsmith"));
        let output = command
            .args(arguments)
            .envs(environment.iter().copied())
            .current_dir(self.path())
            .output()
            .unwrap();
        Outcome {
            status: output.status.code().unwrap(),
            complaint: String::from_utf8(output.stderr).unwrap(),
        }
    }

    fn generate(&self, file: &str) -> Outcome {
        self.run(&["generate", file, "--out", "out"])
    }

    /// What is said about a description that must be refused, with nothing written.
    fn refusal(&self, file: &str) -> String {
        let outcome = self.generate(file);
        assert_eq!(outcome.status, 1, "{outcome:?}");
        assert!(!self.path().join("out").exists());
        outcome.complaint
    }

    /// Every file under `out`.
    fn output(&self) -> BTreeMap<String, String> {
        let (root, mut files) = (self.path().join("out"), BTreeMap::new());
        let mut pending = vec![root.clone()];
        while let Some(path) = pending.pop() {
            match fs::read_dir(&path) {
                Ok(entries) => pending.extend(entries.map(|entry| entry.unwrap().path())),
                Err(_) => {
                    let name =
                        path.strip_prefix(&root).unwrap().to_str().unwrap().replace('\\', "/");
                    files.insert(name, fs::read_to_string(&path).unwrap());
                }
            }
        }
        files
    }
}

#[test]
fn a_wrong_call_has_status_2() {
    let folder = Folder::new();
    for call in [
        &["check"][..],
        &["generate", "a.toml"],
        &["generate", "a.toml", "--out", "x", "--emit", "pdf"],
        &["frob"],
        &[],
    ] {
        assert_eq!(folder.run(call).status, 2, "{call:?}");
    }
}
