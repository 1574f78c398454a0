//! `regsmith diff` as a user runs it.

use std::fs;
use std::process::Command;

use pulldown_cmark::{Event, Options, Parser, Tag};
use serde_json::{Value, json};

use test_support::{edited, repository};

const DEMO: &str = include_str!("../../../tests/chips/sample.toml");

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
    let [out, errors] = [output.stdout, output.stderr].map(|text| String::from_utf8(text).unwrap());
    Run { status: output.status.code().unwrap(), out, errors }
}

fn diff_of(replacements: &[(&str, &str)], flags: &str) -> Run {
    let files = [("old.toml", DEMO), ("new.toml", &edited(DEMO, replacements))];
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
    let edits =
        [("mode", "state"), ("high = 1", "high = 1, open = 2"), ("0x01", "0x09"), ("6:3", "6:4")];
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

    let run = diff(&[("new.toml", DEMO)], "missing.toml new.toml");
    assert_eq!(run.status, 1);
    assert!(run.errors.starts_with("error: the old side does not load"), "{}", run.errors);

    let run = diff(&[("old/a.toml", DEMO), ("new.toml", DEMO)], "old new.toml");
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
    assert!(!text.chars().any(|sign| sign.is_control() && sign != '\n'));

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

/// The text of the first block of that language.
fn block<'a>(page: &'a str, language: &str) -> &'a str {
    page.split(&format!("```{language}\n")).nth(1).unwrap().split("```").next().unwrap()
}

#[test]
fn the_example_in_the_docs_is_what_the_command_prints() {
    let read = |path: &str| fs::read_to_string(repository().join(path)).unwrap();
    let page = read("docs/review.md").replace('\r', "");
    let lines = |sign: char| block(&page, "diff").lines().filter_map(move |l| l.strip_prefix(sign));
    let replacements: Vec<_> = lines('-').zip(lines('+')).collect();
    let [a, b, map] = ["is31fl3746a", "is31fl3746b", "include/is31fl3746"]
        .map(|name| read(&format!("devices/{name}.toml")));
    let files = [
        ("old/is31fl3746a.toml", &*a),
        ("new/is31fl3746a.toml", &a),
        ("old/is31fl3746b.toml", &b),
        ("new/is31fl3746b.toml", &b),
        ("old/include/is31fl3746.toml", &map),
        ("new/include/is31fl3746.toml", &edited(&map, &replacements)),
    ];
    assert_eq!(diff(&files, "old new").out, block(&page, "text"));
}
