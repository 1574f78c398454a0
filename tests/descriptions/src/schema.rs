//! The JSON Schema that editors use agrees with regsmith.

use std::fs;

use crate::scratch::{files_in, repository};

fn validate(schema: &std::path::Path, description: &str) -> Result<(), String> {
    let (mut compiler, mut schemas) = (boon::Compiler::new(), boon::Schemas::new());
    compiler
        .add_resource(
            "urn:schema",
            serde_json::from_str(&fs::read_to_string(schema).unwrap()).unwrap(),
        )
        .unwrap();
    let index = compiler.compile("urn:schema", &mut schemas).unwrap();
    let value: serde_json::Value = toml::from_str(description).unwrap();
    schemas.validate(&value, index).map_err(|error| format!("{error:#}"))
}

#[test]
fn every_description_points_at_the_schema_and_fits_it() {
    let folders = ["devices", "devices/include", "tests/chips"];
    for path in folders.iter().flat_map(|folder| files_in(&repository().join(folder), "toml")) {
        let text = fs::read_to_string(&path).unwrap();
        let pointer = text.lines().next().and_then(|line| line.strip_prefix("#:schema "));
        let schema = path.with_file_name(
            pointer.unwrap_or_else(|| panic!("{} has no #:schema", path.display())),
        );
        assert_eq!(validate(&schema, &text), Ok(()), "{}", path.display());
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
