//! `cargo xtask diff` in scratch repositories.

use std::fs;

use crate::{CHIP, Scratch};

impl Scratch {
    fn diff(&self, flags: &str) -> (i32, String, String) {
        self.run(env!("CARGO_BIN_EXE_xtask"), "", &format!("diff {flags}"))
    }

    #[track_caller]
    fn expect_move(&self, flags: &str, before: &str, after: &str) {
        let (status, out, errors) = self.diff(flags);
        assert_eq!(status, 0, "{errors}");
        assert!(out.contains(&format!("before: {before}\n    after:  {after}\n")), "{out}");
    }

    #[track_caller]
    fn expect_error(&self, flags: &str, expected_status: i32, start: &str) -> String {
        let (status, out, errors) = self.diff(flags);
        assert_eq!((status, &*out), (expected_status, ""), "{errors}");
        assert!(errors.starts_with(start), "{errors}");
        errors
    }
}

#[test]
fn the_default_is_the_merge_base_against_the_working_tree() {
    let scratch = Scratch::with_chip();
    assert_eq!(scratch.diff("--fail-on docs"), (0, "No register changes.\n".into(), "".into()));
    scratch.git("branch topic");
    scratch.set_address("2");
    scratch.commit();
    scratch.git("switch topic");
    scratch.set_address("3");
    scratch.commit();
    scratch.set_address("4");

    scratch.expect_move("", "0x01", "0x04");
    scratch.expect_move("--base main", "0x02", "0x04");
    scratch.expect_move("--base HEAD", "0x03", "0x04");
    assert_eq!(scratch.diff("--fail-on behaviour").0, 1);
    assert_eq!(scratch.diff("--fail-on breaking").0, 0);

    scratch.git("update-ref refs/remotes/origin/main main");
    scratch.git("branch --delete --force main");
    scratch.expect_move("", "0x01", "0x04");
    scratch.git("update-ref -d refs/remotes/origin/main");
    scratch.expect_error("", 1, "error: HEAD has no merge base with main or origin/main");
}

#[test]
fn the_working_tree_and_the_index_are_left_alone() {
    let scratch = Scratch::with_chip();
    scratch.set_address("2");
    scratch.git("add --all");
    scratch.set_address("3");
    let read = |path: &str| fs::read(scratch.0.path().join(path)).unwrap();
    let status = || scratch.git("--no-optional-locks status --porcelain --ignored");
    let state = || (read(".git/index"), read("shared/map.toml"), status());
    let before = state();
    scratch.expect_move("", "0x01", "0x03");
    assert_eq!(state(), before);
}

#[test]
fn a_base_without_devices_means_that_every_chip_was_added() {
    let scratch = Scratch::new();
    scratch.git("init --initial-branch main");
    scratch.commit();
    scratch.write("devices/demo1.toml", CHIP);
    scratch.set_address("1");
    let (status, out, errors) = scratch.diff("");
    assert_eq!((status, out.lines().next()), (0, Some("demo1: chip added (additive)")), "{errors}");
}

#[test]
fn the_project_can_be_a_folder_of_a_larger_repository() {
    let scratch = Scratch::with_chip();
    scratch.write("chips/.keep", "");
    scratch.git("mv devices shared chips");
    scratch.commit();
    scratch.write("chips/shared/map.toml", "registers.mode.address = 2");
    let (_, out, errors) = scratch.run(env!("CARGO_BIN_EXE_xtask"), "chips", "diff");
    assert!(out.contains("behaviour: registers.mode: address"), "{out}{errors}");
}

#[test]
fn an_unknown_revision_or_no_repository_is_explained() {
    let scratch = Scratch::with_chip();
    scratch.expect_error("--base nowhere", 2, "error: unknown revision `nowhere`\nhelp: ");
    scratch.expect_error("--base=--all", 2, "error: unknown revision `--all`");
    scratch.expect_error("--base HEAD:devices", 2, "error: unknown revision `HEAD:devices`");
    Scratch::new().expect_error("", 1, "error: cannot find a git repository here");
}

#[test]
fn a_side_that_does_not_load_is_named_with_the_paths_of_the_project() {
    let scratch = Scratch::with_chip();
    scratch.set_address("true");
    scratch.expect_error("", 1, "error: the working tree does not load");
    scratch.commit();
    scratch.set_address("2");
    let errors = scratch.expect_error("", 1, "error: the base, the merge base with main (");
    assert!(errors.contains("--> devices/../shared/map.toml:1:26\n"), "{errors}");
    assert!(!errors.contains("working tree"), "{errors}");
}
