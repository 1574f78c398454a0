//! The JSON Schema that editors use agrees with regsmith.

use std::fs;
use std::path::Path;

use crate::scratch::{files_in, repository};

fn validate(schema_path: &Path, description: &str) -> Result<(), String> {
    let schema = serde_json::from_str(&fs::read_to_string(schema_path).unwrap()).unwrap();
    let mut compiler = boon::Compiler::new();
    compiler.add_resource("urn:schema", schema).unwrap();
    let mut schemas = boon::Schemas::new();
    let index = compiler.compile("urn:schema", &mut schemas).unwrap();

    let value: serde_json::Value = toml::from_str(description).unwrap();
    schemas.validate(&value, index).map_err(|error| format!("{error:#}"))
}

#[test]
fn every_description_points_at_the_schema_and_fits_it() {
    for folder in ["devices", "devices/examples", "devices/include", "tests/chips"] {
        for path in files_in(&repository().join(folder), "toml") {
            let text = fs::read_to_string(&path).unwrap();
            let first_line = text.lines().next().unwrap_or_default();
            let Some(schema) = first_line.strip_prefix("#:schema ") else {
                panic!("{} has no #:schema", path.display());
            };
            assert_eq!(validate(&path.with_file_name(schema), &text), Ok(()), "{}", path.display());
        }
    }
}

#[test]
fn the_schema_refuses_what_an_editor_should_mark() {
    let schema = repository().join("generated/description.schema.json");
    for slip in [
        "adress = 1",
        "access = \"rx\"",
        "fields.a = { doc = \"no bits\" }",
        "fields.a = { bits = 1, values = { x = { cod = 1 } } }",
    ] {
        assert!(validate(&schema, &format!("[registers.a]\n{slip}")).is_err(), "{slip}");
    }
}
