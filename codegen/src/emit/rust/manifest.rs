//! The files beside `src/`.

use crate::model::Chip;
use crate::output::{Files, MARKER};

pub fn package(chip: &Chip, runtime: &str) -> Files {
    // A JSON string is also a TOML string, once control characters are gone, as they are from notes.
    let string = |text: &str| serde_json::Value::from(text).to_string();
    let dependency = |name: &str| {
        format!("regsmith-{name} = {{ path = {} }}", string(&format!("../{runtime}/{name}")))
    };
    let description =
        chip.notes.doc.clone().unwrap_or_else(|| format!("Driver for the {}", chip.name));
    let mut lines = vec![
        format!("# {MARKER}\n\n[package]"),
        format!("name = {}", string(&chip.crate_name)),
        format!("version = {}", string(&chip.version)),
        "edition = \"2024\"".to_owned(),
        format!("description = {}", string(&description)),
    ];
    lines.extend(chip.license.iter().map(|license| format!("license = {}", string(license))));
    lines.push("\n[lib]\ntest = false\n\n[features]".to_owned());
    let top = if chip.matrix.is_some() { "regsmith-frame-core" } else { "regsmith-transport" };
    lines.push(format!("async = [\"{top}/async\"]"));
    lines.push(format!("defmt = [\"dep:defmt\", \"{top}/defmt\"]"));
    if chip.matrix.is_some() {
        lines.extend(
            ["embedded-graphics", "smart-leds"]
                .map(|feature| format!("{feature} = [\"{top}/{feature}\"]")),
        );
    }
    lines.push("sim = [\"dep:regsmith-sim\"]".to_owned());
    lines.push("\n[dependencies]\ndefmt = { version = \"1\", optional = true }".to_owned());
    lines.extend(chip.matrix.as_ref().map(|_| dependency("frame-core")));
    let sim = string(&format!("../{runtime}/sim"));
    lines.push(format!("regsmith-sim = {{ path = {sim}, optional = true }}"));
    lines.push(dependency("transport"));
    vec![
        ("Cargo.toml".to_owned(), lines.join("\n") + "\n"),
        // The generator formats the code, so that it does not depend on the rustfmt that is installed.
        ("rustfmt.toml".to_owned(), format!("# {MARKER}\ndisable_all_formatting = true\n")),
    ]
}
