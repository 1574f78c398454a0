//! The record of the bus, and how it prints.

use std::fmt::{self, Debug, Display, Formatter};

use crate::error::Violation;
use crate::map::{Element, Map};
use crate::table::Name;

/// What has crossed the bus. It prints as one line for each transfer: its bytes, then their meaning.
///
/// ```text
/// [FE C5] unlock
/// [FD 01] page function
/// [51 80] global_current = { level: 0x80 }
/// ```
#[derive(Clone)]
pub struct Traffic {
    pub(crate) map: &'static Map,
    pub(crate) chained: bool,
    pub(crate) entries: Vec<Entry>,
}

#[derive(Clone)]
pub enum Entry {
    Transfer(Record),
    WaitNs(u64),
    Remark(String),
}

#[derive(Clone, Default)]
pub struct Record {
    pub sent: Vec<u8>,
    pub answered: Vec<u8>,
    /// I2C address bytes.
    pub overhead: usize,
    /// Each with the index of its chip.
    pub events: Vec<(usize, Event)>,
    pub interrupted: bool,
}

#[derive(Clone)]
pub enum Event {
    Wrote(Element, Vec<u8>),
    Read(Element, Vec<u8>),
    AskedFor(Element),
    Command(Name),
    Ignored(Name),
    Page(u8),
    Remark(&'static str),
    Violation(Violation),
}

impl Traffic {
    fn records(&self) -> impl Iterator<Item = &Record> {
        self.entries.iter().filter_map(|entry| match entry {
            Entry::Transfer(record) => Some(record),
            _ => None,
        })
    }

    /// I2C transactions, chip-select periods, or runs of bytes before a latch pulse.
    pub fn transfers(&self) -> usize {
        self.records().count()
    }

    /// Bytes on the wire in either direction, I2C address bytes included.
    pub fn bytes(&self) -> usize {
        self.records().map(|it| it.overhead + it.sent.len() + it.answered.len()).sum()
    }

    fn line(&self, record: &Record) -> String {
        let hex = |byte: &u8| format!("{byte:02X}");
        let mut words: Vec<_> = record.sent.iter().map(hex).collect();
        words.extend(record.answered.first().map(|_| "read".to_owned()));
        words.extend(record.answered.iter().map(hex));
        let bursts = record.events.chunk_by(|(chip, a), (next, b)| {
            let register = |event: &Event| event.element().map(|element| element.register);
            chip == next && register(a).is_some() && register(a) == register(b)
        });
        let mut meanings: Vec<_> = bursts.map(|burst| self.meaning(burst)).collect();
        meanings.extend(record.interrupted.then(|| "interrupted".to_owned()));
        format!("[{}] {}", words.join(" "), meanings.join("; ")).trim_end().to_owned()
    }

    /// `burst` is one event, or several elements of one array.
    fn meaning(&self, burst: &[(usize, Event)]) -> String {
        let ((chip, first), (_, last)) = (&burst[0], &burst[burst.len() - 1]);
        let name = |element: &Element| self.map.element_name(*element);
        let meaning = match (first, last.element().filter(|_| burst.len() > 1)) {
            (Event::Wrote(from, _), Some(to)) => format!("{} to {}", name(from), name(&to)),
            (Event::Read(from, _), Some(to)) => format!("read {} to {}", name(from), name(&to)),
            (Event::Wrote(at, value), _) => format!("{} = {}", name(at), self.fields(*at, value)),
            (Event::Read(at, value), _) => {
                format!("read {}: {}", name(at), self.fields(*at, value))
            }
            (Event::AskedFor(at), _) => format!("ask for {}", name(at)),
            (Event::Command(name), _) => (*name).to_owned(),
            (Event::Ignored(name), _) => format!("{name}, ignored in shutdown"),
            (Event::Page(number), _) => {
                format!("page {}", self.map.page_name(*number).unwrap_or(number.to_string()))
            }
            (Event::Remark(text), _) => (*text).to_owned(),
            (Event::Violation(violation), _) => format!("VIOLATION {violation}"),
        };
        if self.chained { format!("chip {chip}: {meaning}") } else { meaning }
    }

    fn fields(&self, element: Element, value: &[u8]) -> String {
        let fields = self.map.registers[element.register].fields.iter().map(|field| {
            let labels: Vec<_> = field.lsbs().map(|lsb| field.label(value, lsb)).collect();
            match field.row.repeat {
                Some(_) => format!("{}: [{}]", field.name(), labels.join(", ")),
                None => format!("{}: {}", field.name(), labels.concat()),
            }
        });
        format!("{{ {} }}", fields.collect::<Vec<_>>().join(", "))
    }
}

impl Event {
    fn element(&self) -> Option<Element> {
        match self {
            Self::Wrote(element, _) | Self::Read(element, _) => Some(*element),
            _ => None,
        }
    }
}

impl Display for Traffic {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        self.entries.iter().try_for_each(|entry| match entry {
            Entry::Transfer(record) => writeln!(f, "{}", self.line(record)),
            Entry::WaitNs(time) => writeln!(f, "wait {:?}", std::time::Duration::from_nanos(*time)),
            Entry::Remark(text) => writeln!(f, "{text}"),
        })
    }
}

impl Debug for Traffic {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        Display::fmt(self, f)
    }
}
