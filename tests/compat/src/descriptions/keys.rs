//! Every key and every named value of the schema is in a frozen description.
//!
//! A key is written as `Register.address` and a value as `Access = "rw"`, with the schema's names.

use std::collections::BTreeSet;
use std::fs;

use serde_json::Value;
use test_support::repository;

use super::descriptions_in;

/// The name for the top level of a file, which has none in the schema.
const FILE: &str = "File";

#[test]
fn every_key_and_named_value_is_in_a_frozen_description() {
    let text = fs::read_to_string(repository().join("generated/description.schema.json")).unwrap();
    let schema: Value = serde_json::from_str(&text).unwrap();
    let mut unused = BTreeSet::new();
    list(FILE, &schema, &mut unused);
    for (name, definition) in schema["definitions"].as_object().unwrap() {
        list(name, definition, &mut unused);
    }
    assert!(unused.contains("Register.address") && unused.contains(r#"Access = "rw""#));

    let mut checklist = Checklist { definitions: &schema["definitions"], unused };
    for path in ["format-1", "format-1/include", "format-1/extended"].map(descriptions_in).concat()
    {
        let description: Value = toml::from_str(&fs::read_to_string(path).unwrap()).unwrap();
        checklist.tick_off(FILE, &schema, &description);
    }
    let unused = checklist.unused;
    assert!(unused.is_empty(), "add a description to format-1/extended that uses {unused:#?}");
}

/// Adds the keys and named values of `schema`, which is the definition `name` or a part of it.
fn list(name: &str, schema: &Value, found: &mut BTreeSet<String>) {
    for value in named_values(schema) {
        found.insert(format!("{name} = {value}"));
    }
    for (key, inner) in schema["properties"].as_object().into_iter().flatten() {
        let path = format!("{name}.{key}");
        list(&path, inner, found);
        found.insert(path);
    }
    let contents = ["items", "additionalProperties"].into_iter().filter_map(|it| schema.get(it));
    for inner in alternatives(schema).chain(contents) {
        list(name, inner, found);
    }
}

struct Checklist<'a> {
    definitions: &'a Value,
    unused: BTreeSet<String>,
}

impl Checklist<'_> {
    /// Removes all that `value` uses of `schema`, which is the definition `name` or a part of it.
    fn tick_off(&mut self, name: &str, schema: &Value, value: &Value) {
        if let Some(reference) = schema["$ref"].as_str() {
            let name = reference.strip_prefix("#/definitions/").unwrap();
            self.tick_off(name, &self.definitions[name], value);
        }
        for alternative in alternatives(schema) {
            self.tick_off(name, alternative, value);
        }
        if named_values(schema).any(|named| named == value) {
            self.unused.remove(&format!("{name} = {value}"));
        }
        for item in value.as_array().into_iter().flatten() {
            self.tick_off(name, &schema["items"], item);
        }
        for (key, inner) in value.as_object().into_iter().flatten() {
            if let Some(property) = schema["properties"].get(key) {
                let path = format!("{name}.{key}");
                self.unused.remove(&path);
                self.tick_off(&path, property, inner);
            } else {
                self.tick_off(name, &schema["additionalProperties"], inner);
            }
        }
    }
}

fn alternatives(schema: &Value) -> impl Iterator<Item = &Value> {
    ["allOf", "anyOf", "oneOf"].into_iter().filter_map(|it| schema[it].as_array()).flatten()
}

fn named_values(schema: &Value) -> impl Iterator<Item = &Value> {
    schema["enum"].as_array().into_iter().flatten().chain(schema.get("const"))
}
