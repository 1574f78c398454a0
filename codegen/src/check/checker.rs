//! The state that the checks share, and the few helpers that all of them use.

use std::collections::HashMap;

use super::register::claim::Claim;
use super::reported::{Checked, Reported};
use super::scope::Scope;
use crate::description::{self, At, Description};
use crate::diagnostic::Diagnostic;
use crate::model::{Addressing, Chip, EnumId, Name, Notes, RegisterId};
use crate::source::Span;

pub struct Checker<'a> {
    pub description: &'a Description,
    pub errors: &'a mut Vec<Diagnostic>,
    /// Items with errors were left out of the description, so a missing item is not reported.
    pub incomplete: bool,
    /// The model so far.
    pub chip: Chip,
    /// The index in the description of each entry of `[enums]`, by its name as written.
    pub enum_indices: HashMap<&'a str, usize>,
    /// The entries of `[enums]` that have been used so far, by that index.
    pub named_enums: HashMap<usize, Checked<EnumId>>,
    /// By name in snake case.
    pub register_ids: HashMap<String, RegisterId>,
    /// Some bus has `register_address_width = 0`.
    pub is_addressless: bool,
    /// Bytes in an opcode that does not give its width. An error in `[device]` leaves that unknown.
    pub opcode_bytes: Checked<u32>,
    pub claims: Vec<Claim>,
    pub device_methods: Scope,
    pub register_types: Scope,
    pub enum_types: Scope,
}

pub struct WrittenRegister<'a> {
    pub id: RegisterId,
    pub key: &'a At<String>,
    pub written: &'a description::Register,
}

impl<'a> Checker<'a> {
    pub fn new(description: &'a Description, errors: &'a mut Vec<Diagnostic>) -> Self {
        let mut enum_indices = HashMap::new();
        for (index, (name, _)) in description.enums.iter().enumerate() {
            enum_indices.insert(name.as_str(), index);
        }
        Self {
            description,
            incomplete: !errors.is_empty(),
            errors,
            chip: empty_chip(),
            enum_indices,
            named_enums: HashMap::new(),
            register_ids: HashMap::new(),
            is_addressless: false,
            opcode_bytes: Err(Reported),
            claims: Vec::new(),
            device_methods: Scope::new("method of `Device`"),
            register_types: Scope::new("register type"),
            enum_types: Scope::new("enum"),
        }
    }

    /// The registers that are in the model, for the keys that refer to other items.
    pub fn written_registers(&self) -> Vec<WrittenRegister<'a>> {
        let mut registers = Vec::new();
        for (key, written) in self.description.registers.iter() {
            if let Some(name) = Name::new(key)
                && let Some(&id) = self.register_ids.get(&name.snake)
            {
                registers.push(WrittenRegister { id, key, written });
            }
        }
        registers
    }

    /// Reports an error after which the item can still be built.
    pub fn error(&mut self, span: Span, message: impl Into<String>, hint: impl Into<String>) {
        self.errors.push(Diagnostic::new(span, message, hint));
    }

    /// Reports an error and gives up.
    pub fn refuse<T>(
        &mut self,
        span: Span,
        message: impl Into<String>,
        hint: impl Into<String>,
    ) -> Checked<T> {
        self.error(span, message, hint);
        Err(Reported)
    }

    /// Checks every item, even after one has failed.
    pub fn each<T, U>(
        &mut self,
        items: impl IntoIterator<Item = T>,
        mut check: impl FnMut(&mut Self, T) -> Checked<U>,
    ) -> Checked<Vec<U>> {
        let mut results = Vec::new();
        for item in items {
            results.push(check(self, item));
        }
        results.into_iter().collect()
    }

    /// Checks a key if it is given.
    pub fn optional<'d, T, U>(
        &mut self,
        item: &'d Option<T>,
        check: impl FnOnce(&mut Self, &'d T) -> Checked<U>,
    ) -> Checked<Option<U>> {
        item.as_ref().map(|item| check(self, item)).transpose()
    }
}

fn empty_chip() -> Chip {
    Chip {
        name: String::new(),
        crate_name: String::new(),
        version: "0.1.0".to_owned(),
        license: None,
        notes: Notes::default(),
        addressing: Addressing::default(),
        burst_reads: true,
        burst_writes: true,
        auto_increment_when: None,
        last_address: None,
        buses: Vec::new(),
        pages: Vec::new(),
        registers: Vec::new(),
        enums: Vec::new(),
        commands: Vec::new(),
        buffers: Vec::new(),
        groups: Vec::new(),
        splits: Vec::new(),
        rules: Vec::new(),
        matrix: None,
    }
}
