//! Every single edit of a description that these tests know how to make. Many do not load.

use std::collections::{BTreeMap, BTreeSet};

use toml::{Table, Value};

/// Tables by their path, where `*` is any key, and what to add to them, one entry at a time.
const ADDITIONS: &[(&str, &str)] = &[
    (
        "device",
        r#"version = "1.2.3"; addressing = "register"; auto_increment = "none"; auto_increment = "read"; doc = "New.""#,
    ),
    (
        "bus",
        r#"spi = {}; vsb = {}; i2c = { address = 0x20 }; spi = { paging = { register = 0xFD } }"#,
    ),
    (
        "bus.*",
        r#"register_address_width = 16; read_flag = 0x80; write_flag = 0x80; mode = 3; chain = true; two_step_read = true; command_byte = { write = 2, read = 3 }; max_clock_hz = 100; straps = { extra = { bits = "4", values = { low = 0, high = 1 } } }"#,
    ),
    ("bus.*.straps", r#"extra = { bits = "2", values = { low = 0, high = 1 } }"#),
    ("bus.*.paging", "reset = 0; unlock = { register = 0x7E, value = 1 }; doc = \"New.\""),
    ("pages", "extra = { number = 9 }"),
    ("pages.*", "count = 2"),
    (
        "registers",
        r#"extra = { address = 0x7A, reset = 0 }; extra = { address = 0x7A, access = "r" }"#,
    ),
    (
        "registers.*",
        r#"access = "r"; access = "w"; read_clears = true; reset = 0; reset = 1; width = 16; byte_order = "little"; count = 1; count = 2; stride = 2; holes = [2]; read_address = 0x7C; warnings = ["New."]; assumptions = ["New."]"#,
    ),
    (
        "registers.*.fields",
        r#"extra = { bits = "0" }; extra = { bits = "3" }; extra = { bits = "5", access = "w1c" }; extra = { bits = "6", values = { on = 1 } }; extra = { bits = "40" }"#,
    ),
    (
        "registers.*.fields.*",
        r#"access = "r"; access = "w"; access = "w1c"; signed = true; count = 1; count = 2; stride = 2; values = { zero = 0 }; errata = ["New."]"#,
    ),
    ("registers.*.fields.*.values", "extra = 2; extra = 3"),
    ("bus.*.straps.*.values", "extra = 2"),
    ("enums.*", "forbidden = [3]; source = \"New\""),
    ("enums.*.values", "extra = 3; extra = 15"),
    ("commands", "extra = { address = 0x7B }"),
    (
        "commands.*",
        r#"value = 1; any_value = true; resets = true; needs_running = true; wait_us = 5; clears = ["config"]"#,
    ),
    ("splits.*", "signed = true; low_first = true; doc = \"New.\""),
    ("rules.*", r#"bus = "i2c"; bus = "spi""#),
    ("matrix", r#"initial_scaling = 0x10; iset_millivolts = 1000; latch = "reset""#),
    ("matrix.settings", r#"extra = "pull.phase"; extra = "config.shutdown""#),
    ("matrix.initial", r#"pull = { phase = "deg_180" }"#),
    ("matrix.sizes.values.*", "width = 2; first_line = 1"),
    ("matrix.levels", "dots = [{ x_step = 4, y_step = 1 }]; doc = \"New.\""),
];

/// Words that a key can have although no description here uses them.
const WORDS: &[(&str, &[&str])] = &[
    ("access", &["r", "w", "rw", "w1c"]),
    ("addressing", &["byte"]),
    ("auto_increment", &["both", "read", "write"]),
    ("byte_order", &["big", "little"]),
    ("bus", &["i2c", "spi", "vsb"]),
];

const PROSE: &[&str] = &["doc", "source", "mnemonic", "errata", "warnings", "assumptions", "text"];

pub struct Edit {
    /// Keys, and indices as text.
    path: Vec<String>,
    action: Action,
}

#[derive(Debug)]
enum Action {
    Set(Value),
    Add(String, Value),
    Remove,
    /// The key alone.
    Rename,
    /// The key and every reference to it.
    RenameEverywhere,
    /// With a neighbour. In a table, that swaps two names.
    Swap(String),
    Repeat,
}

impl std::fmt::Display for Edit {
    fn fmt(&self, formatter: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        write!(formatter, "{}: {:?}", self.path.join("."), self.action)
    }
}

impl Edit {
    pub fn apply(&self, description: &Table) -> String {
        let mut whole = Value::Table(description.clone());
        let (key, above) = self.path.split_last().unwrap();
        let parent = above.iter().fold(&mut whole, |value, key| child(value, key));
        let renamed = format!("{key}_x");
        match (&self.action, parent) {
            (Action::Set(value), parent) => *child(parent, key) = value.clone(),
            (Action::Add(name, value), parent) => {
                child(parent, key).as_table_mut().unwrap().insert(name.clone(), value.clone());
            }
            (Action::Swap(other), parent) => {
                let first = child(parent, key).clone();
                *child(parent, key) = std::mem::replace(child(parent, other), first);
            }
            (Action::Remove, Value::Table(table)) => drop(table.remove(key)),
            (Action::Remove, Value::Array(items)) => drop(items.remove(key.parse().unwrap())),
            (Action::Repeat, Value::Array(items)) => {
                let index: usize = key.parse().unwrap();
                items.insert(index, items[index].clone());
            }
            (Action::Rename, Value::Table(table)) => {
                let value = table.remove(key).unwrap();
                table.insert(renamed, value);
            }
            (Action::RenameEverywhere, _) => rename(&mut whole, key, &renamed),
            _ => unreachable!("{self} does not fit"),
        }
        whole.as_table().unwrap().to_string()
    }
}

fn child<'a>(value: &'a mut Value, key: &str) -> &'a mut Value {
    match value {
        Value::Array(items) => &mut items[key.parse::<usize>().unwrap()],
        table => &mut table[key],
    }
}

fn rename(value: &mut Value, from: &str, to: &str) {
    let word = |word: &str| if word == from { to } else { word }.to_owned();
    match value {
        Value::String(text) => *text = text.split('.').map(word).collect::<Vec<_>>().join("."),
        Value::Array(items) => items.iter_mut().for_each(|item| rename(item, from, to)),
        Value::Table(table) => {
            table.iter_mut().for_each(|(_, item)| rename(item, from, to));
            *table = std::mem::take(table).into_iter().map(|(key, v)| (word(&key), v)).collect();
        }
        _ => {}
    }
}

/// Every value with its path.
fn walk<'a>(path: Vec<String>, value: &'a Value, found: &mut Vec<(Vec<String>, &'a Value)>) {
    let below = |key: String| [path.clone(), vec![key]].concat();
    match value {
        Value::Table(table) => table.iter().for_each(|(key, v)| walk(below(key.clone()), v, found)),
        Value::Array(items) => {
            items.iter().enumerate().for_each(|(at, item)| walk(below(at.to_string()), item, found))
        }
        _ => {}
    }
    found.extend((!path.is_empty()).then_some((path, value)));
}

/// The key that a value is under, or that its array is.
fn key_of(path: &[String]) -> &str {
    path.iter().rfind(|key| key.parse::<usize>().is_err()).unwrap()
}

fn other_values(key: &str, value: &Value, words: &BTreeMap<&str, BTreeSet<&str>>) -> Vec<Value> {
    match value {
        Value::Boolean(flag) => vec![(!flag).into()],
        &Value::Integer(n) => BTreeSet::from([n + 1, n - 1, n * 2, n + 8, n ^ 16, 0])
            .into_iter()
            .map(Value::from)
            .collect(),
        Value::String(text) if key.ends_with("bits") => {
            let ends: Vec<i32> = text.split(':').map(|end| end.parse().unwrap()).collect();
            let moves = [(1, 1), (-1, -1), (1, 0), (-1, 0), (0, 1), (0, -1)];
            let (high, low) = (ends[0], ends[ends.len() - 1]);
            moves.map(|(up, down)| format!("{}:{}", high + up, low + down).into()).into()
        }
        Value::String(text) if PROSE.contains(&key) => vec![format!("{text} more").into()],
        Value::String(text) => {
            let others = words[key].iter().map(|word| Value::from(*word));
            others.chain([format!("{text}x").into(), text.to_lowercase().into()]).collect()
        }
        _ => Vec::new(),
    }
}

pub fn all(description: &Table) -> Vec<Edit> {
    let (whole, mut values) = (Value::Table(description.clone()), Vec::new());
    walk(Vec::new(), &whole, &mut values);
    let mut words: BTreeMap<&str, BTreeSet<&str>> =
        WORDS.iter().map(|(key, words)| (*key, words.iter().copied().collect())).collect();
    for (path, value) in &values {
        words.entry(key_of(path)).or_default().extend(value.as_str());
    }

    let mut edits = Vec::new();
    for (at, (path, value)) in values.iter().enumerate() {
        let others = other_values(key_of(path), value, &words).into_iter();
        let mut actions: Vec<_> = others.filter(|other| other != *value).map(Action::Set).collect();
        actions.push(Action::Remove);
        let (key, above) = path.split_last().unwrap();
        let tables = [
            "pages",
            "registers",
            "fields",
            "enums",
            "values",
            "commands",
            "splits",
            "rules",
            "straps",
            "settings",
        ];
        let is_name = above.last().is_some_and(|table| tables.contains(&table.as_str()));
        let is_index = key.parse::<usize>().is_ok();
        actions.extend(is_index.then_some(Action::Repeat));
        actions.extend([Action::Rename, Action::RenameEverywhere].into_iter().filter(|_| is_name));
        let next = values[at + 1..].iter().find(|(next, _)| next[..next.len() - 1] == *above);
        let next = next.filter(|_| is_name || is_index);
        actions.extend(next.map(|(next, _)| Action::Swap(next[above.len()].clone())));

        for (pattern, entries) in ADDITIONS.iter().filter(|_| value.is_table()) {
            let pattern: Vec<&str> = pattern.split('.').collect();
            let fits = |(want, key): (&&str, &String)| *want == "*" || want == key;
            if pattern.len() == path.len() && pattern.iter().zip(path).all(fits) {
                let entries = entries.split("; ").flat_map(|entry| entry.parse::<Table>().unwrap());
                let new = entries.filter(|(key, _)| value.get(key).is_none());
                actions.extend(new.map(|(key, value)| Action::Add(key, value)));
            }
        }
        edits.extend(actions.into_iter().map(|action| Edit { path: path.clone(), action }));
    }
    edits
}

/// All of `edits` if `REGSMITH_EVERY_EDIT` is set, and otherwise always the same `count` of them.
pub fn sample(mut edits: Vec<Edit>, count: usize) -> Vec<Edit> {
    if std::env::var_os("REGSMITH_EVERY_EDIT").is_none() {
        fastrand::Rng::with_seed(5).shuffle(&mut edits);
        edits.truncate(count);
    }
    edits
}
