//! The size, the steps and the dot maps of a matrix.

use super::text::duration;
use crate::model::{BitRange, Chip, DotMap, Matrix, Operand, Piece, Plane, Size, Sizes, Step};

/// With more dots in an element than this, the bits of only the first and the last are listed.
const MOST_LISTED_POSITIONS: usize = 4;

/// Whether some value of the field that chooses the size gives the full width and height at once.
pub fn has_full_size(chip: &Chip, matrix: &Matrix) -> bool {
    let Some(Sizes { field, by_code }) = &matrix.sizes else {
        return true;
    };
    let is_full = |size: Size| size.width == matrix.width && size.height == matrix.height;
    let is_listed = |code: u64| by_code.iter().any(|&(listed, _)| listed == code);
    let field = chip.field(*field);
    // A code that is not listed scans the whole matrix.
    let has_unlisted_code = match chip.values_of(field) {
        Some(item) => item.values.iter().any(|value| !is_listed(value.codes[0])),
        None => (by_code.len() as u128) < 1 << field.width,
    };
    has_unlisted_code || by_code.iter().any(|&(_, size)| is_full(size))
}

/// `18 by 4`, `up to 33 by 12`, or `8 by 8 to 11 by 5` where width is traded for height.
pub fn size(chip: &Chip, matrix: &Matrix) -> String {
    let full = format!("{} by {}", matrix.width, matrix.height);
    let Some(sizes) = &matrix.sizes else {
        return full;
    };
    if has_full_size(chip, matrix) {
        return format!("up to {full}");
    }
    let mut shapes: Vec<Size> = sizes.by_code.iter().map(|&(_, size)| size).collect();
    shapes.sort_by_key(|size| (size.width, size.height));
    let mut texts: Vec<String> =
        shapes.iter().map(|size| format!("{} by {}", size.width, size.height)).collect();
    texts.dedup();
    match &texts[..] {
        [narrowest, .., widest] => format!("{narrowest} to {widest}"),
        _ => texts.concat(),
    }
}

pub fn step(chip: &Chip, step: &Step) -> String {
    match step {
        Step::WaitUs(time) => format!("wait {}", duration(*time)),
        Step::Command(id) => format!("send the command {}", chip.commands[*id].name.snake),
        Step::Write(register, fields) => {
            let mut assignments = Vec::new();
            for &(field, operand) in fields {
                let value = match operand {
                    Operand::Code(code) => chip.code_label(field, code),
                    Operand::Fault => "the fault".to_owned(),
                    Operand::Line => "the line".to_owned(),
                };
                assignments.push(format!("{} = {value}", chip.field(field).name.snake));
            }
            let name = &chip.registers[*register].name.snake;
            if assignments.is_empty() {
                format!("write {name}")
            } else {
                format!("write {name} with {}", assignments.join(", "))
            }
        }
        Step::Fill(plane) => format!("set all {} to the maximum", plane_name(*plane)),
        Step::Send(plane) => format!("send the {}", plane_name(*plane)),
        Step::SendSettings => "send the settings".to_owned(),
    }
}

fn plane_name(plane: Plane) -> &'static str {
    match plane {
        Plane::Levels => "levels",
        Plane::Scaling => "scaling",
        Plane::Enables => "enables",
    }
}

/// The bits of one dot, most significant first, such as `23:16 + 3:0`.
pub fn bits(ranges: &[BitRange]) -> String {
    let labels: Vec<String> = ranges.iter().map(|range| range.label()).collect();
    labels.join(" + ")
}

/// Sentences that say where each dot is.
pub fn dot_map(chip: &Chip, map: &DotMap) -> Vec<String> {
    let register = &chip.registers[map.register];
    let name = &register.name.snake;
    let mut sentences = Vec::new();
    let is_one_dot_each = map.slots.len() == 1;
    if !is_one_dot_each {
        let mut positions: Vec<String> = map.slots.iter().map(|slot| bits(slot)).collect();
        if positions.len() > MOST_LISTED_POSITIONS {
            positions.splice(2..positions.len() - 1, ["…".to_owned()]);
        }
        let holder =
            if register.is_array { format!("Each element of {name}") } else { name.clone() };
        let onwards = if register.is_array { ", on through the array" } else { "" };
        sentences.push(format!(
            "{holder} has {} positions for dots: bits {}. They are numbered from 0{onwards}.",
            map.slots.len(),
            positions.join(", ")
        ));
    }
    for piece in &map.pieces {
        let whereabouts = if is_one_dot_each {
            format!("in bits {} of {name}[{}]", bits(&map.slots[0]), formula(piece))
        } else {
            format!("at position {}", formula(piece))
        };
        if map.pieces.len() == 1 {
            sentences.push(format!("Dot (x, y) is {whereabouts}."));
        } else {
            let xs = format!("{} to {}", piece.x, piece.x + piece.width - 1);
            let ys = format!("{} to {}", piece.y, piece.y + piece.height - 1);
            sentences
                .push(format!("For x from {xs} and y from {ys}, dot (x, y) is {whereabouts}."));
        }
    }
    sentences
}

/// The slot of dot (x, y), such as `12x + y - 330`.
fn formula(piece: &Piece) -> String {
    let x_step = i64::from(piece.x_step);
    let y_step = i64::from(piece.y_step);
    let constant =
        i64::from(piece.first) - x_step * i64::from(piece.x) - y_step * i64::from(piece.y);
    let mut terms = vec![(x_step, "x"), (y_step, "y"), (constant, "")];
    terms.retain(|&(factor, _)| factor != 0);
    terms.sort_by_key(|&(factor, _)| factor < 0);

    let mut text = String::new();
    for (factor, variable) in terms {
        if factor < 0 {
            text += " - ";
        } else if !text.is_empty() {
            text += " + ";
        }
        if factor.abs() != 1 || variable.is_empty() {
            text += &factor.abs().to_string();
        }
        text += variable;
    }
    if text.is_empty() { "0".to_owned() } else { text }
}
