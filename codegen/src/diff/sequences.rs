//! What `init`, `restore` and `detect` send.

use super::actions::code_name;
use super::change::Class::Behaviour;
use super::change::Wire;
use super::comparison::{Comparison, Sides, sorted};
use super::matrix::side_by_side;
use super::transfers::{self, Data};
use super::wire;
use crate::emit::rust::Shadow;
use crate::emit::{facts, text::duration};
use crate::model::{Bus, Chip, FieldId, Matrix, Operand, Plane, RegisterId, Step};

impl<'a> Comparison<'a> {
    /// Shows the steps from the first that differs to the last.
    pub fn sequence(&mut self, place: &str, lists: [&'a [Step]; 2], matrices: Sides<'a, Matrix>) {
        let texts: [Vec<String>; 2] =
            [0, 1].map(|side| lists[side].iter().map(|s| text(self.chips[side], s)).collect());
        let [old, new] = &texts;
        let head = old.iter().zip(new).take_while(|(old, new)| old == new).count();
        let tails = old[head..].iter().rev().zip(new[head..].iter().rev());
        let tail = tails.take_while(|(old, new)| old == new).count();
        let shown = texts.each_ref().map(|texts| {
            let steps = (head..texts.len() - tail).map(|at| format!("{}: {}", at + 1, texts[at]));
            Some(steps.collect::<Vec<_>>().join("; ")).filter(|steps| !steps.is_empty())
        });
        if let Some(change) = self.compare(Behaviour, place, "steps", shown) {
            let steps = lists.map(|steps| &steps[head..steps.len() - tail]);
            change.wire = bytes(matrices, "these steps", steps);
        }
    }

    pub fn initial(&mut self, lists: [&'a [(FieldId, u64)]; 2], matrices: Sides<'a, Matrix>) {
        let chips = self.chips;
        let tables = [0, 1].map(|side| {
            lists[side].iter().map(|&entry| (chips[side].field_path(entry.0), entry)).collect()
        });
        for (path, entries) in side_by_side(tables) {
            let texts =
                [0, 1].map(|side| entries[side].map(|(at, code)| code_name(chips[side], at, code)));
            let place = format!("matrix.initial.{path}");
            if let Some(change) = self.compare(Behaviour, &place, "value after init", texts) {
                let register = path.split('.').next().unwrap_or_default();
                change.wire = sent_by_init(matrices, register);
            }
        }
    }

    /// `init` and `restore` write every register that the driver keeps, the one that wakes the chip last.
    pub fn sent_settings(&mut self, matrices: Sides<'a, Matrix>) {
        let names = self.chips.map(|chip| {
            let order = Shadow::of(chip).order;
            order.iter().map(|&id| chip.registers[id].name.snake.clone()).collect::<Vec<_>>()
        });
        let tables = names.clone().map(|names| names.into_iter().map(|name| (name, ())).collect());
        for (name, sent) in side_by_side(tables) {
            let (place, sent) = (format!("registers.{name}"), sent.map(|sent| sent.is_some()));
            if let Some(change) = self.flag(Behaviour, &place, "written by init and restore", sent)
            {
                change.wire = sent_by_init(matrices, &name);
            }
        }
        if matrices[0].1.shutdown.is_none() && matrices[1].1.shutdown.is_some() {
            let last = names.map(|names| names.last().cloned());
            self.compare(Behaviour, "matrix.load", "the last setting sent", last);
        }
    }
}

fn text(chip: &Chip, step: &Step) -> String {
    let Step::Write(register, fields) = step else { return facts::step(chip, step) };
    let fields = fields.iter().map(|&(at, operand)| {
        let value = match operand {
            Operand::Code(code) => code_name(chip, at, code),
            Operand::Fault => "$fault".to_owned(),
            Operand::Line => "$line".to_owned(),
        };
        format!("{} = {value}", chip.field(at).name.snake)
    });
    let fields = sorted(fields, ", ").map(|fields| format!(" with {fields}"));
    format!("write {}{}", chip.registers[*register].name.snake, fields.unwrap_or_default())
}

/// A write of the value that a register has after `init`, with `codes` in it.
fn write(chip: &Chip, bus: &Bus, id: RegisterId, codes: &[(FieldId, u64)]) -> Option<String> {
    let initial = chip.matrix.iter().flat_map(|matrix| &matrix.initial);
    let value = chip.value_with(id, initial.chain(codes));
    transfers::element(chip, bus, &chip.registers[id], 0, Data::Write(&value))
}

fn sent_by_init(matrices: Sides<'_, Matrix>, name: &str) -> Vec<Wire> {
    wire::on_buses(matrices.map(|side| side.0), &format!("init writes {name}"), |_, chip, bus| {
        let id = chip.registers.iter().position(|item| item.shadowed && item.name.snake == name)?;
        write(chip, bus, id, &[])
    })
}

/// The writes that give some fields, in the order of the model, a code each.
pub fn setting(chips: [&Chip; 2], action: &str, codes: [Vec<(FieldId, u64)>; 2]) -> Vec<Wire> {
    wire::on_buses(chips, action, |side, chip, bus| {
        let registers = codes[side].chunk_by(|a, b| a.0.register == b.0.register);
        transfers::join(registers.filter_map(|codes| write(chip, bus, codes[0].0.register, codes)))
    })
}

/// A test is shown for open LEDs on the first line.
pub fn bytes(matrices: Sides<'_, Matrix>, action: &str, steps: [&[Step]; 2]) -> Vec<Wire> {
    let has_bytes = |step: &Step| !matches!(step, Step::WaitUs(_) | Step::SendSettings);
    if !steps.into_iter().flatten().any(has_bytes) {
        return Vec::new();
    }
    wire::on_buses(matrices.map(|side| side.0), action, |side, chip, bus| {
        let matrix = matrices[side].1;
        let open = matrix.detection.as_ref().map_or(0, |detection| detection.open);
        transfers::join(steps[side].iter().filter_map(|step| match step {
            Step::WaitUs(time) => Some(format!("({})", duration(*time))),
            Step::Command(id) => Some(facts::command_bytes(chip, bus, &chip.commands[*id])),
            Step::Write(register, fields) => {
                let codes = fields.iter().map(|&(at, operand)| match operand {
                    Operand::Code(code) => (at, code),
                    Operand::Fault => (at, open),
                    Operand::Line => (at, 0),
                });
                write(chip, bus, *register, &codes.collect::<Vec<_>>())
            }
            Step::Fill(plane) | Step::Send(plane) => {
                let map = match plane {
                    Plane::Levels => &matrix.levels,
                    Plane::Scaling => &matrix.scaling.as_ref()?.map,
                };
                let most = map.mask();
                let data =
                    if *step == Step::Fill(*plane) { Data::Write(&most) } else { Data::Drawn };
                transfers::whole(chip, bus, &chip.registers[map.register], data)
            }
            Step::SendSettings => Some("(the settings)".to_owned()),
        }))
    })
}
