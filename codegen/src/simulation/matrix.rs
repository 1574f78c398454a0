//! The matrix in the simulator's table.

use super::decoding::table::{
    BitRange, Condition, Detection, Dots, FaultTest, Matrix, Piece, Size, Slots,
};
use super::registers::{bit_range, condition};
use crate::model::{self, Chip, DotMap, FieldId, Operand, Step};

pub fn matrix(chip: &Chip, matrix: &model::Matrix) -> Matrix {
    let dark_at_zero = if matrix.zero_current_is_dark { &matrix.global_current[..] } else { &[] };
    Matrix {
        width: matrix.width as usize,
        height: matrix.height as usize,
        size_field: matrix.sizes.as_ref().map(|sizes| chip.field_path(sizes.field)),
        sizes: matrix.sizes.as_ref().map(sizes).unwrap_or_default(),
        levels: dots(chip, &matrix.levels),
        scaling: matrix.scaling.as_ref().map(|scaling| dots(chip, &scaling.map)),
        enables: matrix.enables.as_ref().map(|map| dots(chip, map)),
        shown_frame: matrix.frames.map(|frames| chip.field_path(frames.shown)),
        latch: matrix.latch.map(|id| chip.commands[id].name.snake.clone()),
        running: matrix.shutdown.map(|shutdown| means(chip, shutdown.field, shutdown.running)),
        resend_after_wake: matrix.resend_after_wake,
        dark_when: matrix.dark_when.iter().map(|it| condition(chip, it)).collect(),
        full_when: matrix.full_when.iter().map(|it| condition(chip, it)).collect(),
        global_current: dark_at_zero.iter().map(|&id| chip.field_path(id)).collect(),
        detection: matrix.detection.as_ref().map(|item| detection(chip, item)),
    }
}

fn sizes(sizes: &model::Sizes) -> Vec<Size> {
    let rows = sizes.by_code.iter().map(|&(code, size)| Size {
        code,
        width: size.width as usize,
        height: size.height as usize,
        first_line: size.first_line as usize,
    });
    rows.collect()
}

/// The condition that a field has `code`, or another with the same name.
fn means(chip: &Chip, field: FieldId, code: u64) -> Condition {
    Condition::new(&chip.field_path(field), &chip.codes_like(field, code))
}

fn dots(chip: &Chip, map: &DotMap) -> Dots {
    let mut dots = Dots::in_register(&chip.registers[map.register].name.snake);
    for slot in &map.slots {
        add_slot(&mut dots.slots, slot.iter().copied().map(bit_range).collect());
    }
    for piece in &map.pieces {
        dots.pieces.push(Piece {
            x: piece.x as usize..(piece.x + piece.width) as usize,
            y: piece.y as usize..(piece.y + piece.height) as usize,
            first_slot: piece.first as isize,
            x_step: piece.x_step as isize,
            y_step: piece.y_step as isize,
        });
    }
    dots
}

/// A slot that continues the last run evenly joins it, which keeps the printed table short.
fn add_slot(runs: &mut Vec<Slots>, slot: Vec<BitRange>) {
    if let Some(run) = runs.last_mut() {
        let distance = slot[0].lsb.saturating_sub(run.first[0].lsb);
        let stride = if run.count == 1 { distance } else { run.stride };
        let moved = |bits: &BitRange| BitRange { lsb: bits.lsb + stride * run.count, ..*bits };
        if run.first.iter().map(moved).eq(slot.iter().copied()) {
            run.count += 1;
            run.stride = stride;
            return;
        }
    }
    runs.push(Slots { first: slot, count: 1, stride: 0 });
}

/// The chip is taken to need what the description's procedure gives it.
fn detection(chip: &Chip, detection: &model::Detection) -> Detection {
    let test = |test: &model::FaultTest| FaultTest {
        trigger: means(chip, detection.trigger, test.code),
        results: dots(chip, &test.results),
    };
    Detection {
        open: detection.open.as_ref().map(test),
        short: detection.short.as_ref().map(test),
        line: detection.line.map(|field| chip.field_path(field)),
        starts_from_off: turns_trigger_off_first(detection),
        wait_us: final_wait_us(&detection.test),
    }
}

fn turns_trigger_off_first(detection: &model::Detection) -> bool {
    for step in &detection.test {
        let Step::Write(_, fields) = step else {
            continue;
        };
        if let Some((_, operand)) = fields.iter().find(|(field, _)| *field == detection.trigger) {
            return matches!(operand, Operand::Code(_));
        }
    }
    false
}

fn final_wait_us(steps: &[Step]) -> u64 {
    let waits = steps.iter().rev().map_while(|step| match step {
        Step::WaitUs(time) => Some(u64::from(*time)),
        _ => None,
    });
    waits.sum()
}
