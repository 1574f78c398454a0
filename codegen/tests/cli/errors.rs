//! The text of each error. `cargo insta review`, or `INSTA_UPDATE=always`, accepts a new one.

use crate::{Folder, HEAD};

#[test]
fn each_file_shows_all_its_errors_with_hints() {
    insta::with_settings!({ snapshot_path => "errors", prepend_module_to_snapshot => false, omit_expression => true }, {
        for entry in std::fs::read_dir(concat!(env!("CARGO_MANIFEST_DIR"), "/tests/cli/errors")).unwrap() {
            let path = entry.unwrap().path();
            if path.extension().is_some_and(|extension| extension == "toml") {
                let (name, text) = (path.file_name().unwrap().to_str().unwrap(), std::fs::read_to_string(&path).unwrap());
                let complaint = Folder::new().write(name, &text).refusal(name);
                // Each line that is meant to be wrong says so.
                let count = |text: &str, word: &str| text.lines().filter(|line| line.starts_with(word) || line.ends_with(word)).count();
                assert_eq!(count(&complaint, "error: "), count(&text, "# wrong"), "{complaint}");
                assert_eq!(count(&complaint, "help: "), count(&text, "# wrong"), "{complaint}");
                insta::assert_snapshot!(name.trim_end_matches(".toml"), complaint);
            }
        }
    });
}

#[test]
fn whole_files_are_refused_with_the_cause() {
    let mut all = String::new();
    let chip = |rest: &str| format!("{HEAD}{rest}");
    let mut show = |folder: &Folder| all += &(folder.refusal("chip.toml") + "\n");
    show(Folder::new().write("chip.toml", ""));
    show(Folder::new().write("chip.toml", "format = 2\nnew_key = 1\n"));
    show(
        Folder::new()
            .write("chip.toml", format!("include = \"a.toml\"\n{HEAD}"))
            .write("a.toml", "include = \"chip.toml\"\n"),
    );
    show(
        Folder::new()
            .write("chip.toml", format!("include = \"a.toml\"\n{HEAD}"))
            .write("a.toml", "[bus.i2c]\naddress = 0x41\n"),
    );
    show(Folder::new().write("chip.toml", [chip("doc = \"5 ").as_bytes(), b"\xB5A\"\n"].concat()));
    show(
        Folder::new()
            .write("chip.toml", HEAD.encode_utf16().flat_map(u16::to_le_bytes).collect::<Vec<_>>()),
    );
    show(Folder::new().write("chip.toml", chip(&format!("#{}", " ".repeat(16 << 20)))));
    let nested = Folder::new();
    nested.write("chip.toml", format!("include = \"0.toml\"\n{HEAD}"));
    (0..40).for_each(|depth| {
        _ = nested.write(&format!("{depth}.toml"), format!("include = \"{}.toml\"\n", depth + 1))
    });
    show(&nested);
    let many: String = (0..=65_536).map(|index| format!("[registers.r{index}]\n")).collect();
    show(Folder::new().write("chip.toml", chip(&many)));
    insta::with_settings!({ snapshot_path => "errors", prepend_module_to_snapshot => false, omit_expression => true }, {
        insta::assert_snapshot!("whole_files", all);
    });
}

#[test]
fn a_missing_file_or_include_is_named() {
    let folder = Folder::new();
    assert!(folder.refusal("absent.toml").contains("cannot read absent.toml"));
    let complaint = folder
        .write("chip.toml", format!("include = [\"absent.toml\"]\n{HEAD}"))
        .refusal("chip.toml");
    assert!(
        complaint.contains("cannot read absent.toml") && complaint.contains("chip.toml:1:12"),
        "{complaint}"
    );
}

#[test]
fn an_error_in_an_include_names_that_file_once() {
    let folder = Folder::new();
    folder.write("shared/map.toml", "[registers.a]\naddress = 1\nreset = 0x100\n");
    folder.write("a.toml", format!("include = \"shared/map.toml\"\n{HEAD}"));
    folder.write(
        "b.toml",
        format!("include = \"shared/map.toml\"\n{}", HEAD.replace("DEMO", "OTHER")),
    );
    let outcome = folder.run(&["check", "a.toml", "b.toml"]);
    assert_eq!(
        (outcome.status, outcome.complaint.matches("shared/map.toml:3:9").count()),
        (1, 1),
        "{outcome:?}"
    );
}

#[test]
fn two_descriptions_of_one_crate_are_refused() {
    let outcome = Folder::new()
        .write("a.toml", HEAD)
        .write("b.toml", HEAD)
        .run(&["check", "a.toml", "b.toml"]);
    assert!(
        outcome.status == 1 && outcome.complaint.contains("a.toml also describes `demo`"),
        "{outcome:?}"
    );
}

#[test]
fn a_flood_of_errors_is_counted() {
    let registers: String = (0..1200).map(|index| format!("[registers.r{index}]\n")).collect();
    let complaint =
        Folder::new().write("chip.toml", format!("{HEAD}{registers}")).refusal("chip.toml");
    assert_eq!(complaint.matches("`address` is missing").count(), 1000);
    assert!(complaint.contains("200 more errors are not shown"));
}
