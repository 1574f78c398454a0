//! What is wrong with a description, where, and how to mend it.

use std::fmt;

use annotate_snippets::{AnnotationKind, Group, Level, Renderer, Snippet};

use crate::limits;
use crate::source::{Sources, Span};

#[derive(Debug)]
pub(crate) struct Diagnostic {
    message: String,
    places: Vec<(Span, String)>,
    hint: String,
}

impl Diagnostic {
    pub fn new(span: Span, message: impl Into<String>, hint: impl Into<String>) -> Self {
        Self::nowhere(message, hint).also(span, "")
    }

    /// For a file that has no text to show.
    pub fn nowhere(message: impl Into<String>, hint: impl Into<String>) -> Self {
        Self { message: message.into(), places: Vec::new(), hint: hint.into() }
    }

    pub fn also(mut self, span: Span, label: impl Into<String>) -> Self {
        self.places.push((span, label.into()));
        self
    }

    fn render(&self, sources: &Sources) -> String {
        let title = Level::ERROR.primary_title(&self.message);
        let mut report = vec![Group::with_title(title)];
        for (index, (span, label)) in self.places.iter().enumerate() {
            let line = sources.line_at(*span);
            let snippet = Snippet::source(line.text)
                .line_start(line.number)
                .path(line.path)
                .annotation(AnnotationKind::Primary.span(line.columns));
            // A group of its own gives each further place its own `file:line:column`.
            let group = match index {
                0 => report.remove(0),
                _ => Group::with_title(Level::NOTE.primary_title(label)),
            };
            report.push(group.element(snippet));
        }
        report.push(Group::with_title(Level::HELP.primary_title(&self.hint)));
        Renderer::plain().render(&report)
    }
}

/// Everything that is wrong with the descriptions that were loaded. Display it to show the user.
#[derive(Debug, Default)]
pub struct Errors {
    rendered: Vec<String>,
}

impl Errors {
    pub(crate) fn add(&mut self, mut diagnostics: Vec<Diagnostic>, sources: &Sources) {
        diagnostics.sort_by_key(|diagnostic| diagnostic.places.first().map(|(span, _)| *span));
        // A fault in a shared include is found once for each chip, and shown once.
        let mut seen: std::collections::HashSet<String> = self.rendered.iter().cloned().collect();
        let hidden = diagnostics.len().saturating_sub(limits::SHOWN_ERRORS);
        diagnostics.truncate(limits::SHOWN_ERRORS);
        diagnostics.extend((hidden > 0).then(|| {
            Diagnostic::nowhere(format!("{hidden} more errors are not shown"), "mend these first")
        }));
        let texts = diagnostics.iter().map(|found| found.render(sources));
        self.rendered.extend(texts.filter(|text| seen.insert(text.clone())));
    }

    pub(crate) fn is_empty(&self) -> bool {
        self.rendered.is_empty()
    }
}

impl fmt::Display for Errors {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(&self.rendered.join("\n\n"))
    }
}

impl std::error::Error for Errors {}

/// A hint that names the nearest of `known`, or lists them.
pub(crate) fn suggest<'a>(wrong: &str, known: impl IntoIterator<Item = &'a str>) -> String {
    const MOST_LISTED: usize = 24;
    let known: Vec<&str> = known.into_iter().collect();
    let wrong = wrong.to_lowercase();
    let likeness = |name: &str| {
        let name = name.to_lowercase();
        // Jaro-Winkler sees too little in a slip of one letter in a short word.
        let one_slip = name.len() > 2 && strsim::osa_distance(&wrong, &name) == 1;
        strsim::jaro_winkler(&wrong, &name) + f64::from(one_slip)
    };
    let nearest = known.iter().max_by(|a, b| likeness(a).total_cmp(&likeness(b)));
    match nearest {
        Some(name) if likeness(name) > 0.75 || known.len() > MOST_LISTED => {
            format!("did you mean `{name}`?")
        }
        Some(_) => format!("use one of `{}`", known.join("`, `")),
        None => "none is declared; declare it first".to_owned(),
    }
}
