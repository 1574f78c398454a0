//! A report as text, Markdown or JSON.

mod lines;
mod markdown;
mod text;

use super::report::Report;

/// A way to write a report.
#[derive(Clone, Copy, Debug, Default, PartialEq, clap::ValueEnum)]
pub enum Format {
    /// For a terminal.
    #[default]
    Text,
    /// For a pull request.
    Markdown,
    /// For programs.
    Json,
}

impl Report {
    pub fn render(&self, format: Format) -> String {
        let text = match format {
            Format::Json => serde_json::to_string_pretty(self).expect("no key is a map"),
            _ if self.changes.is_empty() => "No register changes.".to_owned(),
            Format::Text => text::render(self),
            Format::Markdown => markdown::render(self),
        };
        text + "\n"
    }
}
