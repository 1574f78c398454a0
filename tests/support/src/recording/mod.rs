//! Records what the calls of a compiled driver send and return, and holds them to a file.
//!
//! `tests/descriptions` writes the programs that use this.

mod answers;
mod section;
mod subject;
mod tape;
mod text;

use std::fmt::Debug;
use std::fs;
use std::path::Path;

pub use answers::Checksum;
pub use subject::{Depth, Subject, Wiring};

use crate::repository;
use section::Section;
use text::Spelt;

/// How the lines start that only the async side has.
const DROP: &str = "  drop";

/// The text for one chip on one side.
#[derive(Default)]
pub struct Recording {
    is_async: bool,
    text: String,
    spelt: Spelt,
    /// Kept apart, so that the other lines are the same on both sides.
    spelt_in_drops: Spelt,
}

impl Recording {
    pub fn add<D>(&mut self, title: &str, wiring: Wiring, subject: &Subject<D>) {
        self.text += &format!("\n# {title}\n");
        Section::write(subject, wiring, self);
    }
}

/// Holds both sides to the recording `name`. With `REGSMITH_RECORD` set, it writes that first.
pub fn check(name: &str, blocking: fn(&mut Recording), asynch: fn(&mut Recording)) {
    let [blocking, asynch] = [(blocking, false), (asynch, true)].map(|(record, is_async)| {
        let mut recording = Recording { is_async, ..Recording::default() };
        record(&mut recording);
        recording.text.trim_start().to_owned()
    });
    let folder = repository().join("tests/compat/recordings");
    hold_to_file(&folder.join(format!("{name}.txt")), &asynch);
    let without_drops = asynch.lines().filter(|line| !line.starts_with(DROP));
    compare(("async", without_drops.collect()), ("blocking", blocking.lines().collect()));
}

fn hold_to_file(path: &Path, text: &str) {
    if std::env::var_os("REGSMITH_RECORD").is_some() {
        fs::write(path, text).unwrap();
    }
    let recorded = fs::read_to_string(path);
    let recorded = recorded.unwrap_or_else(|error| panic!("{}: {error}", path.display()));
    compare(("recorded", recorded.lines().collect()), ("now", text.lines().collect()));
}

/// Fails at the first line that differs.
fn compare((old_name, old): (&str, Vec<&str>), (new_name, new): (&str, Vec<&str>)) {
    let differs = |&index: &usize| old.get(index) != new.get(index);
    let Some(index) = (0..old.len().max(new.len())).find(differs) else { return };
    let call = old[..index].iter().rfind(|line| !line.starts_with(' ')).unwrap_or(&"");
    let [old, new] = [&old, &new].map(|lines| lines.get(index).copied().unwrap_or("(the end)"));
    panic!("line {} differs, below\n{call}\n\n{old_name}:\n{old}\n{new_name}:\n{new}", index + 1);
}

/// The result of a call as text. It is empty for one that was dropped.
pub fn show(result: Option<impl Debug>) -> String {
    result.map(|result| format!("{result:?}")).unwrap_or_default()
}

/// Values for an array, in which neighbours differ. `change` gives a value one of two contents.
pub fn samples<R: Default>(count: usize, change: fn(&mut R, bool)) -> Vec<R> {
    let mut values = Vec::new();
    for index in 0..count {
        let mut value = R::default();
        if index % 3 < 2 {
            change(&mut value, index % 3 == 1);
        }
        values.push(value);
    }
    values
}
