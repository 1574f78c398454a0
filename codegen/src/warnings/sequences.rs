//! What `init` leaves out or sends too much of. The simulator cannot see these, because it knows
//! only what the description says, but a real chip stays dark.

use super::linter::Linter;
use crate::description::Lint;
use crate::model::{Access, Chip, Field, FieldId, FieldKind, Matrix, Name, Plane, Register, Step};

/// Words in the name of an array of enables.
const ENABLE_WORDS: &[&str] = &["enable", "enables", "enabled", "en", "on", "onoff"];

/// Words in the name of an array that has a bit for each dot, and can be left at zero.
const OPTION_WORDS: &[&str] = &["blink", "breath", "breathe", "open", "short", "fault", "mask"];

/// Words in the name of a value that keeps a dot dark.
const OFF_WORDS: &[&str] = &["off", "disabled"];

/// Words in the name of a register whose write is an action.
const ACTION_WORDS: &[&str] = &["all", "reset", "clear", "trigger", "start", "update", "latch"];

const LATCH_WORDS: &[&str] = &["update", "latch"];

const SHUTDOWN_NAMES: &[&str] = &["shutdown", "software_shutdown", "ssd", "running", "sleep"];

fn has_word(name: &Name, words: &[&str]) -> bool {
    name.snake.split('_').any(|word| words.contains(&word))
}

fn init_steps(matrix: &Matrix) -> impl Iterator<Item = &Step> {
    matrix.reset.iter().chain(&matrix.load)
}

fn holds_dots(matrix: &Matrix, id: usize) -> bool {
    let planes = matrix.planes().into_iter().filter_map(|plane| matrix.map_of(plane));
    let tests = matrix.detection.iter().flat_map(|detection| detection.tests());
    planes.chain(tests.map(|test| &test.results)).any(|map| map.register == id)
}

/// Every field that a key or a step of the matrix names.
fn named_fields(matrix: &Matrix) -> Vec<FieldId> {
    let mut fields = matrix.global_current.clone();
    fields.extend(matrix.settings.iter().map(|(_, field)| *field));
    fields.extend(matrix.initial.iter().map(|(field, _)| *field));
    fields.extend(matrix.shutdown.map(|shutdown| shutdown.field));
    fields.extend(matrix.sizes.as_ref().map(|sizes| sizes.field));
    fields.extend(matrix.frames.map(|frames| frames.shown));
    fields.extend(matrix.dark_when.iter().chain(&matrix.full_when).map(|when| when.field));
    let mut steps: Vec<&Step> = init_steps(matrix).collect();
    if let Some(detection) = &matrix.detection {
        steps.extend(&detection.prepare);
        steps.extend(&detection.test);
    }
    for step in steps {
        if let Step::Write(_, written) = step {
            fields.extend(written.iter().map(|(field, _)| *field));
        }
    }
    fields
}

pub fn unwritten_enables(linter: &mut Linter<'_>) {
    let Some(matrix) = &linter.chip.matrix else { return };
    for item in linter.registers() {
        let register = item.checked;
        let writes_it = |step: &Step| matches!(step, Step::Write(id, _) if *id == item.id);
        let starts_enabled = register.reset.as_ref().is_some_and(|reset| reset.bits() > 0);
        if !register.is_array
            || !register.access.writable()
            || starts_enabled
            || holds_dots(matrix, item.id)
            || init_steps(matrix).any(writes_it)
            || !looks_like_enables(linter.chip, register, matrix)
        {
            continue;
        }
        let name = &register.name.snake;
        let message = format!("`{name}` seems to enable dots, and `init` never writes it");
        let hint = format!(
            "the dots would stay dark: if that is what it does, add `enables = {{ register = \
             \"{name}\" }}` to `[matrix]`, or write it in a step of `load`"
        );
        linter.warn(Lint::UnwrittenEnables, item.table(), item.key.span, message, hint);
    }
}

fn zero_is_off(chip: &Chip, field: &Field) -> bool {
    let FieldKind::Enum(id) = field.kind else { return false };
    chip.enums[id]
        .values
        .iter()
        .any(|value| value.codes.contains(&0) && has_word(&value.name, OFF_WORDS))
}

fn looks_like_enables(chip: &Chip, register: &Register, matrix: &Matrix) -> bool {
    if has_word(&register.name, OPTION_WORDS) {
        return false;
    }
    let mut flags_per_element = 0;
    let mut flag_is_named_enable = false;
    for field in register.fields.iter().filter(|field| field.kind == FieldKind::Bool) {
        flags_per_element += field.lsbs().count() as u32;
        flag_is_named_enable |= field.repeat.is_some() && has_word(&field.name, ENABLE_WORDS);
    }
    // A wide number with such a name is more likely a time, as in `led_on`.
    let can_be_bitmap = register.size == 1 || flags_per_element > 0;
    if flag_is_named_enable || (can_be_bitmap && has_word(&register.name, ENABLE_WORDS)) {
        return true;
    }
    let dots = matrix.width * matrix.height;
    let is_for_each_dot = |field: &&Field| field.lsbs().count() as u32 * register.count() == dots;
    if register.fields.iter().filter(is_for_each_dot).any(|field| zero_is_off(chip, field)) {
        return true;
    }
    // Beside one-bit levels, another array of that size is just as likely a second picture.
    if matrix.levels.depth == 1 {
        return false;
    }
    let flags = flags_per_element * register.count();
    let bytes = register.size * register.count();
    let bytes_with_padded_lines = matrix.width.div_ceil(8) * matrix.height;
    // Nearly any short array would fit a small matrix, so its size says nothing there.
    let has_a_bit_for_each_dot =
        dots > 16 && (bytes == dots.div_ceil(8) || bytes == bytes_with_padded_lines);
    let has_no_fields = register.fields[0].width == register.width();
    flags == dots || (has_a_bit_for_each_dot && (has_no_fields || flags > 0))
}

pub fn replayed_register(linter: &mut Linter<'_>) {
    let Some(matrix) = &linter.chip.matrix else { return };
    let named = named_fields(matrix);
    for item in linter.registers() {
        let register = item.checked;
        let is_unknown = register.access == Access::Write && register.reset.is_none();
        let is_named = named.iter().any(|field| field.register == item.id);
        if !register.is_setting || !is_unknown || is_named || item.written.kept.is_some() {
            continue;
        }
        let message = format!(
            "`init` and `restore` will write {:#04X} to `{}`, which has no `reset`",
            register.initial, register.name.snake
        );
        let hint = "a matrix sends every write-only register as a setting: if it is one, give its \
                    `reset` or an `initial` value; if writing it is an action, add `kept = false`";
        linter.warn(Lint::ReplayedRegister, item.table(), item.key.span, message, hint);
    }
}

/// One that has no `reset` is found by `replayed_register`.
pub fn replayed_action(linter: &mut Linter<'_>) {
    let Some(matrix) = &linter.chip.matrix else { return };
    let named = named_fields(matrix);
    for item in linter.registers() {
        let register = item.checked;
        let is_replayed =
            register.is_setting && register.access == Access::Write && register.reset.is_some();
        let is_meant =
            item.written.kept.is_some() || named.iter().any(|field| field.register == item.id);
        if !is_replayed || is_meant || !has_word(&register.name, ACTION_WORDS) {
            continue;
        }
        let name = &register.name.snake;
        let message = format!("`{name}` seems to be an action, and `init` and `restore` repeat it");
        let hint = "a matrix sends every write-only register after the levels: add `kept = false` \
                    if writing it is an action, or `kept = true` if it is a setting";
        linter.warn(Lint::ReplayedAction, item.table(), item.key.span, message, hint);
    }
}

pub fn missing_latch(linter: &mut Linter<'_>) {
    if linter.chip.matrix.as_ref().is_none_or(|matrix| matrix.latch.is_some()) {
        return;
    }
    for item in linter.commands() {
        let command = item.checked;
        // A command that waits or resets cannot be the latch.
        if has_word(&command.name, LATCH_WORDS) && command.wait_us == 0 && !command.resets {
            let name = &command.name.snake;
            let message = format!("`{name}` seems to show new levels, and `flush` never sends it");
            let hint = format!("if that is what it does, add `latch = \"{name}\"` to `[matrix]`");
            linter.warn(Lint::MissingLatch, item.table(), item.key.span, message, hint);
        }
    }
}

pub fn missing_shutdown(linter: &mut Linter<'_>) {
    let Some(matrix) = &linter.chip.matrix else { return };
    if matrix.shutdown.is_some() {
        return;
    }
    let named = named_fields(matrix);
    for item in linter.registers() {
        if !item.checked.access.writable() || !linter.chip.exists_once(item.checked) {
            continue;
        }
        for field in 0..item.checked.fields.len() {
            let id = FieldId { register: item.id, field };
            if named.contains(&id) || !looks_like_shutdown(linter.chip, id) {
                continue;
            }
            let path = linter.chip.field_path(id);
            let message =
                format!("`{path}` seems to shut the chip down, and the matrix ignores it");
            let hint = "`init` would not wake the chip: if that is what it does, name it in the \
                        `shutdown` of `[matrix]`";
            linter.warn(Lint::MissingShutdown, item.table(), item.key.span, message, hint);
        }
    }
}

fn looks_like_shutdown(chip: &Chip, id: FieldId) -> bool {
    let register = &chip.registers[id.register];
    let field = chip.field(id);
    let is_shutdown = |name: &Name| SHUTDOWN_NAMES.contains(&name.snake.as_str());
    let is_only_field = register.fields.len() == 1;
    field.setter().is_some()
        && (is_shutdown(&field.name) || (is_only_field && is_shutdown(&register.name)))
}

/// After `load` the driver takes it that the chip holds what the driver keeps.
pub fn undone_load(linter: &mut Linter<'_>) {
    let Some(matrix) = linter.matrix() else { return };
    let Some(written) = &matrix.written.load else { return };
    let steps = &matrix.checked.load;
    for (index, step) in steps.iter().enumerate() {
        let later = &steps[index + 1..];
        let overwritten = overwritten_by(step, linter.chip, matrix.checked);
        if overwritten.iter().all(|send| later.contains(send)) {
            continue;
        }
        let message = "this step overwrites what `load` has sent, and nothing sends it again";
        let hint = "the chip would then differ from the driver's copy: move the step before the \
                    `send`; a setting that is to stay belongs under `initial`";
        linter.warn(Lint::UndoneLoad, matrix.table(), written[index].span, message, hint);
    }
}

/// The `send` steps whose work `step` undoes.
fn overwritten_by(step: &Step, chip: &Chip, matrix: &Matrix) -> Vec<Step> {
    let planes = matrix.planes();
    match *step {
        Step::Fill(plane) => vec![Step::Send(plane)],
        Step::Write(id, _) if chip.registers[id].is_setting => vec![Step::SendSettings],
        Step::Write(id, _) => {
            let is_written =
                |&plane: &Plane| matrix.map_of(plane).is_some_and(|it| it.register == id);
            planes.into_iter().filter(is_written).map(Step::Send).collect()
        }
        Step::Command(id) if chip.commands[id].resets => {
            planes.into_iter().map(Step::Send).chain([Step::SendSettings]).collect()
        }
        _ => Vec::new(),
    }
}
