//! `regsmith diff` as a user runs it.

use std::fs;
use std::process::Command;

use pulldown_cmark::{Event, Options, Parser, Tag};
use serde_json::{Value, json};

use test_support::{edited, repository};

const SAMPLE: &str = include_str!("../../../tests/chips/sample.toml");

struct Run {
    status: i32,
    out: String,
    errors: String,
}

/// Writes `files` in a new folder and runs `regsmith diff` there.
fn diff(files: &[(&str, &str)], arguments: &str) -> Run {
    let folder = tempfile::tempdir().unwrap();
    for (path, text) in files {
        let path = folder.path().join(path);
        fs::create_dir_all(path.parent().unwrap()).unwrap();
        fs::write(path, text).unwrap();
    }
    let output = Command::new(env!("CARGO_BIN_EXE_regsmith"))
        .arg("diff")
        .args(arguments.split(' '))
        .current_dir(&folder)
        .output()
        .unwrap();
    Run {
        status: output.status.code().unwrap(),
        out: String::from_utf8(output.stdout).unwrap(),
        errors: String::from_utf8(output.stderr).unwrap(),
    }
}

fn diff_of(replacements: &[(&str, &str)], flags: &str) -> Run {
    let files = [("old.toml", SAMPLE), ("new.toml", &edited(SAMPLE, replacements))];
    diff(&files, format!("old.toml new.toml {flags}").trim_end())
}

#[test]
fn no_change_is_said_plainly() {
    for flags in ["--fail-on docs", "--format markdown"] {
        let run = diff_of(&[], flags);
        assert_eq!((run.status, &*run.out, &*run.errors), (0, "No register changes.\n", ""));
    }
    let report: Value = serde_json::from_str(&diff_of(&[], "--format json").out).unwrap();
    assert_eq!(report, json!({ "changes": [], "bumps": [] }));
}

#[test]
fn json_has_the_change_and_the_bump() {
    let run = diff_of(&[("0x01", "0x09")], "--format json");
    let wire = json!({
        "buses": ["I2C", "SPI"], "action": "write config", "before": "[01 80]", "after": "[09 80]",
    });
    let expected = json!({
        "changes": [{
            "chip": "sample1", "class": "behaviour", "place": "registers.config", "what": "address",
            "before": "0x01", "after": "0x09", "notes": [], "wire": [wire], "layout": [],
        }],
        "bumps": [{
            "crate": "sample1", "bump": "major", "old": "0.1.0", "needed": "0.2.0", "new": "0.1.0",
            "covered": false,
        }],
    });
    assert_eq!((run.status, serde_json::from_str::<Value>(&run.out).unwrap()), (0, expected));
}

#[test]
fn fail_on_means_that_class_or_a_more_severe_one() {
    let classes = ["docs", "additive", "behaviour", "breaking"];
    let new_command = ("[commands.start]", "[commands.stop]\naddress = 0x21\n[commands.start]");
    let edits = [("mode", "state"), new_command, ("0x01", "0x09"), ("6:3", "6:4")];
    for (severity, edit) in edits.into_iter().enumerate() {
        for (limit, class) in classes.iter().enumerate() {
            let run = diff_of(&[edit], &format!("--fail-on {class}"));
            assert_eq!(run.status, i32::from(severity >= limit), "{edit:?} with {class}");
            assert!(run.out.contains(&format!("1 change: 1 {}.", classes[severity])));
        }
    }
}

#[test]
fn folders_pair_chips_and_show_an_include_under_each() {
    let chip = |name: &str| {
        let head = "format = 1\ninclude = [\"parts/map.toml\"]\nbus.i2c.address = 0x40";
        format!("{head}\ndevice.name = \"{name}\"\nregisters.{name}.address = 9")
    };
    let files = [
        ("old/parts/map.toml", "registers.shared.address = 1"),
        ("new/parts/map.toml", "registers.shared.address = 2"),
        ("old/a.toml", &chip("a")),
        ("new/moved.toml", &chip("a")),
        ("old/b.toml", &chip("b")),
        ("new/b.toml", &edited(&chip("b"), &[("\"b\"", "\"b2\"")])),
        ("old/gone.toml", &chip("gone")),
        ("new/fresh.toml", &chip("fresh")),
    ];
    let out = diff(&files, "old new").out;
    let headings: Vec<&str> =
        out.lines().filter(|line| !line.is_empty() && !line.starts_with("    ")).collect();
    let expected = [
        "gone: chip removed (breaking)",
        "fresh: chip added (additive)",
        "b2",
        "  breaking: device: renamed",
        "  behaviour: registers.shared: address",
        "a",
        "  behaviour: registers.shared: address",
        "5 changes: 2 breaking, 2 behaviour, 1 additive.",
        "b2 needs a major version bump, from 0.1.0 to 0.2.0.",
        "a needs a major version bump, from 0.1.0 to 0.2.0.",
    ];
    assert_eq!(headings, expected);
}

#[test]
fn bad_input_names_its_side_and_prints_no_report() {
    let run = diff_of(&[("6:3", "9:3")], "");
    assert_eq!((run.status, &*run.out), (1, ""));
    assert!(run.errors.starts_with("error: the new side does not load"), "{}", run.errors);
    assert!(run.errors.contains("new.toml:29:"), "{}", run.errors);

    let run = diff(&[("new.toml", SAMPLE)], "missing.toml new.toml");
    assert_eq!(run.status, 1);
    assert!(run.errors.starts_with("error: the old side does not load"), "{}", run.errors);

    let run = diff(&[("old/a.toml", SAMPLE), ("new.toml", SAMPLE)], "old new.toml");
    assert_eq!(run.status, 2);
    assert!(run.errors.contains("two descriptions, or two folders"), "{}", run.errors);
    assert_eq!(diff_of(&[], "--fail-on everything").status, 2);
}

#[test]
fn prose_stays_text() {
    let prose = "`a` ``b`` @someone #1 <b>x</b> [c](https://example.com) | *d* ``` \\`";
    let written = format!("{}\\n# e\\u001b[31m\\u202e`", prose.replace('\\', "\\\\"));
    let shown = format!("{prose} # e [31m `");
    let edits = [
        ("Operating mode.", written.as_str()),
        ("enable", "on"),
        ("Starts the outputs.", &written),
    ];

    let text = diff_of(&edits, "").out;
    assert_eq!(text.matches(&shown).count(), 2, "{text}");
    assert!(!text.chars().any(|ch| ch.is_control() && ch != '\n'));

    let markdown = diff_of(&edits, "--format markdown").out;
    let events: Vec<Event> = Parser::new_ext(&markdown, Options::all()).collect();
    let quoted = events.iter().filter(|event| **event == Event::Code(shown.as_str().into()));
    assert_eq!(quoted.count(), 2, "{markdown}");
    for event in events {
        match event {
            Event::Html(_) | Event::InlineHtml(_) | Event::Start(Tag::Link { .. }) => {
                panic!("{event:?}")
            }
            Event::Text(text) => assert!(!text.contains(['@', '#', '`']), "{text}"),
            _ => {}
        }
    }
}

/// A chip with `count` registers from `first_address` on, and `more`.
fn many_registers(name: &str, count: usize, first_address: usize, more: &str) -> String {
    let mut text = format!(
        "format = 1\ndevice.name = '{name}'\n{more}\n\
         bus.i2c = {{ address = 0x40, register_address_width = 16 }}\n"
    );
    for index in 0..count {
        text += &format!("registers.r{index}.address = {}\n", first_address + index);
    }
    text
}

#[test]
fn long_markdown_is_cut_to_fit_a_comment_with_the_worst_changes_first() {
    let long_doc = format!("device.doc = '{}'", "word ".repeat(20_000));
    let files = [
        ("old/a.toml", &*many_registers("a", 600, 0, "")),
        ("new/a.toml", &many_registers("a", 600, 0x1000, &long_doc)),
        ("old/z.toml", &many_registers("z", 2, 0, "")),
        ("new/z.toml", &many_registers("z", 1, 0, "")),
    ];
    let out = diff(&files, "old new --format markdown").out;
    assert!((60_000..=65_536).contains(&out.len()), "{} bytes", out.len());
    assert!(out.contains("602 changes: 1 breaking, 600 behaviour, 1 docs."));
    let entries: Vec<&str> = out.lines().filter(|line| line.starts_with("- **")).collect();
    assert_eq!(entries[0], "- **breaking** `registers.r1`: removed");
    let rest = 602 - entries.len();
    assert!(out.contains(&format!("also shows {rest} changes: {} behaviour, 1 docs.", rest - 1)));
    assert!(out.ends_with("- `z` needs a major version bump, from 0.1.0 to 0.2.0.\n"));
    assert_eq!(out.matches("```").count() % 2, 0, "a block is left open");

    assert_eq!(diff(&files, "old new").out.matches(": address\n").count(), 600);
}

#[test]
fn one_huge_change_does_not_crowd_out_the_others() {
    let long_doc = "word ".repeat(20_000);
    let edits = [("Operating mode.", long_doc.as_str()), ("Starts the outputs.", "Starts.")];
    let out = diff_of(&edits, "--format markdown").out;
    assert!(out.contains("`registers.config`: doc\n  - Too long to show here.\n"), "{out}");
    assert!(out.contains("after:  `Starts.`"), "{out}");
}

#[test]
fn markdown_has_a_heading_for_each_chip() {
    let expected = "## Register changes\n\n1 change: 1 behaviour.\n\n### `sample1`\n\n\
        - **behaviour** `registers.config`: address\n  - before: `0x01`\n  - after:  `0x09`\n  \
        ```text\n  I2C and SPI, write config:\n    before [01 80]\n    after  [09 80]\n  ```\n\n\
        ### Versions\n\n- `sample1` needs a major version bump, from 0.1.0 to 0.2.0.\n";
    assert_eq!(diff_of(&[("0x01", "0x09")], "--format markdown").out, expected);
}

/// Adds the names that a `use` brings in.
fn imported_names(tree: &syn::UseTree, names: &mut Vec<String>) {
    match tree {
        syn::UseTree::Path(path) => imported_names(&path.tree, names),
        syn::UseTree::Name(name) => names.push(name.ident.to_string()),
        syn::UseTree::Rename(rename) => names.push(rename.rename.to_string()),
        syn::UseTree::Group(group) => {
            for item in &group.items {
                imported_names(item, names);
            }
        }
        syn::UseTree::Glob(_) => {}
    }
}

/// The diff has its own list of these types, which this keeps complete.
#[test]
fn a_register_named_like_any_type_at_the_root_of_the_crate_is_breaking() {
    let mut names = Vec::new();
    for file in ["lib.rs", "blocking.rs"] {
        let path = repository().join("generated/is31fl3746a/src").join(file);
        for item in syn::parse_file(&fs::read_to_string(path).unwrap()).unwrap().items {
            if let syn::Item::Use(item) = item
                && matches!(item.vis, syn::Visibility::Public(_))
            {
                imported_names(&item.tree, &mut names);
            }
        }
    }
    names.retain(|name| name.starts_with(char::is_uppercase));
    assert!(names.iter().any(|name| name == "Device"), "{names:?}");

    let old = "format = 1
        device.name = 'ALL'
        bus.i2c = { address = 0x40, straps.pin = { bits = '0', values = { low = 0, high = 1 } } }
        registers.pwm = { address = 0x70, count = 2 }
        registers.gain = { address = 0x78, count = 2 }
        matrix = { width = 2, height = 1, levels.register = 'pwm', scaling.register = 'gain' }\n";
    let mut new = old.to_owned();
    for (address, name) in names.iter().enumerate() {
        new += &format!("registers.{name}.address = {address}\n");
    }
    let run = diff(&[("old.toml", old), ("new.toml", &new)], "old.toml new.toml");
    for name in names {
        let collision = format!("after:  crate::{name}, and registers::{name}\n");
        assert!(run.out.contains(&collision), "list {name} in diff/compare/names.rs{}", run.errors);
    }
}

/// The text of the first block of that language.
fn block<'a>(page: &'a str, language: &str) -> &'a str {
    let (_, rest) = page.split_once(&format!("```{language}\n")).unwrap();
    let (text, _) = rest.split_once("```").unwrap();
    text
}

#[test]
fn the_example_in_the_docs_is_what_the_command_prints() {
    let read = |path: &str| fs::read_to_string(repository().join(path)).unwrap();
    let page = read("docs/review.md").replace('\r', "");
    let patch = block(&page, "diff");
    let removed = patch.lines().filter_map(|line| line.strip_prefix('-'));
    let added = patch.lines().filter_map(|line| line.strip_prefix('+'));
    let replacements: Vec<_> = removed.zip(added).collect();
    let i2c_chip = read("devices/is31fl3746a.toml");
    let spi_chip = read("devices/is31fl3746b.toml");
    let map = read("devices/include/is31fl3746.toml");
    let files = [
        ("old/is31fl3746a.toml", &*i2c_chip),
        ("new/is31fl3746a.toml", &i2c_chip),
        ("old/is31fl3746b.toml", &spi_chip),
        ("new/is31fl3746b.toml", &spi_chip),
        ("old/include/is31fl3746.toml", &map),
        ("new/include/is31fl3746.toml", &edited(&map, &replacements)),
    ];
    assert_eq!(diff(&files, "old new").out, block(&page, "text"));
}
