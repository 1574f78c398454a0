//! Every single edit of a description that these tests know how to make. Many do not load.

mod edit;

use std::collections::{BTreeMap, BTreeSet};

use toml::{Table, Value};

use self::edit::{Action, Edit};
use crate::support::makes_every_edit;

/// Words that a key can have although no description here uses them.
const WORDS: &[(&str, &[&str])] = &[
    ("access", &["r", "w", "rw", "w1c", "w0c", "rc"]),
    ("addressing", &["byte"]),
    ("auto_increment", &["both", "read", "write"]),
    ("byte_order", &["big", "little"]),
    ("chain_framing", &["command_per_chip", "one_command"]),
    ("direction", &["both", "read", "write"]),
    ("step", &["1 mV", "1000 µV", "2 mV", "1/3 mV"]),
    ("bus", &["i2c", "spi", "vsb"]),
];

const PROSE: &[&str] = &["doc", "source", "mnemonic", "errata", "warnings", "assumptions", "text"];

/// The tables whose keys are names that the author chose.
const TABLES_OF_NAMES: &[&str] = &[
    "pages",
    "registers",
    "fields",
    "enums",
    "values",
    "commands",
    "buffers",
    "groups",
    "splits",
    "rules",
    "straps",
    "settings",
];

/// For each key, the texts that it has anywhere.
type Words<'a> = BTreeMap<&'a str, BTreeSet<&'a str>>;

/// A value of the description.
struct Node<'a> {
    /// Keys, and indices as text. Never empty.
    path: Vec<String>,
    value: &'a Value,
}

impl Node<'_> {
    fn parent(&self) -> &[String] {
        &self.path[..self.path.len() - 1]
    }

    fn last_step(&self) -> &str {
        &self.path[self.path.len() - 1]
    }

    /// The key that the value is under, or that its array is.
    fn key(&self) -> &str {
        self.path.iter().rfind(|step| !is_index(step)).unwrap()
    }

    fn has_a_name(&self) -> bool {
        let is_table_of_names = |table: &String| TABLES_OF_NAMES.contains(&table.as_str());
        self.parent().last().is_some_and(is_table_of_names) && !is_index(self.last_step())
    }

    /// Whether the path is `pattern`, in which `*` stands for any key.
    fn is_at(&self, pattern: &str) -> bool {
        let pattern: Vec<&str> = pattern.split('.').collect();
        pattern.len() == self.path.len()
            && pattern.iter().zip(&self.path).all(|(wanted, key)| *wanted == "*" || wanted == key)
    }
}

fn is_index(step: &str) -> bool {
    step.parse::<usize>().is_ok()
}

/// Adds `value` and all that is in it to `nodes`, the inner values first.
fn walk<'a>(path: Vec<String>, value: &'a Value, nodes: &mut Vec<Node<'a>>) {
    let below = |step: String| [path.clone(), vec![step]].concat();
    match value {
        Value::Table(table) => {
            for (key, item) in table {
                walk(below(key.clone()), item, nodes);
            }
        }
        Value::Array(items) => {
            for (index, item) in items.iter().enumerate() {
                walk(below(index.to_string()), item, nodes);
            }
        }
        _ => {}
    }
    nodes.push(Node { path, value });
}

fn other_values(node: &Node, words: &Words) -> Vec<Value> {
    let key = node.key();
    match node.value {
        Value::Boolean(flag) => vec![Value::from(!flag)],
        &Value::Integer(number) => {
            let near = [number + 1, number - 1, number * 2, number + 8, number ^ 16, 0];
            BTreeSet::from(near).into_iter().map(Value::from).collect()
        }
        Value::String(text) if key.ends_with("bits") => other_bits(text),
        Value::String(text) if PROSE.contains(&key) => vec![Value::from(format!("{text} more"))],
        Value::String(text) => {
            let mut others: Vec<Value> = words[key].iter().map(|word| Value::from(*word)).collect();
            others.push(Value::from(format!("{text}x")));
            others.push(Value::from(text.to_lowercase()));
            others
        }
        _ => Vec::new(),
    }
}

/// A range such as `6:3`, with one end or both moved by a bit.
fn other_bits(range: &str) -> Vec<Value> {
    let (high, low) = range.split_once(':').unwrap_or((range, range));
    let (Ok(high), Ok(low)) = (high.parse::<i32>(), low.parse::<i32>()) else {
        return Vec::new();
    };
    let mut ranges = Vec::new();
    for (high_step, low_step) in [(1, 1), (-1, -1), (1, 0), (-1, 0), (0, 1), (0, -1)] {
        ranges.push(Value::from(format!("{}:{}", high + high_step, low + low_step)));
    }
    ranges
}

/// The entries of additions.toml that fit the node and that it does not have yet.
fn additions_to(node: &Node, additions: &Table) -> Vec<Action> {
    let mut actions = Vec::new();
    for (pattern, entries) in additions {
        if !node.value.is_table() || !node.is_at(pattern) {
            continue;
        }
        for entry in entries.as_array().unwrap() {
            for (key, value) in entry.as_table().unwrap() {
                if node.value.get(key).is_none() {
                    actions.push(Action::Add(key.clone(), value.clone()));
                }
            }
        }
    }
    actions
}

pub fn all(description: &Table) -> Vec<Edit> {
    let additions: Table = include_str!("additions.toml").parse().unwrap();
    let mut nodes = Vec::new();
    for (key, value) in description {
        walk(vec![key.clone()], value, &mut nodes);
    }
    let mut words = Words::new();
    for (key, known) in WORDS {
        words.entry(key).or_default().extend(*known);
    }
    for node in &nodes {
        if let Some(text) = node.value.as_str() {
            words.entry(node.key()).or_default().insert(text);
        }
    }

    let mut edits = Vec::new();
    for (position, node) in nodes.iter().enumerate() {
        let mut actions = additions_to(node, &additions);
        for other in other_values(node, &words) {
            if other != *node.value {
                actions.push(Action::Set(other));
            }
        }
        actions.push(Action::Remove);
        // The key of a table can be a number too.
        let parent = nodes[position..].iter().find(|other| other.path == node.parent());
        let is_in_array = parent.is_some_and(|parent| parent.value.is_array());
        if is_in_array {
            actions.push(Action::Repeat);
        }
        if node.has_a_name() {
            actions.extend([Action::Rename, Action::RenameEverywhere]);
        }
        let next = nodes[position + 1..].iter().find(|next| next.parent() == node.parent());
        if let Some(next) = next
            && (is_in_array || node.has_a_name())
        {
            actions.push(Action::Swap(next.last_step().to_owned()));
        }
        for action in actions {
            edits.push(Edit { path: node.path.clone(), action });
        }
    }
    edits
}

/// All of `edits` in the long form of the tests, and otherwise always the same `count` of them.
pub fn sample(mut edits: Vec<Edit>, count: usize) -> Vec<Edit> {
    if !makes_every_edit() {
        fastrand::Rng::with_seed(5).shuffle(&mut edits);
        edits.truncate(count);
    }
    edits
}
