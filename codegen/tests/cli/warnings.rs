//! What a warning does to the commands and the library. `diagnostics/` has the text of each.

use crate::support::{Folder, HEAD};

const UNUSED_ENUM: &str = "[enums.mode]\nvalues = { off = 0 }\n";

fn doubtful() -> Folder {
    let folder = Folder::new();
    folder.write("chip.toml", format!("{HEAD}{UNUSED_ENUM}"));
    folder
}

#[test]
fn generate_warns_and_writes_the_same_as_when_the_warning_is_allowed() {
    let warned = doubtful();
    let outcome = warned.generate("chip.toml");
    assert_eq!(outcome.status, 0);
    outcome.assert_says("warning: no field or strap uses the enum `mode`");

    let allowed = Folder::new();
    allowed.write("chip.toml", format!("{HEAD}{UNUSED_ENUM}allow = [\"unused_enum\"]\n"));
    let outcome = allowed.run(&["generate", "chip.toml", "--out", "out", "--deny-warnings"]);
    assert_eq!(outcome.status, 0, "{outcome:?}");
    assert!(warned.output() == allowed.output());
}

#[test]
fn a_denied_warning_fails_and_nothing_is_written() {
    let folder = doubtful();
    for call in [
        &["check", "chip.toml", "--deny-warnings"][..],
        &["generate", "chip.toml", "--out", "out", "--deny-warnings"],
    ] {
        let outcome = folder.run(call);
        assert_eq!(outcome.status, 1, "{outcome:?}");
        outcome.assert_says("chip.toml:6:8");
        outcome.assert_says("error: warnings are denied");
    }
    assert!(!folder.path().join("out").exists());
}

#[test]
fn the_library_returns_warnings_beside_the_same_chip() {
    let folder = doubtful();
    let path = folder.path().join("chip.toml");
    let loaded = regsmith::load_with_warnings(&[&path]).unwrap();
    assert_eq!(loaded.warnings.len(), 1);
    assert!(loaded.warnings[0].to_string().starts_with("warning: no field or strap uses"));
    assert_eq!(loaded.chips, [regsmith::load(&path).unwrap()]);
}

#[test]
fn a_shared_include_may_have_unused_enums_and_is_warned_of_once() {
    let folder = Folder::new();
    let command = "[commands.reset]\naddress = 1\nresets = true\n";
    folder.write("map.toml", format!("{UNUSED_ENUM}{command}"));
    folder.write("a.toml", format!("include = \"map.toml\"\n{HEAD}"));
    folder.write("b.toml", format!("include = \"map.toml\"\n{}", HEAD.replace("DEMO", "OTHER")));
    let outcome = folder.run(&["check", "a.toml", "b.toml"]);
    assert_eq!(outcome.complaint.matches("warning: ").count(), 1, "{outcome:?}");
    outcome.assert_says("has no wait");
}

#[test]
fn the_repositorys_descriptions_have_no_warnings() {
    let devices = concat!(env!("CARGO_MANIFEST_DIR"), "/../devices");
    let examples = format!("{devices}/examples");
    let outcome = Folder::new().run(&["check", devices, &examples, "--deny-warnings"]);
    assert_eq!(outcome.complaint, "");
    assert_eq!(outcome.status, 0);
}
