//! The rustdoc of `Matrix` that depends on the chip or on the side.

use proc_macro2::TokenStream;

use crate::emit::rust::syntax::docs;
use crate::emit::rust::syntax::tokens::Side;
use crate::emit::text::{self, markdown};
use crate::model::{Chip, Detection, FieldId, Matrix, Plane, Step};
use crate::plan::{Plan, detection_wakes};
use crate::wording;

pub fn summary(chip: &Chip, matrix: &Matrix, side: Side) -> TokenStream {
    let size = wording::matrix::size(chip, matrix);
    let mut paragraphs =
        vec![format!("A picture of {size} dots in RAM, and the chip that shows it.")];
    paragraphs.extend(text::prose(&matrix.notes, ""));
    if chip.chains() {
        paragraphs.push(
            "A chain of `N` chips is one picture, `N` times as wide. \
             The chip nearest to the controller starts at `x` = 0."
                .to_owned(),
        );
    }
    if matrix.scaling.is_some() {
        paragraphs.push(
            "`S` says whether each dot's scaling is kept too; \
             see [`with_dot_scaling`](Self::with_dot_scaling)."
                .to_owned(),
        );
    }
    paragraphs.push(format!(
        "After {}, the next [`flush`](Self::flush) leaves the right picture.",
        interruption(side)
    ));
    if side == Side::Async {
        paragraphs.push(
            "That needs a HAL that stops its transfer when the future is dropped. \
             If its DMA goes on, no driver can help."
                .to_owned(),
        );
    }
    docs::paragraphs(paragraphs)
}

pub fn init(chip: &Chip, matrix: &Matrix, side: Side) -> TokenStream {
    let mut values = "Every setting gets its power-on value".to_owned();
    if chip.registers.iter().any(|register| register.is_setting && register.reset.is_none()) {
        values += " (its type's default, if it has none)";
    }
    let mut exceptions = Vec::new();
    for &(at, code) in &matrix.initial {
        exceptions.push(format!("`{}` = {}", chip.field_path(at), chip.code_label(at, code)));
    }
    if let Some(scaling) = &matrix.scaling {
        exceptions.push(format!("all scaling {}", text::hex(scaling.initial, 8)));
    }
    if !exceptions.is_empty() {
        values += &format!(", except for {}", exceptions.join(", "));
    }
    let mut paragraphs = vec![
        "Takes the chip from any state to blank and ready.".to_owned(),
        format!("{values}. Choose others afterwards."),
    ];
    paragraphs.extend(start_up_advice(chip, matrix, side));
    docs::paragraphs(paragraphs)
}

pub fn restore(chip: &Chip, matrix: &Matrix, side: Side) -> TokenStream {
    let mut paragraphs =
        vec![format!("Gives a chip that was reset or lost power its {} again.", kept(matrix))];
    paragraphs.extend(start_up_advice(chip, matrix, side));
    docs::paragraphs(paragraphs)
}

/// What `init` and `restore` both say.
fn start_up_advice(chip: &Chip, matrix: &Matrix, side: Side) -> Vec<String> {
    let mut paragraphs = vec![format!("After {} in it, call it again.", interruption(side))];
    if side == Side::Async && chip.commands.iter().any(|command| command.wait_us > 0) {
        paragraphs.push(
            "Call it too if a command of the device was dropped in its wait. The chip may ignore \
             the bus for a while, and a flush cannot wait. Until then, each flush sends everything."
                .to_owned(),
        );
    }
    paragraphs.extend(docs::warnings(&matrix.notes));
    paragraphs
}

pub fn flush(chip: &Chip, matrix: &Matrix) -> TokenStream {
    let recovery = if chip.chains() {
        "The bytes of an interrupted transfer can land in any register, so after one it sends"
    } else {
        "If anything but a flush was interrupted, it sends"
    };
    docs::paragraphs([
        "Sends what has changed, in the fewest bytes, and shows it. \
         With no change it sends nothing.",
        &format!("{recovery} the {} whole.", kept(matrix)),
    ])
}

pub fn flush_step(plan: &Plan) -> TokenStream {
    let has_page_register = plan.buses.iter().any(|bus| !bus.page_selection.is_empty());
    let page_change = if has_page_register { ", after a page change if need be" } else { "" };
    docs::paragraphs([
        &format!("Does one piece of a [`flush`](Self::flush): one transfer{page_change}."),
        "It carries at most `max_bytes` of levels, or the least that the chip takes. Drawing \
         between steps is safe, and half of a level never shows, even if that takes a longer \
         step. Where a flush would send everything, that is one long step.",
    ])
}

pub fn detect(chip: &Chip, matrix: &Matrix, detection: &Detection, side: Side) -> TokenStream {
    let kinds = match (&detection.open, &detection.short) {
        (Some(_), None) => "open",
        (None, Some(_)) => "shorted",
        _ => "open or the shorted",
    };
    let mut paragraphs =
        vec![format!("Finds the {kinds} LEDs, then sends the {} again.", kept(matrix))];
    if detection.tests().len() == 1 {
        paragraphs.push("The other kind is [`Error::Unsupported`], and sends nothing.".to_owned());
    }
    let mut steps = detection.prepare.iter().chain(&detection.test);
    if steps.any(|step| *step == Step::Fill(Plane::Levels)) {
        let in_shutdown = if detection_wakes(chip, matrix) { ", even in shutdown" } else { "" };
        paragraphs.push(format!(
            "The test lights every LED{in_shutdown}. After {}, they stay lit until the next flush.",
            interruption(side)
        ));
    }
    paragraphs.extend(text::prose(&detection.notes, ""));
    docs::paragraphs(paragraphs)
}

/// The doc of a method that sets `fields`: `summary`, then their rules and their warnings.
pub fn setter(chip: &Chip, summary: &str, fields: &[FieldId]) -> TokenStream {
    let mut paragraphs = vec![summary.to_owned()];
    for rule in &chip.rules {
        if rule.conditions.iter().any(|condition| fields.contains(&condition.field)) {
            let name = &rule.name.snake;
            let mut refusal =
                format!("Refused as [`Error::Forbidden`] if it would break `{name}`.");
            if let Some(reason) = &rule.notes.doc {
                refusal += &format!(" {}", markdown(reason));
            }
            paragraphs.push(refusal);
        }
    }
    for &at in fields {
        let field = chip.field(at);
        let of_values = chip.values_of(field).map(|values| &values.notes);
        for warning in [&field.notes].into_iter().chain(of_values).flat_map(docs::warnings) {
            if !paragraphs.contains(&warning) {
                paragraphs.push(warning);
            }
        }
    }
    docs::paragraphs(paragraphs)
}

/// What a matrix keeps for its chip.
fn kept(matrix: &Matrix) -> &'static str {
    match (&matrix.scaling, &matrix.enables) {
        (None, None) => "settings and picture",
        (Some(_), None) => "settings, scaling and picture",
        (None, Some(_)) => "settings, enables and picture",
        (Some(_), Some(_)) => "settings, scaling, enables and picture",
    }
}

fn interruption(side: Side) -> &'static str {
    match side {
        Side::Blocking => "an error",
        Side::Async => "an error or a dropped future",
    }
}
