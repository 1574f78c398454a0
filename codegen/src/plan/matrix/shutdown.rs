//! How a matrix keeps a chip that is shut down dark.
//!
//! A sequence may have to wake the chip, for its latch or for a test. The settings end with the one
//! that shuts it down again, but by then the others have brought back the current.

use crate::model::{Chip, Matrix, Operand, Plane, Shutdown, Step};

/// Where the driver writes the shutdown field early, if the matrix is shut down.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct ResumeShutdown {
    /// The write comes first, because the chip runs after a reset and would show its levels.
    pub before_load: bool,
    /// The index of the step of `load` that the write follows.
    pub after_load_step: Option<usize>,
    /// The write comes between the last test of a detection and `load`.
    pub after_detection: bool,
}

/// What the latch does on a chip that is shut down.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum LatchInShutdown {
    Works,
    /// The driver holds it back until the chip wakes.
    Ignored,
    /// The driver sends it at once, and again when the chip wakes.
    Unknown,
}

impl ResumeShutdown {
    pub fn of(chip: &Chip, matrix: &Matrix) -> Self {
        let Some(shutdown) = matrix.shutdown else {
            return Self::default();
        };
        // A `load` that writes the field itself has its own way of keeping the chip dark.
        let load_writes_field = matrix.load.iter().any(|step| written(step, shutdown).is_some());
        let off = chip.codes_like(shutdown.field, shutdown.off);
        Self {
            before_load: !off.contains(&chip.initial_code(shutdown.field)) && !load_writes_field,
            after_load_step: last_step_awake(chip, matrix, shutdown),
            after_detection: detection_wakes(chip, matrix) && !load_writes_field,
        }
    }
}

impl LatchInShutdown {
    pub fn of(chip: &Chip, matrix: &Matrix) -> Self {
        let (Some(latch), Some(_)) = (matrix.latch, matrix.shutdown) else {
            return Self::Works;
        };
        if chip.commands[latch].needs_running {
            return Self::Ignored;
        }
        // A description that latches on both sides of the wake does not trust the first latch.
        let (before, after) = matrix.load.split_at(settings_step(matrix));
        let latch = Step::Command(latch);
        if before.contains(&latch) && after.contains(&latch) { Self::Unknown } else { Self::Works }
    }
}

/// Whether a detection wakes a chip that is shut down.
pub fn detection_wakes(chip: &Chip, matrix: &Matrix) -> bool {
    let (Some(detection), Some(shutdown)) = (&matrix.detection, matrix.shutdown) else {
        return false;
    };
    detection.prepare.iter().chain(&detection.test).any(|step| wakes(chip, step, shutdown))
}

/// The last step of `load` for which the chip was woken, if the settings would then light it.
fn last_step_awake(chip: &Chip, matrix: &Matrix, shutdown: Shutdown) -> Option<usize> {
    let currents = &matrix.global_current;
    let comes_back_with_shutdown = !currents.is_empty()
        && currents.iter().all(|current| current.register == shutdown.field.register);
    if comes_back_with_shutdown {
        return None;
    }
    let steps = &matrix.load[..settings_step(matrix)];
    let wake = steps.iter().rposition(|step| written(step, shutdown).is_some())?;
    if !wakes(chip, &steps[wake], shutdown) {
        return None;
    }
    let may_need_waking = |step: &Step| match step {
        Step::Command(id) => chip.commands[*id].needs_running,
        _ => *step == Step::Send(Plane::Levels),
    };
    Some(steps.iter().rposition(may_need_waking).map_or(wake, |last| last.max(wake)))
}

/// The index of the step of `load` that sends the settings.
fn settings_step(matrix: &Matrix) -> usize {
    let index = matrix.load.iter().rposition(|step| *step == Step::SendSettings);
    index.expect("the checks make `load` send the settings")
}

fn wakes(chip: &Chip, step: &Step, shutdown: Shutdown) -> bool {
    let off = chip.codes_like(shutdown.field, shutdown.off);
    written(step, shutdown).is_some_and(|code| !off.contains(&code))
}

/// The code that a step writes to the shutdown field.
fn written(step: &Step, shutdown: Shutdown) -> Option<u64> {
    let Step::Write(_, fields) = step else {
        return None;
    };
    fields.iter().find_map(|&(field, operand)| match operand {
        Operand::Code(code) if field == shutdown.field => Some(code),
        _ => None,
    })
}
