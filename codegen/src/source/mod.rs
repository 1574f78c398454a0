//! Files as text.
//!
//! The files of one description are numbered as if they stood end to end, so an offset tells both
//! the file and the position in it.

mod decode;

use std::fs::File;
use std::io::{self, Read};
use std::ops::Range;
use std::path::Path;

use elsa::FrozenVec;

use self::decode::{Decoded, decode};
use crate::limits;

/// A range of bytes in the files of one description.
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

/// The main file of a description, and then its includes.
#[derive(Default)]
pub struct Sources {
    /// A file can be added while the TOML of an earlier one borrows its text.
    files: FrozenVec<Box<Source>>,
}

pub struct Source {
    pub path: String,
    pub text: String,
    /// The offset of the first byte.
    pub base: usize,
    line_starts: Vec<usize>,
}

impl Source {
    /// The span of a range of this file's text.
    pub fn span(&self, range: Range<usize>) -> Span {
        Span::new(self.base + range.start..self.base + range.end)
    }
}

pub struct Line<'a> {
    pub path: &'a str,
    pub text: &'a str,
    /// From 1.
    pub number: usize,
    /// The bytes of `text` that the span covers.
    pub columns: Range<usize>,
}

pub enum ReadError {
    Io(io::Error),
    TooLarge,
    Encoding { span: Span, cause: &'static str },
}

impl Sources {
    pub fn read(&self, path: &Path) -> Result<&Source, ReadError> {
        let Decoded { text, fault } = decode(&read_bounded(path)?);
        // The gap of one keeps the end of a file apart from the start of the next.
        let base = self.files.last().map_or(0, |last| last.base + last.text.len() + 1);
        let mut line_starts = vec![0];
        for (offset, _) in text.match_indices('\n') {
            line_starts.push(offset + 1);
        }
        let source = Source { path: path.display().to_string(), text, base, line_starts };
        let source = self.files.push_get(Box::new(source));
        if let Some(cause) = fault {
            let offset = source.text.find(char::REPLACEMENT_CHARACTER).unwrap_or(0);
            return Err(ReadError::Encoding { span: source.span(offset..offset + 1), cause });
        }
        Ok(source)
    }

    pub fn is_in_include(&self, span: Span) -> bool {
        self.file_at(span).base > 0
    }

    /// What was written at `span`.
    pub fn text_at(&self, span: Span) -> &str {
        let file = self.file_at(span);
        file.text.get(span.start - file.base..span.end - file.base).unwrap_or("")
    }

    /// The line on which `span` starts.
    pub fn line_at(&self, span: Span) -> Line<'_> {
        let file = self.file_at(span);
        let offset = (span.start - file.base).min(file.text.len());
        let number = file.line_starts.partition_point(|&start| start <= offset);
        let line_start = file.line_starts[number - 1];
        let text = file.text[line_start..].lines().next().unwrap_or("");
        let from = text.floor_char_boundary(offset - line_start);
        let to = text.ceil_char_boundary(from + span.end.saturating_sub(span.start));
        Line { path: &file.path, text, number, columns: from..to }
    }

    fn file_at(&self, span: Span) -> &Source {
        let files_up_to_span = self.files.partition_point(|file| file.base <= span.start);
        &self.files[files_up_to_span - 1]
    }
}

fn read_bounded(path: &Path) -> Result<Vec<u8>, ReadError> {
    let file = File::open(path).map_err(ReadError::Io)?;
    let mut bytes = Vec::new();
    file.take(limits::FILE_BYTES + 1).read_to_end(&mut bytes).map_err(ReadError::Io)?;
    if bytes.len() as u64 > limits::FILE_BYTES {
        return Err(ReadError::TooLarge);
    }
    Ok(bytes)
}
