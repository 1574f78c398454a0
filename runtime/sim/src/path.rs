//! Names such as `pwm[3].level[5]`, by which a test reaches into a chip.

use crate::bits;
use crate::chip::Chip;
use crate::map::{Element, Map};

/// Some bits of one element.
struct Target {
    element: Element,
    lsb: usize,
    width: usize,
}

/// The name in `part`, and its indices.
fn split(part: &str) -> Result<(&str, Vec<usize>), String> {
    let mut pieces = part.split('[');
    let name = pieces.next().unwrap_or_default();
    let indices: Option<_> = pieces.map(|piece| piece.strip_suffix(']')?.parse().ok()).collect();
    Ok((name, indices.ok_or("an index is a number in square brackets")?))
}

/// The position in nested arrays of these lengths.
fn flatten(name: &str, indices: &[usize], lengths: &[usize]) -> Result<usize, String> {
    let pairs = indices.iter().zip(lengths);
    if indices.len() == lengths.len() && pairs.clone().all(|(index, length)| index < length) {
        return Ok(pairs.fold(0, |flat, (index, length)| flat * length + index));
    }
    let ranges: String = lengths.iter().map(|length| format!("[0..{length}]")).collect();
    Err(format!("the form is `{name}{ranges}`"))
}

fn unknown<'a>(name: &str, known: impl Iterator<Item = &'a str>) -> String {
    format!("`{name}` is not one of {}", known.collect::<Vec<_>>().join(", "))
}

fn resolve(map: &Map, path: &str) -> Result<Target, String> {
    let (first, second) = path.split_once('.').map_or((path, None), |(a, b)| (a, Some(b)));
    let (name, indices) = split(first)?;
    let names = map.table.registers.iter().map(|row| row.name);
    let &id = map.register_named.get(name).ok_or_else(|| unknown(name, names))?;
    let register = &map.registers[id];
    let lengths = [(register.copies > 1, register.copies), (register.row.is_array, register.count)];
    let lengths: Vec<_> = lengths.iter().filter(|it| it.0).map(|it| it.1).collect();
    let element = Element { register: id, index: flatten(name, &indices, &lengths)? };
    let Some(second) = second else {
        return Ok(Target { element, lsb: 0, width: register.row.size * 8 });
    };
    let (name, indices) = split(second)?;
    let field = register.fields.iter().find(|field| field.name() == name);
    let row = field.ok_or_else(|| unknown(name, register.fields.iter().map(|it| it.name())))?.row;
    let (count, stride) = row.repeat.unzip();
    let lsb = row.lsb + flatten(name, &indices, count.as_slice())? * stride.unwrap_or(0);
    Ok(Target { element, lsb, width: row.width })
}

/// Values have their least significant byte first.
impl Chip {
    pub fn peek(&self, path: &str) -> Result<Vec<u8>, String> {
        let Target { element, lsb, width } = resolve(self.map, path)?;
        Ok(bits::slice(self.value(element), lsb, width))
    }

    pub fn poke(&mut self, path: &str, value: &[u8]) -> Result<(), String> {
        let Target { element, lsb, width } = resolve(self.map, path)?;
        let is_set = |bit: usize| bit < value.len() * 8 && bits::bit(value, bit);
        if (width..value.len() * 8).any(is_set) {
            return Err(format!("the value does not fit in {width} bits"));
        }
        let stored = self.value_mut(element);
        (0..width).for_each(|bit| bits::set_bit(stored, lsb + bit, is_set(bit)));
        let readback = self.readback_mut(element);
        (0..width).for_each(|bit| bits::set_bit(readback, lsb + bit, is_set(bit)));
        self.arbitrary[element.register] = false;
        Ok(())
    }
}
