//! `cargo xtask regenerate`.

use crate::{CHIP, Scratch};

impl Scratch {
    fn regenerate(&self, flags: &str) -> (i32, String) {
        let (status, _, errors) =
            self.run(env!("CARGO_BIN_EXE_xtask"), "", &format!("regenerate {flags}"));
        (status, errors)
    }

    fn regenerated() -> Self {
        let scratch = Self::with_chip();
        assert_eq!(scratch.regenerate("").0, 0);
        scratch.commit();
        scratch
    }
}

#[test]
fn check_fails_on_a_stale_file_and_says_what_to_run() {
    let scratch = Scratch::regenerated();
    assert_eq!(scratch.regenerate("--check").0, 0);
    scratch.set_address("2");
    let (status, errors) = scratch.regenerate("--check");
    assert!(
        status == 1
            && errors.contains("mode.rs")
            && errors.contains("run `cargo xtask regenerate`"),
        "{errors}"
    );
    assert_eq!(scratch.git("status --porcelain generated"), "");
}

#[test]
fn conflict_markers_are_replaced() {
    let scratch = Scratch::regenerated();
    scratch.write("generated/demo1/Cargo.toml", "<<<<<<< ours\n=======\n>>>>>>> theirs\n");
    assert_eq!(scratch.regenerate("").0, 0);
    assert_eq!(scratch.git("status --porcelain"), "");
}

#[test]
fn a_renamed_chip_leaves_only_the_users_files_behind() {
    let scratch = Scratch::regenerated();
    scratch.write("generated/demo1/notes.txt", "mine");
    scratch.write("devices/demo1.toml", &CHIP.replace("DEMO1", "DEMO2"));
    assert_eq!(scratch.regenerate("").0, 0);
    scratch.commit();
    assert_eq!(
        scratch.git("ls-files generated/demo1 generated/manual/demo1.html"),
        "generated/demo1/notes.txt\n"
    );
}

#[test]
fn one_wrong_description_leaves_everything_untouched() {
    let scratch = Scratch::regenerated();
    scratch.set_address("2");
    scratch.write("devices/other.toml", "format = 1\nregister = 1\n");
    let (status, errors) = scratch.regenerate("");
    assert!(status == 1 && errors.contains("other.toml:2:1"), "{errors}");
    assert_eq!(scratch.git("status --porcelain generated"), "");
}
