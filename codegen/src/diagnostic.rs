//! What is wrong with a description, where, and how to mend it.

use std::collections::HashSet;
use std::fmt;

use annotate_snippets::{Annotation, AnnotationKind, Group, Level, Renderer, Snippet};

use crate::limits;
use crate::source::{Sources, Span};
use crate::terminal::{escaped, is_active};

/// An error or a warning that has not yet been turned into text.
#[derive(Debug)]
pub(crate) struct Diagnostic {
    /// `None` for a file that has no text to show.
    span: Option<Span>,
    message: String,
    /// Names the cause. Following it must never change what the description means.
    hint: String,
    related: Option<Related>,
    allowance: Option<Allowance>,
}

/// A second place that has a part in the fault.
#[derive(Debug)]
struct Related {
    span: Span,
    label: String,
}

/// How a warning is turned off.
#[derive(Debug)]
struct Allowance {
    name: String,
    table: String,
}

impl Diagnostic {
    pub fn new(
        span: impl Into<Option<Span>>,
        message: impl Into<String>,
        hint: impl Into<String>,
    ) -> Self {
        let span = span.into();
        Self { span, message: message.into(), hint: hint.into(), related: None, allowance: None }
    }

    /// Shows a second place.
    pub fn also(mut self, span: Span, label: impl Into<String>) -> Self {
        self.related = Some(Related { span, label: label.into() });
        self
    }

    /// Says that `allow = [name]` in `table` turns this warning off.
    pub fn allowed_by(mut self, name: String, table: String) -> Self {
        self.allowance = Some(Allowance { name, table });
        self
    }

    fn render(&self, level: Level<'static>, sources: &Sources) -> String {
        let mut first = Group::with_title(level.primary_title(escaped(&self.message)));
        if let Some(span) = self.span {
            first = first.element(snippet(span, sources));
        }
        let mut report = vec![first];
        if let Some(related) = &self.related {
            // A group of its own gives the second place its own `file:line:column`.
            let group = Group::with_title(Level::NOTE.primary_title(escaped(&related.label)));
            report.push(group.element(snippet(related.span, sources)));
        }
        report.push(Group::with_title(Level::HELP.primary_title(escaped(&self.hint))));
        if let Some(Allowance { name, table }) = &self.allowance {
            let note = format!("if it is meant, add `allow = [\"{name}\"]` to `{table}`");
            report.push(Group::with_title(Level::NOTE.primary_title(escaped(&note))));
        }
        Renderer::plain().render(&report)
    }
}

fn snippet(span: Span, sources: &Sources) -> Snippet<'_, Annotation<'_>> {
    let line = sources.line_at(span);
    let start = visible(&line.text[..line.columns.start]).len();
    let end = visible(&line.text[..line.columns.end]).len();
    Snippet::source(visible(line.text))
        .line_start(line.number)
        .path(escaped(line.path))
        .annotation(AnnotationKind::Primary.span(start..end))
}

/// Source text with a stand-in for each character that a terminal would act on. An escape would be
/// longer, and so spoil the number of the column.
fn visible(text: &str) -> String {
    // The renderer has pictures for those of ASCII, and expands tabs.
    text.replace(|ch: char| is_active(ch) && !ch.is_ascii(), "\u{FFFD}")
}

/// Collects the diagnostics of several descriptions as text.
#[derive(Default)]
pub(crate) struct Report {
    errors: Vec<String>,
    warnings: Vec<Warning>,
    /// A fault in a shared include is found once for each chip, and shown once.
    shown: HashSet<String>,
}

impl Report {
    pub fn add_errors(&mut self, errors: Vec<Diagnostic>, sources: &Sources) {
        let texts = self.render(errors, Level::ERROR, "errors", sources);
        self.errors.extend(texts);
    }

    pub fn add_warnings(&mut self, warnings: Vec<Diagnostic>, sources: &Sources) {
        for text in self.render(warnings, Level::WARNING, "warnings", sources) {
            self.warnings.push(Warning { text });
        }
    }

    /// The warnings, unless there are errors.
    pub fn finish(self) -> Result<Vec<Warning>, Errors> {
        if self.errors.is_empty() {
            Ok(self.warnings)
        } else {
            Err(Errors { rendered: self.errors })
        }
    }

    fn render(
        &mut self,
        mut diagnostics: Vec<Diagnostic>,
        level: Level<'static>,
        plural: &str,
        sources: &Sources,
    ) -> Vec<String> {
        diagnostics.sort_by_key(|diagnostic| diagnostic.span);
        if diagnostics.len() > limits::SHOWN_DIAGNOSTICS {
            let hidden = diagnostics.len() - limits::SHOWN_DIAGNOSTICS;
            diagnostics.truncate(limits::SHOWN_DIAGNOSTICS);
            let message = format!("{hidden} more {plural} are not shown");
            diagnostics.push(Diagnostic::new(None, message, "mend these first"));
        }
        let mut texts = Vec::new();
        for diagnostic in diagnostics {
            let text = diagnostic.render(level.clone(), sources);
            if self.shown.insert(text.clone()) {
                texts.push(text);
            }
        }
        texts
    }
}

/// What is wrong with the descriptions that were loaded. Display it to show the user.
#[derive(Debug, Default)]
pub struct Errors {
    rendered: Vec<String>,
}

impl fmt::Display for Errors {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(&self.rendered.join("\n\n"))
    }
}

impl std::error::Error for Errors {}

/// Something that a description may say, but that is probably a slip.
///
/// Display it to show the user: it has several lines, with the source and a hint.
#[derive(Clone, Debug)]
pub struct Warning {
    text: String,
}

impl fmt::Display for Warning {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(&self.text)
    }
}
