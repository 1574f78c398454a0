//! One edit of a description.

use std::fmt;

use toml::{Table, Value};

pub struct Edit {
    /// Keys, and indices as text.
    pub path: Vec<String>,
    pub action: Action,
}

#[derive(Debug)]
pub enum Action {
    Set(Value),
    /// Adds a key to the table.
    Add(String, Value),
    Remove,
    /// Renames the key alone.
    Rename,
    /// Renames the key and every reference to it.
    RenameEverywhere,
    /// Swaps the value with that of a neighbour. In a table, that swaps two names.
    Swap(String),
    /// Doubles an item of an array.
    Repeat,
}

impl fmt::Display for Edit {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(formatter, "{}: {:?}", self.path.join("."), self.action)
    }
}

impl Edit {
    /// The text of the edited description.
    pub fn apply(&self, description: &Table) -> String {
        let mut whole = Value::Table(description.clone());
        let (key, above) = self.path.split_last().unwrap();
        let mut parent = &mut whole;
        for key in above {
            parent = child(parent, key);
        }
        let new_name = format!("{key}_x");
        match (&self.action, parent) {
            (Action::Set(value), parent) => *child(parent, key) = value.clone(),
            (Action::Add(name, value), parent) => {
                child(parent, key).as_table_mut().unwrap().insert(name.clone(), value.clone());
            }
            (Action::Swap(other), parent) => {
                let first = child(parent, key).clone();
                let second = std::mem::replace(child(parent, other), first);
                *child(parent, key) = second;
            }
            (Action::Remove, Value::Table(table)) => {
                table.remove(key);
            }
            (Action::Remove, Value::Array(items)) => {
                items.remove(key.parse().unwrap());
            }
            (Action::Repeat, Value::Array(items)) => {
                let index: usize = key.parse().unwrap();
                items.insert(index, items[index].clone());
            }
            (Action::Rename, Value::Table(table)) => {
                let value = table.remove(key).unwrap();
                table.insert(new_name, value);
            }
            (Action::RenameEverywhere, _) => rename(&mut whole, key, &new_name),
            _ => unreachable!("{self} does not fit the description"),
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
    let renamed = |word: &str| if word == from { to.to_owned() } else { word.to_owned() };
    match value {
        Value::String(text) => {
            let words: Vec<String> = text.split('.').map(renamed).collect();
            *text = words.join(".");
        }
        Value::Array(items) => {
            for item in items {
                rename(item, from, to);
            }
        }
        Value::Table(table) => {
            for (key, mut item) in std::mem::take(table) {
                rename(&mut item, from, to);
                table.insert(renamed(&key), item);
            }
        }
        _ => {}
    }
}
