//! The manuals' templates, with a layout that is for their reader and not for the output.
//!
//! - Indentation is dropped.
//! - A line that is just one `{% tag %}` leaves no line break.
//! - A line that ends in `\` goes on in the next.

use serde::Serialize;
use tera::{Context, Tera};

/// Adds templates, each given as its name and its text.
pub fn add(tera: &mut Tera, templates: &[(&str, &str)]) {
    let templates = templates.iter().map(|&(name, text)| (name, without_layout(text)));
    tera.add_raw_templates(templates).expect("the templates are valid");
}

pub fn render(tera: &Tera, template: &str, view: &impl Serialize) -> String {
    let context = Context::from_serialize(view).expect("a view is a struct");
    tera.render(template, &context).expect("the templates fit their views")
}

fn without_layout(template: &str) -> String {
    let mut text = String::with_capacity(template.len());
    for line in template.lines().map(str::trim_start) {
        let is_one_tag =
            line.starts_with("{%") && line.ends_with("%}") && line.matches("{%").count() == 1;
        if let Some(start) = line.strip_suffix('\\') {
            text += start;
        } else if is_one_tag {
            text += line;
        } else {
            text += line;
            text += "\n";
        }
    }
    text
}
