//! What `generate` does to a folder.

use std::fs;
use std::time::UNIX_EPOCH;

use crate::support::{Folder, HEAD};

const TWO_REGISTERS: &str = "[registers.a]\naddress = 1\n[registers.b]\naddress = 2\n";

fn generated(registers: &str) -> Folder {
    let folder = Folder::new();
    regenerate(&folder, registers);
    folder
}

#[track_caller]
fn regenerate(folder: &Folder, registers: &str) {
    folder.write("chip.toml", format!("{HEAD}{registers}"));
    let outcome = folder.generate("chip.toml");
    assert_eq!(outcome.status, 0, "{outcome:?}");
}

#[test]
fn only_files_that_differ_are_written() {
    let folder = generated(TWO_REGISTERS);
    let untouched = folder.path().join("out/demo/src/registers/a.rs");
    let file = fs::File::options().write(true).open(&untouched).unwrap();
    file.set_modified(UNIX_EPOCH).unwrap();

    regenerate(&folder, &TWO_REGISTERS.replace("address = 2", "address = 3"));
    assert!(folder.output()["demo/src/registers/b.rs"].contains("0x03"));
    assert_eq!(untouched.metadata().unwrap().modified().unwrap(), UNIX_EPOCH);
}

#[test]
fn check_writes_nothing_and_says_what_to_run() {
    let folder = generated(TWO_REGISTERS);
    let check = || folder.run(&["generate", "chip.toml", "--check", "--out", "out"]);
    assert_eq!(check().status, 0);

    folder.write("out/demo/src/lib.rs", folder.output()["demo/src/lib.rs"].clone() + "// edited");
    folder.write("chip.toml", HEAD);
    let before = folder.output();
    let outcome = check();
    assert_eq!(outcome.status, 1);
    outcome.assert_says("lib.rs is missing or out of date");
    outcome.assert_says("a.rs is no longer generated");
    outcome.assert_says("run `regsmith generate chip.toml --out out`");
    assert!(folder.output() == before);
}

#[test]
fn damaged_files_and_a_lost_list_are_mended() {
    let folder = generated("");
    let clean = folder.output();
    let conflict =
        |name: &str| format!("<<<<<<< ours\n{0}=======\n{0}>>>>>>> theirs\n", clean[name]);

    folder.write("out/.regsmith-files", conflict(".regsmith-files"));
    folder.write("out/demo/Cargo.toml", "<<<<<<< ours\n");
    folder.write("out/demo/README.md", "");
    regenerate(&folder, "");
    assert!(folder.output() == clean);

    fs::remove_file(folder.path().join("out/.regsmith-files")).unwrap();
    folder.write("out/demo/src/lib.rs", conflict("demo/src/lib.rs"));
    regenerate(&folder, "");
    assert!(folder.output() == clean);
}

#[test]
fn stale_files_go_and_the_users_stay() {
    let folder = generated(TWO_REGISTERS);
    let copy = folder.output()["demo/src/registers/a.rs"].clone();
    folder.write("out/demo/src/registers/copy.rs", copy);
    folder.write("out/demo/src/registers/b.rs", "// mine now");
    folder.write("out/notes.txt", "mine");

    regenerate(&folder, "");
    let left = folder.output();
    assert!(!left.contains_key("demo/src/registers/a.rs"));
    for name in ["demo/src/registers/copy.rs", "demo/src/registers/b.rs", "notes.txt"] {
        assert!(left.contains_key(name), "{name}");
    }
}

#[test]
fn a_users_file_is_never_overwritten() {
    let folder = Folder::new();
    folder.write("chip.toml", HEAD);
    folder.write("out/demo/Cargo.toml", "mine");
    let outcome = folder.generate("chip.toml");
    assert_eq!(outcome.status, 1);
    outcome.assert_says("something that regsmith did not write is in the way of");
    outcome.assert_says("Cargo.toml");
    assert_eq!(folder.output().into_values().collect::<Vec<_>>(), ["mine"]);
}

#[test]
fn a_generated_file_that_the_user_has_replaced_is_never_overwritten() {
    for name in ["demo/README.md", "demo/Cargo.toml", "demo/src/lib.rs", "manual/index.html"] {
        let folder = generated(TWO_REGISTERS);
        folder.write(&format!("out/{name}"), "# My driver\n");
        folder.write("chip.toml", HEAD);
        let before = folder.output();
        let outcome = folder.generate("chip.toml");
        assert_eq!(outcome.status, 1);
        outcome.assert_says("something that regsmith did not write is in the way of");
        outcome.assert_says(name);
        assert!(folder.output() == before);
    }
}

#[test]
fn every_kind_of_generated_file_is_known_again_by_its_own_text() {
    let folder = Folder::new();
    let chip = test_support::repository().join("devices/is31fl3728.toml");
    let kinds = "--emit=crate,markdown,html,schema,bring-up";
    let generate = || folder.run(&["generate", chip.to_str().unwrap(), "--out", "out", kinds]);
    generate();
    let clean = folder.output();
    for (name, text) in &clean {
        folder.write(&format!("out/{name}"), format!("{text}\n"));
    }
    let outcome = generate();
    assert_eq!(outcome.status, 0, "{outcome:?}");
    assert!(folder.output() == clean);
}

#[test]
fn an_output_folder_that_is_a_file_is_an_error() {
    let folder = Folder::new();
    folder.write("chip.toml", HEAD);
    folder.write("out", "mine");
    let outcome = folder.generate("chip.toml");
    assert_eq!(outcome.status, 1);
    outcome.assert_says("error: cannot update out");
}

#[cfg(unix)]
#[test]
fn neither_a_link_nor_the_list_leads_out_of_the_folder() {
    let folder = generated("");
    let marked = folder.output()["demo/src/lib.rs"].clone();
    folder.write("outside.rs", &marked);
    folder.write("out/.regsmith-files", "demo/src/../../../outside.rs\n");
    regenerate(&folder, "");

    let link = folder.path().join("out/demo/Cargo.toml");
    fs::remove_file(&link).unwrap();
    std::os::unix::fs::symlink("../../outside.rs", link).unwrap();
    assert_eq!(folder.generate("chip.toml").status, 1);
    assert_eq!(fs::read_to_string(folder.path().join("outside.rs")).unwrap(), marked);
}

#[test]
fn another_chip_or_another_kind_of_output_removes_nothing() {
    let folder = generated("");
    let before = folder.output();
    folder.write("other.toml", HEAD.replace("DEMO", "OTHER"));
    assert_eq!(folder.generate("other.toml").status, 0);
    let outcome = folder.run(&["generate", "chip.toml", "--out", "out", "--emit", "markdown"]);
    assert_eq!(outcome.status, 0);

    let after = folder.output();
    assert!(before.keys().all(|name| after.contains_key(name)));
    assert!(after.contains_key("other/Cargo.toml"));
}

#[test]
fn emit_chooses_the_output() {
    let folder = Folder::new();
    folder.write("chip.toml", HEAD);
    folder.run(&["generate", "chip.toml", "--out", "out", "--emit", "markdown,schema"]);
    let names: Vec<String> = folder.output().into_keys().collect();
    assert_eq!(names, [".regsmith-files", "demo/README.md", "description.schema.json"]);
}

#[test]
fn one_bad_description_stops_all_output() {
    let folder = Folder::new();
    folder.write("good.toml", HEAD);
    folder.write("bad.toml", "format = 1");
    let outcome = folder.run(&["generate", "good.toml", "bad.toml", "--out", "out"]);
    assert_eq!(outcome.status, 1);
    assert!(!folder.path().join("out").exists());
}
