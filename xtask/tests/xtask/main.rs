//! The tasks, in scratch repositories.

mod diff;
mod regenerate;

use std::fs;
use std::process::Command;

use tempfile::TempDir;

/// Its include is outside devices/.
const CHIP: &str = "format = 1\ninclude = [\"../shared/map.toml\"]\n\
                    device.name = \"DEMO1\"\nbus.i2c.address = 0x40\n";

struct Scratch(TempDir);

impl Scratch {
    fn new() -> Self {
        Self(tempfile::Builder::new().prefix("a répo ").tempdir().unwrap())
    }

    /// A repository with the chip on main.
    fn with_chip() -> Self {
        let scratch = Self::new();
        scratch.git("init --initial-branch main");
        scratch.write("devices/demo1.toml", CHIP);
        scratch.set_address("1");
        scratch.commit();
        scratch
    }

    fn write(&self, path: &str, text: &str) {
        let path = self.0.path().join(path);
        fs::create_dir_all(path.parent().unwrap()).unwrap();
        fs::write(path, text).unwrap();
    }

    fn set_address(&self, address: &str) {
        self.write("shared/map.toml", &format!("registers.mode.address = {address}\n"));
    }

    /// The status, standard output and standard error. No outer repository or setting is seen.
    fn run(&self, program: &str, folder: &str, arguments: &str) -> (i32, String, String) {
        let mut command = Command::new(program);
        for (name, _) in
            std::env::vars_os().filter(|(name, _)| name.to_string_lossy().starts_with("GIT_"))
        {
            command.env_remove(name);
        }
        let output = command
            .args(arguments.split_whitespace())
            .current_dir(self.0.path().join(folder))
            .env("GIT_CEILING_DIRECTORIES", self.0.path().parent().unwrap())
            .env("GIT_CONFIG_GLOBAL", self.0.path().join("no-settings"))
            .env("GIT_CONFIG_NOSYSTEM", "1")
            .output()
            .unwrap();
        let [out, errors] =
            [output.stdout, output.stderr].map(|text| String::from_utf8(text).unwrap());
        (output.status.code().unwrap(), out, errors)
    }

    fn git(&self, arguments: &str) -> String {
        let arguments = format!("-c user.name=Test -c user.email=test@example.com {arguments}");
        let (status, out, errors) = self.run("git", "", &arguments);
        assert_eq!(status, 0, "{errors}");
        out
    }

    fn commit(&self) {
        self.git("add --all");
        self.git("commit --allow-empty --message Change");
    }
}
