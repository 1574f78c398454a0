//! Files as text. All files of one description share one range of offsets, so a span names its file.

mod decode;

use std::fs::File;
use std::io::{self, Read};
use std::ops::Range;
use std::path::Path;

use crate::diagnostic::Diagnostic;
use crate::limits;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub struct Span {
    pub start: usize,
    pub end: usize,
}

impl Span {
    pub fn new(range: Range<usize>) -> Self {
        Self { start: range.start, end: range.end }
    }
}

#[derive(Default)]
pub struct Sources {
    files: Vec<Source>,
}

pub struct Source {
    pub path: String,
    pub text: String,
    /// The offset of the first byte.
    pub base: usize,
    line_starts: Vec<usize>,
}

impl Source {
    pub fn span(&self, within: Range<usize>) -> Span {
        Span::new(self.base + within.start..self.base + within.end)
    }
}

pub struct Line<'a> {
    pub path: &'a str,
    pub text: &'a str,
    pub number: usize,
    pub columns: Range<usize>,
}

impl Sources {
    /// Reads a file and returns its index. `named_at` is the `include` that asks for it.
    pub fn read(&mut self, path: &Path, named_at: Option<Span>) -> Result<usize, Diagnostic> {
        let shown = path.display().to_string();
        let refuse = |message: String, hint: &str| match named_at {
            Some(span) => Diagnostic::new(span, message, hint),
            None => Diagnostic::nowhere(message, hint),
        };
        let bytes = read_bounded(path).map_err(|error| {
            let hint = match named_at {
                Some(_) => "an include is a path from the folder of the file that names it",
                None => "give the path of a TOML description",
            };
            refuse(format!("cannot read {shown}: {error}"), hint)
        })?;
        if bytes.len() as u64 > limits::FILE_BYTES {
            let message = format!("{shown} is over the limit of {} MiB", limits::FILE_BYTES >> 20);
            return Err(refuse(message, "split it with `include`, or describe repeats as arrays"));
        }
        let (text, fault) = decode::decode(&bytes);
        let base = self.files.last().map_or(0, |last| last.base + last.text.len() + 1);
        let breaks = text.match_indices('\n').map(|(offset, _)| offset + 1);
        self.files.push(Source {
            path: shown,
            base,
            line_starts: [0].into_iter().chain(breaks).collect(),
            text,
        });
        match fault {
            Some((offset, cause)) => {
                let span = Span::new(base + offset..base + offset + 1);
                Err(Diagnostic::new(span, cause, "save the file as UTF-8"))
            }
            None => Ok(self.files.len() - 1),
        }
    }

    pub fn files(&self) -> &[Source] {
        &self.files
    }

    /// The line on which `span` starts.
    pub fn line_at(&self, span: Span) -> Line<'_> {
        let file = &self.files[self.files.partition_point(|file| file.base <= span.start) - 1];
        let offset = (span.start - file.base).min(file.text.len());
        let number = file.line_starts.partition_point(|&start| start <= offset);
        let start = file.line_starts[number - 1];
        let text = file.text[start..].lines().next().unwrap_or("");
        let from = text.floor_char_boundary(offset - start);
        let to = text.ceil_char_boundary(from + span.end.saturating_sub(span.start));
        Line { path: &file.path, text, number, columns: from..to }
    }
}

fn read_bounded(path: &Path) -> io::Result<Vec<u8>> {
    let mut bytes = Vec::new();
    File::open(path)?.take(limits::FILE_BYTES + 1).read_to_end(&mut bytes)?;
    Ok(bytes)
}
