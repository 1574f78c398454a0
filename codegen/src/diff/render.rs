//! A report as text, Markdown or JSON.
//!
//! The model's prose is on one line and has no control characters. In Markdown it only ever goes
//! into code, where GitHub makes no link, mention or HTML of it.

use super::change::{Change, Class};
use super::version::Bump;
use super::{Report, WHOLE_CHIP};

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
        let lines = match format {
            Format::Json => vec![serde_json::to_string_pretty(self).expect("no key is a map")],
            _ if self.changes.is_empty() => vec!["No register changes.".to_owned()],
            Format::Text => self.text(),
            Format::Markdown => self.markdown(),
        };
        lines.join("\n") + "\n"
    }

    /// The chips that were added or removed, then the changes of each other chip.
    fn groups(&self) -> impl Iterator<Item = &[Change]> {
        self.changes.chunk_by(|a, b| match (a.place == WHOLE_CHIP, b.place == WHOLE_CHIP) {
            (false, false) => a.chip == b.chip,
            (first, second) => first == second,
        })
    }

    fn text(&self) -> Vec<String> {
        let mut lines = Vec::new();
        for group in self.groups() {
            lines.extend((group[0].place != WHOLE_CHIP).then(|| group[0].chip.clone()));
            for change @ Change { chip, class, place, what, .. } in group {
                if place == WHOLE_CHIP {
                    lines.push(format!("{chip}: chip {what} ({class})"));
                    continue;
                }
                lines.push(format!("  {class}: {place}: {what}"));
                let details = values(change, str::to_owned).into_iter().chain(pictures(change));
                lines.extend(details.map(|line| format!("    {line}")));
            }
            lines.push(String::new());
        }
        lines.push(self.totals());
        lines.extend(self.versions(str::to_owned));
        lines
    }

    fn markdown(&self) -> Vec<String> {
        let mut lines = vec!["## Register changes\n".to_owned(), self.totals() + "\n"];
        for group in self.groups() {
            let heading = format!("### {}\n", code(&group[0].chip));
            lines.extend((group[0].place != WHOLE_CHIP).then_some(heading));
            for change @ Change { chip, class, place, what, .. } in group {
                if place == WHOLE_CHIP {
                    lines.push(format!("- **{class}** {}: chip {what}", code(chip)));
                    continue;
                }
                lines.push(format!("- **{class}** {}: {what}", code(place)));
                lines.extend(values(change, code).iter().map(|line| format!("  - {line}")));
                let pictures = pictures(change);
                if !pictures.is_empty() {
                    lines.push(format!("  ```text\n  {}\n  ```", pictures.join("\n  ")));
                }
            }
            lines.push(String::new());
        }
        lines.push("### Versions\n".to_owned());
        lines.extend(self.versions(code).iter().map(|line| format!("- {line}")));
        lines
    }

    /// Such as `3 changes: 1 breaking, 2 docs.`
    fn totals(&self) -> String {
        let counts =
            <Class as clap::ValueEnum>::value_variants().iter().rev().filter_map(|class| {
                let count = self.changes.iter().filter(|change| change.class == *class).count();
                (count > 0).then(|| format!("{count} {class}"))
            });
        let (all, counts) = (self.changes.len(), counts.collect::<Vec<_>>().join(", "));
        format!("{all} {}: {counts}.", if all == 1 { "change" } else { "changes" })
    }

    fn versions(&self, quote: fn(&str) -> String) -> Vec<String> {
        if self.bumps.is_empty() {
            return vec!["No crate needs a version bump.".to_owned()];
        }
        let lines = self.bumps.iter().map(|Bump { name, bump, old, needed, new, covered }| {
            let state = match covered {
                true => format!(" Its version, {new}, covers that."),
                false if new != old => format!(" Its version, {new}, is not enough."),
                false => String::new(),
            };
            format!("{} needs a {bump} version bump, from {old} to {needed}.{state}", quote(name))
        });
        lines.collect()
    }
}

/// Before and after, of the change and of the prose that changed with it.
fn values(change: &Change, quote: fn(&str) -> String) -> Vec<String> {
    let pair = |prefix: &str, texts: [&Option<String>; 2]| {
        let [before, after] = texts.map(|text| text.as_deref().map_or("(none)".to_owned(), quote));
        [format!("{prefix}before: {before}"), format!("{prefix}after:  {after}")]
    };
    let notes = change.notes.iter();
    let notes =
        notes.flat_map(|note| pair(&format!("{} ", note.what), [&note.before, &note.after]));
    pair("", [&change.before, &change.after]).into_iter().chain(notes).collect()
}

/// The wire bytes and the bit layout, which hold names but no prose.
fn pictures(change: &Change) -> Vec<String> {
    let wire = change.wire.iter().flat_map(|wire| {
        [
            format!("{}, {}:", wire.buses.join(" and "), wire.action),
            format!("  before {}", wire.before),
            format!("  after  {}", wire.after),
        ]
    });
    wire.chain(change.layout.iter().cloned()).collect()
}

/// A code span that nothing in `text` can end.
fn code(text: &str) -> String {
    let longest = text.split(|sign| sign != '`').map(str::len).max().unwrap_or(0);
    let (fence, padding) = ("`".repeat(longest + 1), if longest > 0 { " " } else { "" });
    format!("{fence}{padding}{text}{padding}{fence}")
}
