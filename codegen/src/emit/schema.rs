//! The JSON Schema of a description.

use schemars::generate::SchemaSettings;

use crate::description::Description;
use crate::output::MARKER;

pub const FILE: &str = "description.schema.json";

pub fn text() -> String {
    // Draft 7 is the newest that Taplo reads in full.
    let mut schema =
        SchemaSettings::draft07().into_generator().into_root_schema_for::<Description>();
    schema.insert("$comment".to_owned(), MARKER.into());
    let mut value = schema.to_value();
    // Whether keys keep their order depends on a feature that any other crate in the build can turn on.
    value.sort_all_objects();
    format!("{value:#}\n")
}
