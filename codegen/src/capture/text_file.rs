//! A text file as a stream of UTF-8, however it was saved.

use std::cell::Cell;
use std::fs::File;
use std::io::{self, BufRead, BufReader, Read};
use std::path::{Path, PathBuf};
use std::rc::Rc;

use super::progress::Progress;

/// The most bytes in one row, line or VCD command. Parsers hold one of those in memory.
const LONGEST_ITEM: usize = 4 << 20;
/// How much of a file is looked at to tell what it is.
const HEAD_BYTES: u64 = 1 << 20;
const CHUNK_BYTES: usize = 1 << 16;

/// How two bytes of UTF-16 make a code unit.
type CodeUnit = fn([u8; 2]) -> u16;

/// A text file that can be read more than once.
pub struct TextFile {
    path: PathBuf,
    /// Its start, up to the end of a line.
    pub head: String,
}

/// The text of a file, without any byte-order mark.
pub struct TextStream {
    file: BufReader<File>,
    /// `None` for a file in UTF-8.
    utf16: Option<CodeUnit>,
    decoded: io::Cursor<Vec<u8>>,
    item: ItemLength,
    progress: Progress,
}

/// Counts the bytes since a parser last finished an item, so that an endless one is refused.
#[derive(Clone, Default)]
pub struct ItemLength(Rc<Cell<usize>>);

impl ItemLength {
    pub fn restart(&self) {
        self.0.set(0);
    }
}

impl TextFile {
    pub fn open(path: &Path) -> io::Result<Self> {
        let mut file = Self { path: path.to_owned(), head: String::new() };
        let (stream, _) = file.stream(&Progress::default())?;
        let mut head = Vec::new();
        stream.take(HEAD_BYTES).read_to_end(&mut head)?;
        if head.len() as u64 == HEAD_BYTES
            && let Some(last_break) = head.iter().rposition(|byte| b"\r\n".contains(byte))
        {
            head.truncate(last_break);
        }
        file.head = String::from_utf8_lossy(&head).into_owned();
        Ok(file)
    }

    /// The text from its start. The parser must restart the count after each item.
    pub fn stream(&self, progress: &Progress) -> io::Result<(BufReader<TextStream>, ItemLength)> {
        let file = File::open(&self.path)?;
        progress.start(file.metadata()?.len());
        let mut file = BufReader::with_capacity(CHUNK_BYTES, file);
        let (mark_bytes, utf16): (usize, Option<CodeUnit>) = match file.fill_buf()? {
            [0xEF, 0xBB, 0xBF, ..] => (3, None),
            [0xFF, 0xFE, ..] => (2, Some(u16::from_le_bytes)),
            [0xFE, 0xFF, ..] => (2, Some(u16::from_be_bytes)),
            _ => (0, None),
        };
        file.consume(mark_bytes);
        let item = ItemLength::default();
        let stream = TextStream {
            file,
            utf16,
            decoded: io::Cursor::default(),
            item: item.clone(),
            progress: progress.clone(),
        };
        Ok((BufReader::with_capacity(CHUNK_BYTES, stream), item))
    }
}

impl TextStream {
    fn decode_next_chunk(&mut self) -> io::Result<()> {
        let mut chunk = Vec::with_capacity(CHUNK_BYTES);
        self.file.by_ref().take(CHUNK_BYTES as u64).read_to_end(&mut chunk)?;
        self.progress.advance(chunk.len());
        if let Some(code_unit) = self.utf16 {
            // A surrogate pair that two chunks share is lost. Only a name could hold one.
            let units: Vec<u16> = chunk.as_chunks().0.iter().copied().map(code_unit).collect();
            chunk = String::from_utf16_lossy(&units).into_bytes();
        }
        self.decoded = io::Cursor::new(chunk);
        Ok(())
    }
}

impl Read for TextStream {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        if self.item.0.get() > LONGEST_ITEM {
            let limit = LONGEST_ITEM >> 20;
            return Err(io::Error::other(format!(
                "a line is longer than the limit of {limit} MiB"
            )));
        }
        if self.decoded.fill_buf()?.is_empty() {
            self.decode_next_chunk()?;
        }
        let count = self.decoded.read(buffer)?;
        self.item.0.set(self.item.0.get() + count);
        Ok(count)
    }
}
