//! The matrix: its controls, its sequences, and the address of every dot.

use serde::Serialize;

use super::view::{Item, Link};
use crate::emit::facts;
use crate::model::{Addressing, BitRange, Chip, DotMap, Matrix, Register, Step};

#[derive(Default, Serialize)]
pub struct Part<'a> {
    item: Item<'a>,
    /// A title and its steps.
    sequences: Vec<(&'static str, Vec<String>)>,
    dots: Option<Dots>,
}

#[derive(Serialize)]
struct Dots {
    open: bool,
    /// The axis along a row, and the one down a column.
    across: char,
    down: char,
    columns: u32,
    /// The dots are on more than one page, so each names its own.
    paged: bool,
    legend: String,
    formula: Vec<String>,
    /// Each dot's page and place.
    rows: Vec<Vec<(u8, String)>>,
}

/// A wider matrix is drawn with `x` down the page, if that makes it narrower.
const WIDEST_ROW: u32 = 18;
/// A table with more dots starts folded.
const MOST_OPEN_DOTS: u32 = 1024;

/// The id and title of each dot map.
pub fn maps(matrix: &Matrix) -> impl Iterator<Item = (&'static str, &'static str, &DotMap)> {
    let scaling = matrix.scaling.iter().map(|it| ("matrix-scaling", "Scaling", &it.map));
    let results = matrix.detection.iter().map(|it| ("matrix-results", "Test results", &it.results));
    [("matrix-levels", "Levels", &matrix.levels)].into_iter().chain(scaling).chain(results)
}

pub fn parts<'a>(chip: &'a Chip, matrix: &'a Matrix) -> Vec<Part<'a>> {
    let steps = |title, steps: &[Step]| {
        (title, steps.iter().map(|step| facts::step(chip, step)).collect::<Vec<_>>())
    };
    let calls = |calls: &[&str]| calls.iter().map(|call| format!("matrix.{call}")).collect();
    let overview = Item {
        facts: facts::matrix(chip, matrix),
        calls: calls(&["set(x, y, level)", "flush()"]),
        ..Item::new("matrix-overview".into(), "Size and controls", &matrix.notes)
    };
    let mut parts = vec![Part { item: overview, ..Part::default() }];
    parts.extend(maps(matrix).enumerate().map(|(index, (id, title, map))| Part {
        item: Item {
            links: vec![Link::register(&chip.registers[map.register])],
            ..Item::new(id.into(), title, &map.notes)
        },
        dots: Some(dots(chip, matrix, map, index == 0)),
        ..Part::default()
    }));
    parts.push(Part {
        item: Item {
            id: "matrix-init".into(),
            title: "Init and restore".into(),
            calls: calls(&["init(&mut delay)", "restore(&mut delay)"]),
            ..Item::default()
        },
        sequences: vec![steps("Reset", &matrix.reset), steps("Load", &matrix.load)],
        dots: None,
    });
    parts.extend(matrix.detection.iter().map(|detection| {
        let [open, short] =
            [detection.open, detection.short].map(|code| chip.code_label(detection.trigger, code));
        let title = if detection.line.is_some() { "For each line" } else { "Test" };
        let mut test = steps(title, &detection.test);
        test.1.push(format!("read {}", chip.registers[detection.results.register].name.snake));
        Part {
            item: Item {
                facts: vec![format!("The fault is {open} or {short}. The load steps follow.")],
                links: vec![Link::field(chip, detection.trigger)],
                calls: calls(&["detect(fault, &mut delay)"]),
                ..Item::new("matrix-detection".into(), "Open and short detection", &detection.notes)
            },
            sequences: vec![steps("Prepare", &detection.prepare), test],
            dots: None,
        }
    }));
    parts
}

fn dots(chip: &Chip, matrix: &Matrix, map: &DotMap, first: bool) -> Dots {
    let register = &chip.registers[map.register];
    let places: Vec<_> = register.places().collect();
    let turned = matrix.width > WIDEST_ROW && matrix.height < matrix.width;
    let (columns, lines) =
        if turned { (matrix.height, matrix.width) } else { (matrix.width, matrix.height) };
    let dot = |line: u32, column: u32| {
        let (element, bits) =
            if turned { map.locate(line, column) } else { map.locate(column, line) };
        let (page, address) = places[element as usize];
        let parts: Vec<String> =
            bits.iter().flat_map(|&bits| place(chip, register, address, bits)).collect();
        (chip.page_number(page).unwrap_or(0), parts.join(" "))
    };
    let paged = places.iter().any(|(page, _)| *page != places[0].0);
    let page = match chip.page_number(places[0].0) {
        _ if paged => ", after the page".to_owned(),
        Some(page) => format!(", on page {page}"),
        None => String::new(),
    };
    Dots {
        open: first && matrix.width * matrix.height <= MOST_OPEN_DOTS,
        across: if turned { 'y' } else { 'x' },
        down: if turned { 'x' } else { 'y' },
        columns,
        paged,
        formula: facts::dot_map(chip, map),
        legend: format!("Addresses are in hex{page}, with bits in brackets, high part first."),
        rows: (0..lines).map(|line| (0..columns).map(|at| dot(line, at)).collect()).collect(),
    }
}

/// Such as `03[7:4]`, for each address that holds some of `bits`, most significant first.
fn place(chip: &Chip, register: &Register, address: u16, bits: BitRange) -> Vec<String> {
    let label = |address: u32, bits: BitRange, whole: u32| match bits.width == whole {
        true => format!("{address:02X}"),
        false => format!("{address:02X}[{}]", bits.label()),
    };
    if chip.addressing == Addressing::Register {
        return vec![label(address.into(), bits, register.width())];
    }
    let end = bits.lsb + bits.width;
    let bytes = (bits.lsb / 8..end.div_ceil(8)).rev().map(|byte| {
        let (lsb, end) = (bits.lsb.max(byte * 8), end.min(byte * 8 + 8));
        let part = BitRange { lsb: lsb % 8, width: end - lsb };
        label(u32::from(address) + register.byte_of(lsb), part, 8)
    });
    bytes.collect()
}
