//! What `generate` does to a folder.

use std::fs;

use crate::{Folder, HEAD};

fn generated(registers: &str) -> Folder {
    let folder = Folder::new();
    assert_eq!(
        folder.write("chip.toml", format!("{HEAD}{registers}")).generate("chip.toml").status,
        0
    );
    folder
}

#[test]
fn only_files_that_differ_are_written() {
    let folder = generated("[registers.a]\naddress = 1\n[registers.b]\naddress = 2\n");
    let untouched = folder.path().join("out/demo/src/registers/a.rs");
    fs::File::options()
        .write(true)
        .open(&untouched)
        .unwrap()
        .set_modified(std::time::UNIX_EPOCH)
        .unwrap();
    folder
        .write(
            "chip.toml",
            format!("{HEAD}[registers.a]\naddress = 1\n[registers.b]\naddress = 3\n"),
        )
        .generate("chip.toml");
    assert!(folder.output()["demo/src/registers/b.rs"].contains("0x03"));
    assert_eq!(untouched.metadata().unwrap().modified().unwrap(), std::time::UNIX_EPOCH);
}

#[test]
fn check_writes_nothing_and_says_what_to_run() {
    let folder = generated("");
    let check = || folder.run(&["generate", "chip.toml", "--check", "--out", "out"]);
    assert_eq!(check().status, 0);
    let before = folder.write("out/demo/src/lib.rs", "edited").output();
    let outcome = check();
    assert!(outcome.status == 1 && outcome.complaint.contains("lib.rs"), "{outcome:?}");
    assert!(
        outcome.complaint.contains("run `regsmith generate chip.toml --out out`"),
        "{outcome:?}"
    );
    assert!(folder.output() == before);
}

#[test]
fn damaged_files_and_a_lost_list_are_mended() {
    let folder = generated("");
    let clean = folder.output();
    let conflict =
        |name: &str| format!("<<<<<<< ours\n{0}=======\n{0}>>>>>>> theirs\n", clean[name]);
    folder
        .write("out/.regsmith-files", conflict(".regsmith-files"))
        .write("out/demo/Cargo.toml", "<<<<<<< ours\n");
    assert_eq!(folder.generate("chip.toml").status, 0);
    assert!(folder.output() == clean);
    fs::remove_file(folder.path().join("out/.regsmith-files")).unwrap();
    assert_eq!(
        folder
            .write("out/demo/src/lib.rs", conflict("demo/src/lib.rs"))
            .generate("chip.toml")
            .status,
        0
    );
    assert!(folder.output() == clean);
}

#[test]
fn stale_files_go_and_the_users_stay() {
    let folder = generated("[registers.a]\naddress = 1\n[registers.b]\naddress = 2\n");
    let copy = folder.output()["demo/src/registers/a.rs"].clone();
    folder
        .write("out/demo/src/registers/copy.rs", copy)
        .write("out/demo/src/registers/b.rs", "// mine now")
        .write("out/notes.txt", "mine");
    assert_eq!(folder.write("chip.toml", HEAD).generate("chip.toml").status, 0);
    let left = folder.output();
    assert!(!left.contains_key("demo/src/registers/a.rs"));
    assert!(
        ["demo/src/registers/copy.rs", "demo/src/registers/b.rs", "notes.txt"]
            .iter()
            .all(|name| left.contains_key(*name))
    );
}

#[test]
fn a_users_file_is_never_overwritten() {
    let folder = Folder::new();
    let outcome =
        folder.write("chip.toml", HEAD).write("out/demo/Cargo.toml", "mine").generate("chip.toml");
    assert!(outcome.status == 1 && outcome.complaint.contains("Cargo.toml"), "{outcome:?}");
    assert_eq!(folder.output().into_values().collect::<Vec<_>>(), ["mine"]);
}

#[cfg(unix)]
#[test]
fn neither_a_link_nor_the_list_leads_out_of_the_folder() {
    let folder = generated("");
    let marked = folder.output()["demo/src/lib.rs"].clone();
    folder
        .write("outside.rs", &marked)
        .write("out/.regsmith-files", "demo/src/../../../outside.rs\n");
    assert_eq!(folder.generate("chip.toml").status, 0);
    let link = folder.path().join("out/demo/Cargo.toml");
    fs::remove_file(&link).unwrap();
    std::os::unix::fs::symlink("../../outside.rs", link).unwrap();
    assert_eq!(folder.generate("chip.toml").status, 1);
    assert_eq!(fs::read_to_string(folder.path().join("outside.rs")).unwrap(), marked);
}

#[test]
fn another_chip_or_another_kind_of_output_removes_nothing() {
    let folder = generated("");
    let before = folder.write("other.toml", HEAD.replace("DEMO", "OTHER")).output();
    assert_eq!(folder.generate("other.toml").status, 0);
    assert_eq!(
        folder.run(&["generate", "chip.toml", "--out", "out", "--emit", "markdown"]).status,
        0
    );
    let after = folder.output();
    assert!(
        before.keys().all(|name| after.contains_key(name))
            && after.contains_key("other/Cargo.toml")
    );
}

#[test]
fn emit_chooses_the_output() {
    let folder = Folder::new();
    folder.write("chip.toml", HEAD).run(&[
        "generate",
        "chip.toml",
        "--out",
        "out",
        "--emit",
        "markdown,schema",
    ]);
    assert_eq!(
        folder.output().into_keys().collect::<Vec<_>>(),
        [".regsmith-files", "demo/README.md", "description.schema.json"]
    );
}

#[test]
fn one_bad_description_stops_all_output() {
    let folder = Folder::new();
    let outcome = folder.write("good.toml", HEAD).write("bad.toml", "format = 1").run(&[
        "generate",
        "good.toml",
        "bad.toml",
        "--out",
        "out",
    ]);
    assert_eq!(outcome.status, 1);
    assert!(!folder.path().join("out").exists());
}
