//! The crates that programs depend on, as rustdoc's JSON describes them.

use std::collections::BTreeMap;
use std::path::Path;

use anyhow::{Context, Result, bail};
use serde_json::Value;

use crate::process::{cargo, output};

/// The version of the JSON that this code was written for, which is Rust 1.95's.
const FORMAT_VERSION: u64 = 57;

/// Hidden items are left out later, because rustdoc would drop those that a hidden module defines
/// and a visible one exports.
const FLAGS: &str =
    "-Z unstable-options --output-format json --document-hidden-items --cap-lints allow";

pub struct Crate {
    /// As it is written in Rust.
    pub name: String,
    pub features: Vec<String>,
    json: Value,
    /// The id of the item behind each path that a program can write.
    pub exports: BTreeMap<String, Value>,
}

/// Documents the workspace, and loads the library, the runtime and the generated crates.
pub fn load_all() -> Result<Vec<Crate>> {
    let metadata = output(cargo().args(["metadata", "--no-deps", "--format-version", "1"]))?;
    let metadata = parse(&metadata)?;
    let root = Path::new(text(&metadata["workspace_root"]));
    // The whole workspace, so that dependencies have the features that they were last built with.
    output(
        cargo()
            .args(["doc", "--quiet", "--no-deps", "--workspace", "--lib", "--all-features"])
            .env("RUSTDOC", root.join(".ci/rustdoc-unstable"))
            .env("RUSTDOCFLAGS", FLAGS),
    )?;

    let docs = Path::new(text(&metadata["target_directory"])).join("doc");
    let mut crates = Vec::new();
    for package in list(&metadata["packages"]) {
        let is_for_users = package["publish"].is_null();
        if is_for_users {
            crates.push(Crate::load(package, &docs)?);
        }
    }
    Ok(crates)
}

impl Crate {
    fn load(package: &Value, docs: &Path) -> Result<Self> {
        let name = text(&package["name"]).replace('-', "_");
        let file = docs.join(format!("{name}.json"));
        let json = std::fs::read_to_string(&file)
            .with_context(|| format!("error: cannot read {}", file.display()))?;
        let json = parse(&json)?;
        if json["format_version"] != FORMAT_VERSION {
            bail!("error: this rustdoc writes another JSON format; use Rust 1.95");
        }
        let features = package["features"].as_object().into_iter().flatten();
        let features = features.map(|(feature, _)| feature.clone()).collect();
        let mut krate = Self { name, features, json, exports: BTreeMap::new() };
        let mut exports = BTreeMap::new();
        krate.export_members(&krate.json["root"], &krate.name, &mut exports);
        krate.exports = exports;
        Ok(krate)
    }

    /// An item of this crate. It is null if it is private, hidden or from another crate.
    pub fn item(&self, id: &Value) -> &Value {
        if self.is_hidden(id) { &Value::Null } else { &self.json["index"][id.to_string()] }
    }

    fn is_hidden(&self, id: &Value) -> bool {
        let attributes = list(&self.json["index"][id.to_string()]["attrs"]);
        attributes.iter().any(|attribute| attribute["other"] == "#[doc(hidden)]")
    }

    /// The crate, the modules and the name of an item, where it is defined.
    pub fn definition(&self, id: &Value) -> Vec<&str> {
        list(&self.json["paths"][id.to_string()]["path"]).iter().map(text).collect()
    }

    /// The paths under which this crate exports the item with that definition.
    pub fn paths_of(&self, definition: &[&str]) -> Vec<&str> {
        let exports = self.exports.iter().filter(|(_, id)| self.definition(id) == definition);
        exports.map(|(path, _)| path.as_str()).collect()
    }

    fn export_members(&self, module: &Value, path: &str, exports: &mut BTreeMap<String, Value>) {
        for member in list(&self.item(module)["inner"]["module"]["items"]) {
            let item = self.item(member);
            let import = &item["inner"]["use"];
            if import["is_glob"] == true {
                self.export_members(&import["id"], path, exports);
                continue;
            }
            let id = if import.is_null() { member } else { &import["id"] };
            let name = if import.is_null() { &item["name"] } else { &import["name"] };
            if let Some(name) = name.as_str()
                && !self.is_hidden(id)
            {
                let path = format!("{path}::{name}");
                self.export_members(id, &path, exports);
                exports.insert(path, id.clone());
            }
        }
    }
}

fn parse(json: &str) -> Result<Value> {
    serde_json::from_str(json).context("error: bad JSON")
}

pub fn text(value: &Value) -> &str {
    value.as_str().unwrap_or_default()
}

pub fn list(value: &Value) -> &[Value] {
    value.as_array().map_or(&[], Vec::as_slice)
}

/// The name and the content of an enum's variant, which serde writes as `"name"` or `{"name": ..}`.
pub fn variant(value: &Value) -> (&str, &Value) {
    match value.as_object().and_then(|object| object.iter().next()) {
        Some((name, content)) => (name, content),
        None => (text(value), &Value::Null),
    }
}
