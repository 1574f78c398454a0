//! The matrix: its controls, a drawing of each dot map, and its sequences.

use super::section::{Listing, Section};
use crate::emit::dot_addresses::DotAddresses;
use crate::emit::facts::matrix as facts;
use crate::model::{Chip, Detection, DotMap, Matrix, Notes, Step};
use crate::plan::Plan;
use crate::wording::{self, text};

/// A drawing shows this many columns and lines from the start, and then the last.
const DRAWN_FROM_THE_START: u32 = 3;

pub fn sections(plan: &Plan<'_>, matrix: &Matrix) -> Vec<Section> {
    let chip = plan.chip;
    let mut overview = Section::item("Overview", &matrix.notes);
    overview.facts = facts::controls(chip, matrix);
    let mut sections = vec![overview];
    for titled in facts::written_maps(matrix) {
        sections.push(dot_map(chip, matrix, titled.title, titled.map));
    }
    sections.push(init(plan, matrix));
    if let Some(item) = &matrix.detection {
        sections.push(detection(chip, item));
        for titled in facts::result_maps(item) {
            sections.push(dot_map(chip, matrix, titled.title, titled.map));
        }
    }
    sections
}

fn steps(chip: &Chip, title: &str, steps: &[Step]) -> Vec<String> {
    steps.iter().map(|step| format!("{title}: {}.", wording::matrix::step(chip, step))).collect()
}

fn init(plan: &Plan<'_>, matrix: &Matrix) -> Section {
    let chip = plan.chip;
    let mut section = Section::item("Init and restore", &Notes::default());
    section.prose.push(text::markdown(facts::INIT_AND_RESTORE));
    section.facts = steps(chip, "Reset", &matrix.reset);
    section.facts.extend(steps(chip, "Load", &matrix.load));
    for bus in &chip.buses {
        let caption = format!("What init sends on {}:", bus.kind.label());
        section.listings.push(Listing { caption, lines: facts::init_traffic(plan, bus) });
    }
    section
}

fn detection(chip: &Chip, detection: &Detection) -> Section {
    let mut section = Section::item("Open and short detection", &detection.notes);
    section.facts = steps(chip, "Prepare", &detection.prepare);
    section.facts.extend(steps(chip, facts::test_title(detection), &detection.test));
    section.facts.extend(facts::faults(chip, detection));
    section
}

fn dot_map(chip: &Chip, matrix: &Matrix, title: &str, map: &DotMap) -> Section {
    let addresses = DotAddresses::new(chip, map);
    let mut section = Section::item(title, &map.notes);
    section.facts = wording::matrix::dot_map(chip, map);
    let lines = aligned(&corners(matrix, &addresses));
    section.listings.push(Listing { caption: addresses.legend(), lines });
    section
}

/// The coordinates that are drawn along one side. `None` stands for those that are left out.
fn drawn(length: u32) -> Vec<Option<u32>> {
    if length <= DRAWN_FROM_THE_START + 2 {
        return (0..length).map(Some).collect();
    }
    let mut coordinates: Vec<Option<u32>> = (0..DRAWN_FROM_THE_START).map(Some).collect();
    coordinates.extend([None, Some(length - 1)]);
    coordinates
}

/// The cells of the drawing, with a row and a column of coordinates.
fn corners(matrix: &Matrix, addresses: &DotAddresses<'_>) -> Vec<Vec<String>> {
    let label = |axis: char, coordinate: Option<u32>| match coordinate {
        Some(coordinate) => format!("{axis} = {coordinate}"),
        None => "...".to_owned(),
    };
    let columns = drawn(matrix.width);
    let mut header = vec![String::new()];
    header.extend(columns.iter().map(|&x| label('x', x)));
    let mut rows = vec![header];
    for y in drawn(matrix.height) {
        let mut row = vec![label('y', y)];
        for &x in &columns {
            let address = x.zip(y).map(|(x, y)| addresses.of(x, y));
            row.push(match address {
                None => String::new(),
                Some(address) => match address.page {
                    Some(page) => format!("p{page} {}", address.text),
                    None => address.text,
                },
            });
        }
        rows.push(row);
    }
    rows
}

/// A line for each row, with the cells padded into columns.
fn aligned(rows: &[Vec<String>]) -> Vec<String> {
    let mut lines = vec![String::new(); rows.len()];
    for column in 0..rows[0].len() {
        let width = rows.iter().map(|row| row[column].len()).max().unwrap_or(0);
        for (line, row) in lines.iter_mut().zip(rows) {
            *line += &format!("{:width$}   ", row[column]);
        }
    }
    lines.iter().map(|line| line.trim_end().to_owned()).collect()
}
