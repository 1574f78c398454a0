//! The class and the bytes of edits to framing, payloads, buffers, groups, write rules and the
//! meaning of fields. The bytes are worked out by hand.

use regsmith::diff::{Format, Report};

use crate::support::{load, merged};

#[test]
fn each_key_is_reported_with_its_class_and_its_bytes() {
    let file: toml::Table = include_str!("keys.toml").parse().unwrap();
    let mut faults = Vec::new();
    for case in file["case"].as_array().unwrap() {
        let text = |key: &str| case.get(key).map_or("", |value| value.as_str().unwrap());
        let start = file["start"][text("on")].as_str().unwrap();
        let chip = |side: &str| load(&merged(&[file["head"].as_str().unwrap(), start, text(side)]));
        let report = Report::of_chips(&chip("old"), &chip("new"));

        let mut found = Vec::new();
        for change in &report.changes {
            let mut line = format!("{} {}: {}", change.class, change.place, change.what);
            if let Some(example) = change.wire.first() {
                line += &format!(": {} -> {}", example.before, example.after);
            }
            found.push(line);
        }
        let expected: Vec<&str> = text("changes").lines().map(str::trim).collect();
        if found != expected {
            let whole = report.render(Format::Text);
            faults.push(format!("expected {expected:#?}\nbut found {found:#?}\n{whole}"));
        }
    }
    assert!(faults.is_empty(), "{}", faults.join("\n"));
}
