//! A described chip, and the choices that a program makes in its types.

use std::fs;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use num_bigint::BigUint;
use regsmith::Chip;
use regsmith::model::{Bus, Command, Condition, FieldId, Group, Register, RegisterId, Split};
use regsmith_sim::decoding::map::Map;

use crate::bench::Snapshot;
use crate::call::Element;
use crate::tables;

pub struct Subject {
    pub path: PathBuf,
    pub text: String,
    pub chip: Chip,
    pub warnings: Vec<String>,
    pub map: Arc<Map>,
    /// The length of the chain, which is 1 for a chip that cannot be chained.
    pub chips: usize,
    /// For each register, the simulator's name of each element, copy after copy.
    pub element_names: Vec<Vec<String>>,
}

impl Subject {
    pub fn load(path: &Path) -> Result<Self, regsmith::Errors> {
        let mut loaded = regsmith::load_with_warnings(&[path])?;
        let chip = loaded.chips.remove(0);
        Ok(Self {
            path: path.to_owned(),
            text: fs::read_to_string(path).unwrap(),
            warnings: loaded.warnings.iter().map(ToString::to_string).collect(),
            map: Arc::new(tables::map(&chip)),
            chips: if chip.chains() { 2 } else { 1 },
            element_names: chip.registers.iter().map(|it| element_names(&chip, it)).collect(),
            chip,
        })
    }

    pub fn bus(&self) -> &Bus {
        &self.chip.buses[0]
    }

    /// Whether the matrix is made by `with_dot_scaling`. Going by the width gives both kinds.
    pub fn has_dot_scaling(&self) -> bool {
        self.chip.matrix.as_ref().is_some_and(|it| it.scaling.is_some() && it.width % 2 == 0)
    }

    pub fn register_id(&self, name: &str) -> RegisterId {
        self.chip.registers.iter().position(|it| it.name.snake == name).expect(name)
    }

    /// The register, and the element's place in its `element_names`.
    pub fn locate(&self, element: &Element) -> (RegisterId, usize) {
        let id = self.register_id(&element.register);
        (id, element.copy * self.chip.registers[id].count() as usize + element.index)
    }

    pub fn field_id(&self, element: &Element, name: &str) -> FieldId {
        let register = self.register_id(&element.register);
        let fields = &self.chip.registers[register].fields;
        FieldId { register, field: fields.iter().position(|it| it.name.snake == name).expect(name) }
    }

    pub fn command(&self, name: &str) -> &Command {
        self.chip.commands.iter().find(|it| it.name.snake == name).expect(name)
    }

    pub fn group(&self, name: &str) -> &Group {
        self.chip.groups.iter().find(|it| it.name.snake == name).expect(name)
    }

    /// The register and index of each element of a group.
    pub fn group_elements(&self, name: &str) -> Vec<(RegisterId, usize)> {
        let elements = |&id: &RegisterId| (0..self.element_names[id].len()).map(move |it| (id, it));
        self.group(name).registers.iter().flat_map(elements).collect()
    }

    pub fn split(&self, name: &str) -> &Split {
        self.chip.splits.iter().find(|it| it.name.snake == name).expect(name)
    }

    pub fn setting(&self, name: &str) -> FieldId {
        let settings = &self.chip.matrix.as_ref().unwrap().settings;
        settings.iter().find(|(it, _)| it.snake == name).expect(name).1
    }

    /// Whether a register holds a matrix's levels, scaling or enables, or is copied to them.
    pub fn holds_dots(&self, id: RegisterId) -> bool {
        let Some(matrix) = &self.chip.matrix else { return false };
        let id = self.chip.registers[id].sets_all.unwrap_or(id);
        matrix.planes().into_iter().any(|plane| matrix.map_of(plane).unwrap().register == id)
    }

    /// Whether a condition holds in the nearest chip.
    pub fn holds(&self, condition: &Condition, held: &Snapshot) -> bool {
        condition.codes.contains(&self.code(condition.field, held[0][condition.field.register][0]))
    }

    /// The bits of a field that is in one piece.
    pub fn mask(&self, id: FieldId) -> u64 {
        let field = self.chip.field(id);
        ones(field.width) << field.lsb
    }

    /// `code` at the place of a field.
    pub fn placed(&self, id: FieldId, code: u64) -> u64 {
        code << self.chip.field(id).lsb
    }

    /// The code that a field has in the register value `value`.
    pub fn code(&self, id: FieldId, value: u64) -> u64 {
        (value & self.mask(id)) >> self.chip.field(id).lsb
    }
}

fn element_names(chip: &Chip, register: &Register) -> Vec<String> {
    let copies = chip.page_copies(register);
    let mut names = Vec::new();
    for copy in 0..copies {
        for index in 0..register.count() {
            let mut name = register.name.snake.clone();
            if copies > 1 {
                name += &format!("[{copy}]");
            }
            if register.is_array {
                name += &format!("[{index}]");
            }
            names.push(name);
        }
    }
    names
}

/// No register of these tests has more than 64 bits.
pub fn number(value: &BigUint) -> u64 {
    value.try_into().unwrap()
}

pub fn ones(width: u32) -> u64 {
    u64::MAX >> (64 - width)
}
