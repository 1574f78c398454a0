//! The controls, the dot maps and the tests of a matrix.

use crate::model::{Bus, Chip, Condition, Detection, DotMap, Matrix};
use crate::plan::Plan;
use crate::wire::Wire;
use crate::wording::text::hex;
use crate::wording::{self, items};

/// The size and the controls of a matrix, a sentence for each.
pub fn controls(chip: &Chip, matrix: &Matrix) -> Vec<String> {
    let mut facts = sizes(chip, matrix);
    facts.push(match matrix.levels.depth {
        1 => "Each dot is on or off.".to_owned(),
        depth => format!("Each dot has a level from 0 to {}.", (1_u32 << depth) - 1),
    });
    if let Some(id) = matrix.latch {
        facts.push(format!("The command {} shows new levels.", chip.commands[id].name.snake));
    }
    if let Some(shutdown) = matrix.shutdown {
        let field = chip.field_path(shutdown.field);
        let off = chip.code_label(shutdown.field, shutdown.off);
        let running = chip.code_label(shutdown.field, shutdown.running);
        facts.push(format!("{field} is {off} in shutdown and {running} in normal operation."));
    }
    facts.extend(lighting(chip, matrix));
    for &field in &matrix.global_current {
        facts.push(format!("set_global_current sets {}.", chip.field_path(field)));
    }
    for (name, field) in &matrix.settings {
        facts.push(format!("set_{} sets {}.", name.snake, chip.field_path(*field)));
    }
    if let Some(millivolts) = matrix.iset_millivolts {
        let volts = f64::from(millivolts) / 1000.0;
        facts.push(format!("The full peak current is {volts} V over the ISET resistance."));
    }
    for &(field, code) in &matrix.initial {
        let value = chip.code_label(field, code);
        facts.push(format!("init sets {} to {value}.", chip.field_path(field)));
    }
    if let Some(scaling) = &matrix.scaling {
        facts.push(format!("init sets all scaling to {}.", hex(scaling.initial, 8)));
    }
    facts
}

/// What else decides whether a dot lights.
fn lighting(chip: &Chip, matrix: &Matrix) -> Vec<String> {
    let mut facts = Vec::new();
    if matrix.enables.is_some() {
        let fact =
            "A dot lights only if it is enabled. init enables all, and set_enabled sets one.";
        facts.push(fact.to_owned());
    }
    if let Some(frames) = matrix.frames {
        let field = chip.field_path(frames.shown);
        facts.push(format!("There are {} frames, and {field} says which shows.", frames.count));
        let calls = "draw_into chooses the frame that a flush writes, show_frame shows one, and \
                     swap_frames flushes into a hidden frame and then shows it.";
        facts.push(calls.to_owned());
    }
    let state_while = |state: &str, condition: &Condition| {
        let is_of_one_dot = condition.field.register == matrix.levels.register;
        let subject = if is_of_one_dot { "The dots of an element are" } else { "Every dot is" };
        format!("{subject} {state} while {}.", items::condition(chip, condition))
    };
    for condition in &matrix.dark_when {
        facts.push(state_while("dark", condition));
    }
    for condition in &matrix.full_when {
        facts.push(state_while("fully lit", condition));
    }
    if matrix.resend_after_wake {
        facts.push("After a shutdown the chip is dark until it gets its levels again.".to_owned());
    }
    if !matrix.zero_current_is_dark {
        facts.push("A global current of 0 is the lowest step, and still gives light.".to_owned());
    }
    facts
}

fn sizes(chip: &Chip, matrix: &Matrix) -> Vec<String> {
    let full =
        format!("The matrix is {} dots wide (x) and {} high (y)", matrix.width, matrix.height);
    let Some(sizes) = &matrix.sizes else {
        return vec![full + "."];
    };
    let field = chip.field_path(sizes.field);
    let mut facts = Vec::new();
    if wording::matrix::has_full_size(chip, matrix) {
        facts.push(format!("{full}, unless {field} makes it smaller."));
    } else {
        facts.push(format!("{field} chooses the width (x) and the height (y) of the matrix."));
    }
    for &(code, size) in &sizes.by_code {
        let value = chip.code_label(sizes.field, code);
        let mut fact = format!("{field} = {value}: {} by {}", size.width, size.height);
        if size.first_line > 0 {
            fact += &format!(", dark where y is less than {}", size.first_line);
        }
        facts.push(fact + ".");
    }
    facts
}

pub const INIT_AND_RESTORE: &str = "Both run these steps: init with a blank picture and the first \
    settings, restore with the picture and the settings of the moment.";

/// Each transfer and each wait of `Matrix::init`, in the notation of the wire stage.
pub fn init_traffic(plan: &Plan<'_>, bus: &Bus) -> Vec<String> {
    let traffic = Wire::new(plan, bus).init().take();
    traffic.events.iter().map(ToString::to_string).collect()
}

/// A dot map, and the heading under which it stands.
pub struct TitledMap<'a> {
    /// The target of links to it.
    pub id: &'static str,
    pub title: &'static str,
    pub map: &'a DotMap,
}

/// The maps that the driver writes, the levels first.
pub fn written_maps(matrix: &Matrix) -> Vec<TitledMap<'_>> {
    let mut maps = vec![TitledMap { id: "matrix-levels", title: "Levels", map: &matrix.levels }];
    if let Some(scaling) = &matrix.scaling {
        maps.push(TitledMap { id: "matrix-scaling", title: "Scaling", map: &scaling.map });
    }
    if let Some(map) = &matrix.enables {
        maps.push(TitledMap { id: "matrix-enables", title: "Enables", map });
    }
    maps
}

/// One map, or one for each kind of fault if they differ.
pub fn result_maps(detection: &Detection) -> Vec<TitledMap<'_>> {
    let id = "matrix-results";
    match (&detection.open, &detection.short) {
        (Some(open), Some(short)) if open.results != short.results => vec![
            TitledMap { id, title: "Results of the open test", map: &open.results },
            TitledMap {
                id: "matrix-short-results",
                title: "Results of the short test",
                map: &short.results,
            },
        ],
        _ => vec![TitledMap { id, title: "Test results", map: &detection.tests()[0].results }],
    }
}

/// For each kind of fault, the code that a test's steps call "the fault", and what is read.
pub fn faults(chip: &Chip, detection: &Detection) -> Vec<String> {
    let mut facts = Vec::new();
    for (kind, test) in [("open", &detection.open), ("shorted", &detection.short)] {
        let Some(test) = test else {
            facts.push(format!("The chip cannot find {kind} LEDs: that is Error::Unsupported."));
            continue;
        };
        let code = chip.code_label(detection.trigger, test.code);
        let results = &chip.registers[test.results.register].name.snake;
        facts.push(format!("For {kind} LEDs the fault is {code}, and {results} has the results."));
    }
    facts
}

/// The title of the steps that come before each read of a detection's results.
pub fn test_title(detection: &Detection) -> &'static str {
    if detection.line.is_some() { "For each line" } else { "Test" }
}
