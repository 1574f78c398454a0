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

/// `branch` has address 1, a colleague's commit after it has 2, and the working tree has 3.
fn behind_a_colleague(branch: &str, remote_branch: &str) -> Scratch {
    let scratch = Scratch::with_chip();
    scratch.git(&format!("branch --move {branch}"));
    scratch.git("switch --create topic");
    scratch.set_address("2");
    scratch.commit();
    scratch.git(&format!("update-ref refs/remotes/{remote_branch} HEAD"));
    scratch.set_address("3");
    scratch
}

#[test]
fn the_newer_of_the_local_and_the_remote_merge_base_is_used() {
    for branch in ["main", "master"] {
        let scratch = behind_a_colleague(branch, &format!("origin/{branch}"));
        scratch.expect_move("", "0x02", "0x03");

        // Now the remote copy is the one that is behind.
        scratch.git(&format!("update-ref refs/remotes/origin/{branch} {branch}"));
        scratch.git(&format!("branch --force {branch} HEAD"));
        scratch.expect_move("", "0x02", "0x03");
    }
}

#[test]
fn the_branch_that_a_fork_tracks_counts_too() {
    let scratch = behind_a_colleague("main", "upstream/main");
    scratch.git("remote add upstream .");
    scratch.git("branch --set-upstream-to upstream/main main");
    scratch.expect_move("", "0x02", "0x03");
}

#[test]
fn origin_head_names_the_default_branch() {
    let scratch = behind_a_colleague("main", "origin/trunk");
    scratch.expect_move("", "0x01", "0x03");
    scratch.git("symbolic-ref refs/remotes/origin/HEAD refs/remotes/origin/trunk");
    scratch.expect_move("", "0x02", "0x03");
}

/// A project whose `devices` is a repository of its own, which the outer one does not know yet.
fn with_inner_repository() -> Scratch {
    let scratch = Scratch::new();
    scratch.git("init --initial-branch main");
    scratch.commit();
    scratch.write("devices/demo1.toml", &CHIP.replace("../shared", "shared"));
    scratch.git("-C devices init");
    commit_inner_address(&scratch, 1);
    scratch
}

fn commit_inner_address(scratch: &Scratch, address: u8) {
    scratch.write("devices/shared/map.toml", &format!("registers.mode.address = {address}"));
    scratch.git("-C devices add --all");
    scratch.git("-C devices commit --message Change");
}

#[test]
fn a_submodule_is_compared_with_the_commit_that_the_base_records() {
    let scratch = with_inner_repository();
    scratch.git("submodule add ./devices devices");
    scratch.commit();
    commit_inner_address(&scratch, 2);
    scratch.expect_move("", "0x01", "0x02");
    assert_eq!(scratch.diff("--fail-on behaviour").0, 1);

    fs::remove_dir_all(scratch.0.path().join("devices/.git")).unwrap();
    let errors = scratch.expect_error("", 1, "error: the base, ");
    assert!(errors.contains("the submodule `devices` does not have the commit"), "{errors}");
}

#[test]
fn descriptions_that_git_does_not_track_are_refused() {
    let scratch = with_inner_repository();
    let errors = scratch.expect_error("", 1, "error: the base, ");
    assert!(errors.contains("does not track `devices`"), "{errors}");

    fs::remove_dir_all(scratch.0.path().join("devices/.git")).unwrap();
    scratch.write(".gitignore", "devices");
    let errors = scratch.expect_error("", 1, "error: the base, ");
    assert!(errors.contains("does not track `devices`"), "{errors}");
}

#[cfg(unix)]
#[test]
fn a_link_is_followed_only_within_the_repository() {
    let scratch = Scratch::with_chip();
    let link = scratch.0.path().join("devices");
    scratch.git("mv devices chips");
    std::os::unix::fs::symlink("chips", &link).unwrap();
    scratch.commit();
    scratch.set_address("2");
    scratch.expect_move("", "0x01", "0x02");

    let elsewhere = Scratch::with_chip();
    fs::remove_file(&link).unwrap();
    std::os::unix::fs::symlink(elsewhere.0.path().join("devices"), &link).unwrap();
    scratch.commit();
    let errors = scratch.expect_error("", 1, "error: the base, ");
    assert!(errors.contains("links to a folder that git does not track"), "{errors}");
}

#[test]
fn the_workflow_reports_on_every_pull_request() {
    let workflow = include_str!("../../../.github/workflows/register-diff.yml");
    let keys: Vec<&str> = workflow.lines().map(str::trim).collect();
    assert!(keys.contains(&"pull_request:"));
    for filter in ["paths", "branches", "if:"] {
        assert!(!keys.iter().any(|key| key.starts_with(filter)), "it has `{filter}`");
    }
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
