//! Names such as `pwm[3].level[5]`, both ways, and the text for a field's value.

use super::map::{Element, Map};
use super::table::Field;
use super::value::{self, Byte};

/// Some bits of one element.
pub struct Target {
    pub element: Element,
    pub lsb: usize,
    pub width: usize,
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

/// The copy of `field` at `lsb` of a register value, as a name, a number or `unknown`.
pub fn field_text(map: &Map, field: &Field, value: &[Byte], lsb: usize) -> String {
    let Some(bytes) = value::slice(value, lsb, field.width) else {
        return "unknown".to_owned();
    };
    let values = map.values_of(field);
    match values.and_then(|values| values.name_of(value::code(value, lsb, field.width)?)) {
        Some(name) => name.to_owned(),
        None if field.width == 1 => bytes[0].to_string(),
        None => value::hex(&bytes),
    }
}

/// The bits that a name stands for, or what is wrong with the name.
pub fn resolve(map: &Map, path: &str) -> Result<Target, String> {
    let Some((element_name, field_name)) = path.split_once('.') else {
        let element = resolve_element(map, path)?;
        return Ok(Target { element, lsb: 0, width: map.register(element).size * 8 });
    };
    let element = resolve_element(map, element_name)?;
    let name = IndexedName::parse(field_name)?;
    let fields = &map.register(element).fields;
    let Some(field) = fields.iter().find(|field| field.name == name.name) else {
        return Err(name.is_not_one_of(fields.iter().map(|field| field.name.as_str())));
    };
    let offset = match field.repeat {
        Some(repeat) => name.position(&[repeat.count])? * repeat.stride,
        None => name.position(&[])?,
    };
    Ok(Target { element, lsb: field.lsb + offset, width: field.width })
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
        format!("`{}` is not one of {}", self.name, known.collect::<Vec<_>>().join(", "))
    }
}
