//! The output as a part of a user's project. `.ci/installed` also builds such projects.

use std::fs;
use std::process::Command;

use test_support::repository;

use crate::{Folder, HEAD};

/// Runs `regsmith generate`, which must succeed.
#[track_caller]
fn generate(folder: &Folder, arguments: &str) {
    let arguments: Vec<&str> = ["generate"].into_iter().chain(arguments.split(' ')).collect();
    let outcome = folder.run(&arguments);
    assert_eq!(outcome.status, 0, "{outcome:?}");
}

fn two_chips() -> Folder {
    let folder = Folder::new();
    folder.write("demo.toml", HEAD).write("other.toml", HEAD.replace("DEMO", "OTHER"));
    folder
}

#[test]
fn cargo_fmt_leaves_the_output_alone() {
    let folder = two_chips();
    generate(&folder, "demo.toml --out out --emit bring-up");
    // It reaches the chip's crate and the whole runtime through its dependencies.
    let status = Command::new(env!("CARGO"))
        .args(["fmt", "--all", "--manifest-path", "out/demo/bring-up/Cargo.toml"])
        .current_dir(folder.path())
        .status();
    assert!(status.unwrap().success());
    generate(&folder, "demo.toml --out out --emit bring-up --check");
}

#[test]
fn a_second_output_can_use_the_runtime_of_the_first() {
    let folder = two_chips();
    generate(&folder, "demo.toml --out first");
    let absolute = folder.path().canonicalize().unwrap().join("first/regsmith-runtime");
    for runtime in ["first/regsmith-runtime", "./first/demo/../regsmith-runtime/"] {
        generate(&folder, &format!("other.toml --out out/deep --runtime {runtime}"));
        let output = folder.output();
        let path = "path = \"../../../first/regsmith-runtime/transport\"";
        assert!(output["deep/other/Cargo.toml"].contains(path));
        assert!(!output.keys().any(|path| path.contains("regsmith-runtime")));
    }
    let runtime = absolute.to_str().unwrap();
    let outcome = folder.run(&[
        "generate",
        "other.toml",
        "--out",
        "out/deep",
        "--check",
        "--runtime",
        runtime,
    ]);
    assert_eq!(outcome.status, 0, "{outcome:?}");
}

#[test]
fn a_runtime_that_is_missing_or_from_another_version_is_refused() {
    let folder = two_chips();
    generate(&folder, "demo.toml --out first");
    let refuses = |runtime: &str, emit: &str, culprit: &str| {
        let outcome = folder.run(&[
            "generate",
            "other.toml",
            "--out",
            "out",
            "--runtime",
            runtime,
            "--emit",
            emit,
        ]);
        assert_eq!(outcome.status, 1);
        assert!(outcome.complaint.contains(&format!("{culprit}\" is missing")), "{outcome:?}");
        assert!(!folder.path().join("out").exists());
    };
    refuses("first", "crate", "frame-core");
    refuses("first/regsmith-runtime", "bring-up", "bring-up");
    folder.write("first/regsmith-runtime/transport/src/lib.rs", "// of another version");
    refuses("first/regsmith-runtime", "crate", "transport");
}

#[test]
fn bring_up_is_written_only_on_request_and_then_left_alone() {
    let folder = two_chips();
    generate(&folder, "demo.toml --out out");
    assert!(!folder.output().keys().any(|path| path.contains("bring-up")));
    generate(&folder, "demo.toml --out out --emit bring-up");
    generate(&folder, "demo.toml --out out --check");
    assert!(folder.output().contains_key("demo/bring-up/src/main.rs"));
    assert!(folder.output().contains_key("regsmith-runtime/bring-up/src/lib.rs"));
}

#[test]
fn bring_up_leaves_a_register_that_a_read_clears_alone() {
    let folder = Folder::new();
    let registers = "[registers.level]\naddress = 1\n\
                     [registers.events]\naddress = 2\naccess = \"r\"\nread_clears = true\n";
    folder.write("demo.toml", format!("{HEAD}{registers}"));
    generate(&folder, "demo.toml --out out --emit bring-up");
    let program = &folder.output()["demo/bring-up/src/main.rs"];
    assert!(program.contains("device.level()") && !program.contains("events"), "{program}");
}

#[test]
fn a_description_stays_text_in_the_manifest() {
    let folder = Folder::new();
    let doc = r#"A "chip" \ {{ name }} <b> é"#;
    folder.write("demo.toml", HEAD.replace("[bus", &format!("doc = '{doc}'\n[bus")));
    generate(&folder, "demo.toml --out out");
    let manifest = fs::read_to_string(folder.path().join("out/demo/Cargo.toml")).unwrap();
    let manifest: toml::Table = toml::from_str(&manifest).unwrap();
    assert_eq!(manifest["package"]["description"].as_str(), Some(doc));
}

#[test]
fn a_module_is_one_file_that_check_holds_to_the_description() {
    let folder = two_chips();
    generate(&folder, "demo.toml --module --out out");
    assert_eq!(folder.output().into_keys().collect::<Vec<_>>(), ["mod.rs"]);
    let outcome = folder.run(&["generate", "other.toml", "--module", "--out", "out", "--check"]);
    assert_eq!(outcome.status, 1);
    outcome.assert_says("mod.rs is missing or out of date");
}

#[test]
fn a_module_never_replaces_the_authors_own() {
    let folder = two_chips();
    folder.write("out/mod.rs", "pub fn mine() {}");
    assert_eq!(folder.run(&["generate", "demo.toml", "--module", "--out", "out"]).status, 1);
    assert_eq!(folder.output()["mod.rs"], "pub fn mine() {}");
}

#[test]
fn a_module_is_for_one_chip_and_has_no_other_output() {
    let folder = two_chips();
    for more in ["other.toml", "--emit=html", "--runtime=elsewhere"] {
        let outcome = folder.run(&["generate", "demo.toml", more, "--module", "--out", "out"]);
        assert_eq!(outcome.status, 2, "{outcome:?}");
        assert!(!folder.path().join("out").exists());
    }
}

/// A chip on I2C alone, as a module.
fn module(flags: &str) -> String {
    let folder = two_chips();
    generate(&folder, &format!("demo.toml --module --out out{flags}"));
    folder.output().remove("mod.rs").unwrap()
}

#[test]
fn a_module_lacks_what_is_left_out_and_what_its_chip_cannot_use() {
    let traces = ["regsmith_sim", "feature = \"sim\"", "mod asynch", "feature = \"async\""];
    for (flags, expected) in [
        ("", [true, true, true, true]),
        (" --without sim", [false, false, true, true]),
        (" --without async", [true, true, false, false]),
    ] {
        let text = module(flags);
        assert_eq!(traces.map(|trace| text.contains(trace)), expected, "{flags}");
        assert!(text.contains("Interface for I2c<") && !text.contains("Interface for Spi<"));
        assert!(!text.contains("enum Darkness"));
    }
}

#[test]
fn the_guide_gives_the_lines_of_a_module_to_within_a_tenth() {
    let guide = fs::read_to_string(repository().join("docs/publish.md")).unwrap();
    let mut blocks = guide.split("```toml").filter_map(|rest| rest.split("```").next());
    let folder = Folder::new();
    folder.write("chip.toml", blocks.find(|block| block.contains("\nformat = 1")).unwrap());

    let rows: Vec<_> = guide.lines().filter_map(|line| line.split_once(" | about ")).collect();
    assert_eq!(rows.len(), 4);
    for (first_cell, figure) in rows {
        let flags = first_cell.split('`').nth(1).unwrap_or_default();
        generate(&folder, format!("chip.toml --module --out out {flags}").trim_end());
        let lines = folder.output()["mod.rs"].lines().count();
        let stated: usize = figure.trim_end_matches(" |").replace(',', "").parse().unwrap();
        assert!(lines.abs_diff(stated) <= lines / 10, "docs/publish.md: `{flags}` gives {lines}");
    }
}

#[test]
fn each_copy_of_the_runtime_has_the_licence() {
    let licence = fs::read_to_string(repository().join("LICENSE-MIT")).unwrap();
    let folder = two_chips();
    generate(&folder, "demo.toml --out out --emit bring-up");
    let output = folder.output();
    let mut copies = vec![module(" --without sim,async")];
    for name in ["bring-up", "frame-core", "sim", "transport", "twin"] {
        copies.push(output[&format!("regsmith-runtime/{name}/LICENSE")].clone());
    }
    for copy in copies {
        assert!(licence.lines().all(|line| copy.contains(line)));
        assert!(copy.contains("Apache License, Version 2.0"));
    }
}

/// They are copies, because a checkout without links would pack the text of a link.
#[test]
fn the_package_has_the_repositorys_licences() {
    let read = |folder: &str, name: &str| fs::read(repository().join(folder).join(name)).unwrap();
    for name in ["LICENSE-MIT", "LICENSE-APACHE"] {
        assert!(read("codegen", name) == read(".", name), "{name}");
    }
}
