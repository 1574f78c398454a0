//! The matrix in the simulator's table.

use proc_macro2::{Literal, TokenStream};
use quote::quote;

use super::sim::optional;
use super::sim_rows::condition;
use super::tokens::{length, number};
use crate::model::{BitRange, Chip, Detection, DotMap, FieldId, Matrix, Operand, Step};

pub fn row(chip: &Chip, matrix: &Matrix) -> TokenStream {
    let (width, height) = (number(matrix.width), number(matrix.height));
    let sizes = optional(matrix.sizes.as_ref().map(|sizes| {
        let path = chip.field_path(sizes.field);
        let rows = sizes.by_code.iter().map(|&(code, size)| {
            let (code, rest) =
                (number(code), [size.width, size.height, size.first_line].map(number));
            quote!(Size(#code, #(#rest),*))
        });
        quote!((#path, &[#(#rows),*]))
    }));
    let levels = dots(chip, &matrix.levels);
    let scaling = optional(matrix.scaling.as_ref().map(|scaling| dots(chip, &scaling.map)));
    let latch = optional(matrix.latch.map(|id| &chip.commands[id].name.snake));
    let running = optional(matrix.shutdown.map(|it| means(chip, it.field, it.running)));
    let currents = matrix.global_current.iter().map(|&field| chip.field_path(field));
    let detection = optional(matrix.detection.as_ref().map(|it| detection(chip, it)));
    quote!(Matrix {
        width: #width,
        height: #height,
        sizes: #sizes,
        levels: #levels,
        scaling: #scaling,
        latch: #latch,
        running: #running,
        global_current: &[#(#currents),*],
        detection: #detection,
    })
}

/// The condition that a field has `code`, or another with the same name.
fn means(chip: &Chip, field: FieldId, code: u64) -> TokenStream {
    condition(chip, field, &chip.codes_like(field, code))
}

fn dots(chip: &Chip, map: &DotMap) -> TokenStream {
    let register = &chip.registers[map.register].name.snake;
    let slots = evenly_spaced(&map.slots).into_iter().map(|(first, count, stride)| {
        let ranges = first.iter().map(|bits| {
            let (msb, lsb) = (number(bits.lsb + bits.width - 1), number(bits.lsb));
            quote!((#msb, #lsb))
        });
        let (count, stride) = (length(count), number(stride));
        quote!(Slots(&[#(#ranges),*], #count, #stride))
    });
    let pieces = map.pieces.iter().map(|piece| {
        let [left, right, top, bottom, first] =
            [piece.x, piece.x + piece.width, piece.y, piece.y + piece.height, piece.first]
                .map(number);
        let steps = [piece.x_step, piece.y_step].map(Literal::i32_unsuffixed);
        quote!(Piece(#left..#right, #top..#bottom, #first, #(#steps),*))
    });
    quote!(Dots { register: #register, slots: &[#(#slots),*], pieces: &[#(#pieces),*] })
}

/// Runs of slots that are the same bits further up: the first, how many, and how far apart.
fn evenly_spaced(slots: &[Vec<BitRange>]) -> Vec<(&[BitRange], usize, u32)> {
    let mut runs: Vec<(&[BitRange], usize, u32)> = Vec::new();
    for slot in slots {
        if let Some((first, count, stride)) = runs.last_mut() {
            let step = if *count == 1 { slot[0].lsb.saturating_sub(first[0].lsb) } else { *stride };
            let moved =
                |bits: &BitRange| BitRange { lsb: bits.lsb + step * *count as u32, ..*bits };
            if first.iter().map(moved).eq(slot.iter().copied()) {
                (*count, *stride) = (*count + 1, step);
                continue;
            }
        }
        runs.push((slot, 1, 0));
    }
    runs
}

/// The chip is taken to need what the description's procedure gives it.
fn detection(chip: &Chip, detection: &Detection) -> TokenStream {
    let writes_trigger = |step: &Step, wanted: fn(&Operand) -> bool| {
        matches!(step, Step::Write(_, fields)
            if fields.iter().any(|(field, operand)| *field == detection.trigger && wanted(operand)))
    };
    let starts = |step: &Step| writes_trigger(step, |operand| *operand == Operand::Fault);
    let stops = |step: &Step| writes_trigger(step, |operand| matches!(operand, Operand::Code(_)));
    let starts_from_off = detection.test.iter().take_while(|step| !starts(step)).any(stops);
    let waits = detection.test.iter().rev().map_while(|step| match step {
        Step::WaitUs(time) => Some(u64::from(*time)),
        _ => None,
    });
    let wait = number(waits.sum::<u64>());
    let [open, short] =
        [detection.open, detection.short].map(|code| means(chip, detection.trigger, code));
    let line = optional(detection.line.map(|field| chip.field_path(field)));
    let results = dots(chip, &detection.results);
    quote!(Detection {
        open: #open,
        short: #short,
        line: #line,
        starts_from_off: #starts_from_off,
        wait_us: #wait,
        results: #results,
    })
}
