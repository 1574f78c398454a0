//! The matrix: its controls, its sequences, and the address of every dot.

use serde::Serialize;

use super::view::{Item, Link};
use crate::emit::calls;
use crate::emit::dot_addresses::{DotAddress, DotAddresses};
use crate::emit::facts::matrix::{self as facts, TitledMap};
use crate::model::{Chip, Detection, DotMap, Matrix, Step};
use crate::plan::Plan;
use crate::wording;

pub const OVERVIEW_ID: &str = "matrix-overview";
pub const OVERVIEW_TITLE: &str = "Size and controls";
pub const INIT_ID: &str = "matrix-init";
pub const INIT_TITLE: &str = "Init and restore";
pub const DETECTION_ID: &str = "matrix-detection";
pub const DETECTION_TITLE: &str = "Open and short detection";

/// A wider matrix is drawn with `x` down the page, if that makes it narrower.
const WIDEST_ROW: u32 = 18;
/// A table with more dots starts folded.
const MOST_UNFOLDED_DOTS: u32 = 1024;

/// One card of the chapter.
#[derive(Default, Serialize)]
pub struct Card<'a> {
    item: Item<'a>,
    /// Steps in words.
    sequences: Vec<List>,
    /// Transfers and waits.
    listings: Vec<List>,
    dots: Option<Dots>,
}

#[derive(Serialize)]
struct List {
    title: String,
    lines: Vec<String>,
}

#[derive(Serialize)]
struct Dots {
    is_unfolded: bool,
    /// The axis along a row of the table.
    across: char,
    /// The axis along a column.
    down: char,
    columns: u32,
    legend: String,
    rows: Vec<Vec<DotAddress>>,
}

/// Every dot map, the levels first.
pub fn planes(matrix: &Matrix) -> Vec<TitledMap<'_>> {
    let mut planes = facts::written_maps(matrix);
    planes.extend(matrix.detection.iter().flat_map(facts::result_maps));
    planes
}

pub fn cards<'a>(plan: &Plan<'_>, matrix: &'a Matrix) -> Vec<Card<'a>> {
    let chip = plan.chip;
    let mut overview = Item::new(OVERVIEW_ID.to_owned(), OVERVIEW_TITLE, &matrix.notes);
    overview.facts = facts::controls(chip, matrix);
    overview.calls = on_matrix(&["set(x, y, level)", "flush()"]);
    if matrix.enables.is_some() {
        overview.calls.extend(on_matrix(&["set_enabled(x, y, enabled)", "is_enabled(x, y)"]));
    }
    if matrix.frames.is_some() {
        overview.calls.extend(on_matrix(&[
            "draw_into(frame)",
            "show_frame(frame)",
            "swap_frames()",
        ]));
    }
    let mut cards = vec![Card { item: overview, ..Card::default() }];

    for (index, TitledMap { id, title, map }) in planes(matrix).into_iter().enumerate() {
        let mut item = Item::new(id.to_owned(), title, &map.notes);
        item.facts = wording::matrix::dot_map(chip, map);
        item.links.push(Link::register(&chip.registers[map.register]));
        let is_unfolded = index == 0 && matrix.width * matrix.height <= MOST_UNFOLDED_DOTS;
        let dots = Some(dots(chip, matrix, map, is_unfolded));
        cards.push(Card { item, dots, ..Card::default() });
    }
    cards.push(init(plan, matrix));
    if let Some(item) = &matrix.detection {
        cards.push(detection(chip, item));
    }
    cards
}

fn on_matrix(calls: &[&str]) -> Vec<String> {
    calls.iter().map(|call| format!("matrix.{call}")).collect()
}

fn steps(chip: &Chip, title: &str, steps: &[Step]) -> List {
    let lines = steps.iter().map(|step| wording::matrix::step(chip, step)).collect();
    List { title: title.to_owned(), lines }
}

fn init<'a>(plan: &Plan<'_>, matrix: &Matrix) -> Card<'a> {
    let chip = plan.chip;
    let item = Item {
        id: INIT_ID.to_owned(),
        title: INIT_TITLE.to_owned(),
        facts: vec![facts::INIT_AND_RESTORE.to_owned()],
        calls: on_matrix(&["init(&mut delay)", "restore(&mut delay)"]),
        ..Item::default()
    };
    let sequences = vec![steps(chip, "Reset", &matrix.reset), steps(chip, "Load", &matrix.load)];
    let mut listings = Vec::new();
    for bus in &chip.buses {
        let title = format!("What init sends on {}", bus.kind.label());
        listings.push(List { title, lines: facts::init_traffic(plan, bus) });
    }
    Card { item, sequences, listings, dots: None }
}

fn detection<'a>(chip: &Chip, detection: &'a Detection) -> Card<'a> {
    let mut item = Item::new(DETECTION_ID.to_owned(), DETECTION_TITLE, &detection.notes);
    item.facts = facts::faults(chip, detection);
    item.facts.push("The load steps follow the test.".to_owned());
    item.links.push(Link::field(chip, detection.trigger));
    item.calls = on_matrix(&["detect(fault, &mut delay)"]);
    let prepare = steps(chip, "Prepare", &detection.prepare);
    let mut test = steps(chip, facts::test_title(detection), &detection.test);
    test.lines.push("read the results".to_owned());
    Card { item, sequences: vec![prepare, test], ..Card::default() }
}

fn dots(chip: &Chip, matrix: &Matrix, map: &DotMap, is_unfolded: bool) -> Dots {
    let addresses = DotAddresses::new(chip, map);
    let mut legend = addresses.legend();
    let register = &chip.registers[map.register];
    if calls::goes_whole(register) {
        legend += " Below it is the index i of its element.";
    } else if register.is_array {
        let element = calls::element(chip, register, "page", "i");
        legend += &format!(" Below it is the index of its element, as in {element}.");
    }
    let mut rows = Vec::new();
    if matrix.width > WIDEST_ROW && matrix.height < matrix.width {
        for x in 0..matrix.width {
            rows.push((0..matrix.height).map(|y| addresses.of(x, y)).collect());
        }
        Dots { is_unfolded, across: 'y', down: 'x', columns: matrix.height, legend, rows }
    } else {
        for y in 0..matrix.height {
            rows.push((0..matrix.width).map(|x| addresses.of(x, y)).collect());
        }
        Dots { is_unfolded, across: 'x', down: 'y', columns: matrix.width, legend, rows }
    }
}
