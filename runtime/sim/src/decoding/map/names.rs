//! Names such as `pwm[3].level[5]`, both ways.

use super::super::table::Condition;
use super::super::text::quantity;
use super::{BufferId, Element, Map, PageControl, Target};

/// Some bits of one element.
pub struct NamedBits {
    pub element: Element,
    /// The least significant first.
    pub bits: Vec<usize>,
    /// They are a field that only the chip sets.
    pub is_read_only: bool,
}

/// The name of a page, with the index of the copy if it repeats.
pub fn page_name(map: &Map, number: u8) -> Option<String> {
    for page in &map.table.pages {
        match number.checked_sub(page.number).map(usize::from) {
            Some(0) if page.copies == 1 => return Some(page.name.clone()),
            Some(copy) if copy < page.copies => return Some(format!("{}[{copy}]", page.name)),
            _ => {}
        }
    }
    None
}

pub fn element_name(map: &Map, element: Element) -> String {
    let register = map.register(element);
    let mut name = register.name.clone();
    if map.page_copies[element.register] > 1 {
        name += &format!("[{}]", element.index / register.count());
    }
    if register.is_array {
        name += &format!("[{}]", element.index % register.count());
    }
    name
}

pub fn buffer_name(map: &Map, buffer: BufferId) -> String {
    let row = &map.table.buffers[buffer.row];
    match row.count {
        Some(_) => format!("{}[{}]", row.name, buffer.index),
        None => row.name.clone(),
    }
}

pub fn target_name(map: &Map, target: Target) -> String {
    match target {
        Target::Cell(cell) => element_name(map, cell.element),
        Target::Hole { register } => format!("a hole in {}", map.table.registers[register].name),
        Target::Buffer(buffer) => buffer_name(map, buffer),
        Target::Command(id) => map.table.commands[id].name.clone(),
        Target::PageControl(PageControl::Page) => "the page".to_owned(),
        Target::PageControl(PageControl::Unlock) => "the unlock register".to_owned(),
    }
}

/// Such as `config.modem is lora`.
pub fn condition_text(map: &Map, condition: &Condition) -> String {
    let field = map.field(map.field_id(&condition.field));
    let text = |&code: &u64| quantity::meaning(map, field, code).unwrap_or(code.to_string());
    let mut codes: Vec<_> = condition.codes.iter().map(text).collect();
    codes.dedup();
    format!("{} is {}", condition.field, codes.join(" or "))
}

/// The bits that a name stands for, or what is wrong with the name.
pub fn resolve(map: &Map, path: &str) -> Result<NamedBits, String> {
    // The name of a command's input or output has a dot of its own.
    let parts = path.rsplit_once('.').filter(|_| map.register_id(path).is_none());
    let Some((element_name, field_name)) = parts else {
        let element = resolve_element(map, path)?;
        let bits = (0..map.register(element).size * 8).collect();
        return Ok(NamedBits { element, bits, is_read_only: false });
    };
    let element = resolve_element(map, element_name)?;
    let name = IndexedName::parse(field_name)?;
    let fields = &map.register(element).fields;
    let Some(field) = fields.iter().find(|field| field.name == name.name) else {
        return Err(name.is_not_one_of(fields.iter().map(|field| field.name.as_str())));
    };
    let copy = name.position(field.repeat.map(|repeat| repeat.count).as_slice())?;
    Ok(NamedBits { element, bits: field.bits(copy).collect(), is_read_only: field.is_read_only() })
}

/// The buffer that a name stands for, or what is wrong with the name.
pub fn resolve_buffer(map: &Map, text: &str) -> Result<BufferId, String> {
    let name = IndexedName::parse(text)?;
    let buffers = &map.table.buffers;
    let Some(row) = buffers.iter().position(|buffer| buffer.name == name.name) else {
        return Err(name.is_not_one_of(buffers.iter().map(|buffer| buffer.name.as_str())));
    };
    Ok(BufferId { row, index: name.position(buffers[row].count.as_slice())? })
}

/// The command that a name stands for, or what is wrong with the name.
pub fn resolve_command(map: &Map, text: &str) -> Result<usize, String> {
    let known = map.table.commands.iter().map(|command| command.name.as_str());
    let name = IndexedName { name: text, indices: Vec::new() };
    known.clone().position(|known| known == text).ok_or_else(|| name.is_not_one_of(known))
}

fn resolve_element(map: &Map, text: &str) -> Result<Element, String> {
    let name = IndexedName::parse(text)?;
    let registers = &map.table.registers;
    let Some(id) = map.register_id(name.name) else {
        return Err(name.is_not_one_of(registers.iter().map(|register| register.name.as_str())));
    };
    let mut lengths = Vec::new();
    if map.page_copies[id] > 1 {
        lengths.push(map.page_copies[id]);
    }
    if registers[id].is_array {
        lengths.push(registers[id].count());
    }
    Ok(Element { register: id, index: name.position(&lengths)? })
}

/// A name and the indices in square brackets after it.
struct IndexedName<'a> {
    name: &'a str,
    indices: Vec<usize>,
}

impl<'a> IndexedName<'a> {
    fn parse(text: &'a str) -> Result<Self, String> {
        let mut pieces = text.split('[');
        let name = pieces.next().unwrap_or_default();
        let mut indices = Vec::new();
        for piece in pieces {
            let index = piece.strip_suffix(']').and_then(|digits| digits.parse().ok());
            indices.push(index.ok_or("an index is a number in square brackets")?);
        }
        Ok(Self { name, indices })
    }

    /// The position that the indices give in nested arrays of these lengths.
    fn position(&self, lengths: &[usize]) -> Result<usize, String> {
        let pairs = self.indices.iter().zip(lengths);
        let is_in_range = pairs.clone().all(|(index, length)| index < length);
        if self.indices.len() == lengths.len() && is_in_range {
            return Ok(pairs.fold(0, |position, (index, length)| position * length + index));
        }
        let ranges: Vec<_> = lengths.iter().map(|length| format!("[0..{length}]")).collect();
        Err(format!("the form is `{}{}`", self.name, ranges.concat()))
    }

    fn is_not_one_of<'k>(&self, known: impl Iterator<Item = &'k str>) -> String {
        let known: Vec<_> = known.collect();
        if known.is_empty() {
            return "the chip has none".to_owned();
        }
        format!("`{}` is not one of {}", self.name, known.join(", "))
    }
}
