//! An edit is `breaking` exactly when a program that uses the whole old API stops compiling.

use std::collections::{BTreeMap, BTreeSet};
use std::fs;
use std::path::Path;
use std::process::Command;

use regsmith::diff::{Class, Format, Report};
use regsmith::{Chip, Emit, Options, Output};

use crate::support::{files, flattened, load};
use crate::{edits, program};
use test_support::{repository, scratch_folder};

struct Case {
    label: String,
    old: Chip,
    new: Chip,
    report: Report,
}

impl Case {
    fn is_breaking(&self) -> bool {
        self.report.changes.iter().any(|change| change.class == Class::Breaking)
    }

    /// Its worst changes without their names, such as `breaking registers.fields type`.
    fn kind(&self) -> BTreeSet<String> {
        let worst = self.report.changes.iter().filter(|c| c.class == self.report.changes[0].class);
        let kinds = worst.map(|change| {
            let keys = change.place.split('.');
            let tables: Vec<&str> = match change.place.starts_with("matrix") {
                true => keys.take(2).collect(),
                false => keys.step_by(2).collect(),
            };
            format!("{} {} {}", change.class, tables.join("."), change.what)
        });
        kinds.collect()
    }
}

/// One case of each kind, from the sampled edits and their reverses.
fn cases() -> Vec<Case> {
    let mut cases = BTreeMap::new();
    // The made-up chip is first, because it is the quickest to compile.
    for file in files().into_iter().rev() {
        let (description, chip) = (flattened(&file), regsmith::load(&file).unwrap());
        for edit in edits::sample(edits::all(&description), 60) {
            let Ok(edited) = load(&edit.apply(&description)) else { continue };
            for (old, new, way) in [(&chip, &edited, ""), (&edited, &chip, ", undone")] {
                let (label, report) =
                    (format!("{}: {edit}{way}", chip.name), Report::of_chips(old, new));
                let case = Case { label, old: old.clone(), new: new.clone(), report };
                if case.report.changes.iter().any(|change| change.class > Class::Docs) {
                    cases.entry(case.kind()).or_insert(case);
                }
            }
        }
    }
    cases.into_values().collect()
}

fn generated(chip: &Chip) -> Output {
    let mut options = Options::default();
    options.emit = vec![Emit::Crate];
    options.runtime = Some("runtime".to_owned());
    regsmith::generate(std::slice::from_ref(chip), &options)
}

/// The new crate as the package `name`, with a program for the old one as its binary.
fn write_package(folder: &Path, name: &str, old: &Chip, new: &Chip) {
    let runtime = repository().join("runtime").display().to_string().replace('\\', "/");
    let mut files = vec![("src/main.rs".to_owned(), program::using(old))];
    for (path, text) in generated(new).files() {
        let (library, path) = path.split_once('/').unwrap();
        let text = match path {
            "Cargo.toml" => text
                .replace(&format!("name = \"{library}\""), &format!("name = \"{name}\""))
                .replace("[lib]", &format!("[lib]\nname = \"{}\"", library.replace('-', "_")))
                .replace("../runtime", &runtime),
            _ => text.to_owned(),
        };
        files.push((path.to_owned(), text));
    }
    for (path, text) in files {
        let path = folder.join(name).join(path);
        fs::create_dir_all(path.parent().unwrap()).unwrap();
        fs::write(path, text).unwrap();
    }
}

#[test]
fn breaking_is_what_the_compiler_refuses() {
    let scratch = scratch_folder().join("review");
    let folder = scratch.join("workspace");
    if folder.exists() {
        fs::remove_dir_all(&folder).unwrap();
    }
    let mut cases = cases();
    // Each program compiles against its own crate, so a failure comes from the edit.
    let mut unedited: Vec<Chip> = Vec::new();
    for case in cases.iter().filter(|case| case.is_breaking()) {
        unedited.extend((!unedited.contains(&case.old)).then(|| case.old.clone()));
    }
    cases.extend(unedited.into_iter().map(|chip| {
        let label = format!("{} against itself", chip.name);
        Case { label, old: chip.clone(), new: chip, report: Report::default() }
    }));
    for (index, case) in cases.iter().enumerate() {
        write_package(&folder, &format!("case{index}"), &case.old, &case.new);
    }
    fs::write(folder.join("Cargo.toml"), "[workspace]\nresolver = \"3\"\nmembers = [\"case*\"]\n")
        .unwrap();
    fs::copy(repository().join("Cargo.lock"), folder.join("Cargo.lock")).unwrap();

    let output = Command::new(env!("CARGO"))
        .args(["check", "--keep-going", "--message-format=json", "--target-dir"])
        .arg(scratch.join("target"))
        .env("CARGO_INCREMENTAL", "0")
        .current_dir(&folder)
        .output()
        .unwrap();
    let (mut compiled, mut errors) = (BTreeSet::new(), BTreeMap::new());
    for line in String::from_utf8(output.stdout).unwrap().lines() {
        let message: serde_json::Value = serde_json::from_str(line).unwrap();
        let Some(manifest) = message["manifest_path"].as_str().map(Path::new) else { continue };
        let package = manifest.parent().unwrap().file_name().unwrap().to_str().unwrap().to_owned();
        if message["reason"] == "compiler-artifact" {
            compiled.insert((package, message["target"]["kind"][0] == "bin"));
        } else if message["message"]["level"] == "error" {
            errors
                .entry(package)
                .or_insert(message["message"]["rendered"].as_str().unwrap().to_owned());
        }
    }

    let faults = cases.iter().enumerate().filter_map(|(index, case)| {
        let name = format!("case{index}");
        let [library, program] =
            [false, true].map(|is_bin| compiled.contains(&(name.clone(), is_bin)));
        (!library || program == case.is_breaking()).then(|| {
            let (error, report) = (errors.get(&name), case.report.render(Format::Text));
            format!(
                "{name}, {}\n{report}{}",
                case.label,
                error.map_or("No error.\n", String::as_str)
            )
        })
    });
    let faults: Vec<String> = faults.collect();
    let breaking = cases.iter().filter(|case| case.is_breaking()).count();
    println!("{} programs, of which {breaking} must not compile", cases.len());
    assert!(!compiled.is_empty(), "{}", String::from_utf8_lossy(&output.stderr));
    assert!(faults.is_empty(), "{}", faults.join("\n"));
    assert!(breaking >= 10 && cases.len() - breaking >= 10, "the sample is too small");
}
