//! The size, the controls and the optional parts of a matrix.

use std::collections::BTreeMap;

use super::actions::code_name;
use super::change::Class::{Additive, Behaviour, Breaking};
use super::comparison::{Comparison, Sides, breaking_if, sorted};
use super::{fields, matching, sequences, wire};
use crate::emit::text::hex;
use crate::model::{Chip, Detection, FieldId, Matrix, Name, Scaling, Shutdown, Size, Sizes, Step};

impl<'a> Comparison<'a> {
    pub fn matrix(&mut self, matrices: [Option<&'a Matrix>; 2]) {
        let extent = |_: &Chip, matrix: &Matrix| format!("{} by {}", matrix.width, matrix.height);
        let Some(sides) = self.part("matrix", matrices, extent) else { return };
        let [(_, old), (_, new)] = sides;
        let Matrix {
            notes,
            width: _,
            height: _,
            sizes,
            levels,
            scaling,
            latch,
            shutdown,
            global_current,
            iset_millivolts,
            settings,
            initial,
            reset,
            load,
            detection,
        } = old;
        self.notes("matrix", [notes, &new.notes]);
        self.compare(Behaviour, "matrix", "size", sides.map(|(chip, item)| extent(chip, item)));
        self.sizes([sizes.as_ref(), new.sizes.as_ref()], sides);
        self.dot_map("matrix.levels", self.sides([levels, &new.levels]), sides);
        self.scaling([scaling.as_ref(), new.scaling.as_ref()], sides);

        let latches = self.sides([latch, &new.latch]);
        let names = latches.map(|(chip, id)| id.map(|id| chip.commands[id].name.snake.clone()));
        if let Some(change) = self.compare(Behaviour, "matrix", "latch", names) {
            let steps = latches.map(|(_, id)| id.map(Step::Command));
            change.wire =
                sequences::bytes(sides, "end a flush", steps.each_ref().map(Option::as_slice));
        }
        self.shutdown([shutdown.as_ref(), new.shutdown.as_ref()]);
        self.current(
            [global_current, &new.global_current],
            [iset_millivolts.as_ref(), new.iset_millivolts.as_ref()],
            sides,
        );
        self.settings([settings, &new.settings]);
        self.initial([initial, &new.initial], sides);
        self.sent_settings(sides);
        self.sequence("matrix.reset", [reset, &new.reset], sides);
        self.sequence("matrix.load", [load, &new.load], sides);
        self.detection([detection.as_ref(), new.detection.as_ref()], sides);
    }

    fn sizes(&mut self, sizes: [Option<&'a Sizes>; 2], matrices: Sides<'a, Matrix>) {
        let sides = [0, 1].map(|side| sizes[side].map(|sizes| (matrices[side], sizes)));
        let fields = sides.map(|side| side.map(|((chip, _), sizes)| chip.field_path(sizes.field)));
        self.compare(Behaviour, "matrix.sizes", "field", fields);
        let entries = sides.map(|side| {
            let Some(((chip, matrix), Sizes { field, by_code })) = side else { return Vec::new() };
            let entries = by_code.iter().map(|&(code, Size { width, height, first_line })| {
                // What follows the size of the matrix does not change with it.
                let limits = [
                    (width != matrix.width).then(|| format!("{width} wide")),
                    (height != matrix.height).then(|| format!("{height} high")),
                    (first_line > 0).then(|| format!("from line {first_line}")),
                ];
                let limits = limits.into_iter().flatten().collect::<Vec<_>>().join(", ");
                let text = if limits.is_empty() { "the whole matrix".to_owned() } else { limits };
                (code_name(chip, *field, code), text)
            });
            entries.collect()
        });
        for (value, texts) in side_by_side(entries) {
            self.compare(Behaviour, &format!("matrix.sizes.values.{value}"), "size", texts);
        }
    }

    fn scaling(&mut self, scalings: [Option<&'a Scaling>; 2], matrices: Sides<'a, Matrix>) {
        let place = "matrix.scaling";
        let register =
            |chip: &Chip, item: &Scaling| chip.registers[item.map.register].name.snake.clone();
        if let Some([(_, Scaling { map, initial }), (_, new)]) =
            self.part(place, scalings, register)
        {
            let maps = self.sides([map, &new.map]);
            self.dot_map(place, maps, matrices);
            let values = [*initial, new.initial];
            let texts = values.map(|value| hex(value, 8));
            if let Some(change) = self.compare(Behaviour, place, "value after init", texts) {
                change.wire = wire::dot(maps, (0, 0), "after init", values.map(u32::from));
            }
        } else if scalings[1].is_some() && self.chips[0].chains() {
            let types = ["Matrix<B, N>", "Matrix<B, S, N>"].map(str::to_owned);
            self.compare(Breaking, "matrix", "type", types);
        }
    }

    fn shutdown(&mut self, shutdowns: [Option<&'a Shutdown>; 2]) {
        let text = |chip: &Chip, &Shutdown { field, off, running }: &Shutdown| {
            let [off, running] = [off, running].map(|code| code_name(chip, field, code));
            format!("{} is {off} in shutdown and {running} otherwise", chip.field_path(field))
        };
        let Some(sides) = self.part("matrix.shutdown", shutdowns, text) else { return };
        let texts = sides.map(|(chip, item)| text(chip, item));
        if let Some(change) = self.compare(Behaviour, "matrix.shutdown", "codes", texts) {
            let steps = sides.map(|(_, item)| vec![(item.field, item.off)]);
            change.wire = sequences::setting(sides.map(|side| side.0), "shut down", steps);
        }
    }

    fn current(
        &mut self,
        fields: [&'a Vec<FieldId>; 2],
        millivolts: [Option<&'a u32>; 2],
        matrices: Sides<'a, Matrix>,
    ) {
        let place = "matrix.global_current";
        let paths = |chip: &Chip, fields: &Vec<FieldId>| {
            sorted(fields.iter().map(|&field| chip.field_path(field)), ", ").unwrap_or_default()
        };
        let fields = fields.map(|fields| Some(fields).filter(|fields| !fields.is_empty()));
        if let Some(sides) = self.part(place, fields, paths) {
            let texts = sides.map(|(chip, fields)| paths(chip, fields));
            if let Some(change) = self.compare(Behaviour, place, "fields", texts) {
                let codes = sides.map(|(_, fields)| fields.iter().map(|&at| (at, 1)).collect());
                let chips = sides.map(|side| side.0);
                change.wire = sequences::setting(chips, "set the global current to 1", codes);
            }
        }

        let (place, text) = ("matrix.iset_millivolts", |_: &Chip, value: &u32| value.to_string());
        if let Some(sides) = self.part(place, millivolts, text) {
            self.compare(Behaviour, place, "value", sides.map(|(_, value)| value.to_string()));
            let calls = matrices.map(|(_, matrix)| {
                let current =
                    if matrix.global_current.is_empty() { "" } else { ", global_current" };
                let scaling = if matrix.scaling.is_none() { "" } else { ", scaling" };
                format!("peak_current_microamps(iset_ohms{current}{scaling})")
            });
            self.compare(Breaking, place, "parameters", calls);
        }
    }

    fn settings(&mut self, lists: [&'a [(Name, FieldId)]; 2]) {
        let chips = self.chips;
        let path = |side: usize, item: &(Name, FieldId)| Some(chips[side].field_path(item.1));
        let place = |item: &(Name, FieldId)| format!("matrix.settings.{}", item.0.snake);
        let pairs = matching::pair(lists, &[&|_, item| Some(item.0.snake.clone()), &path]);
        for item in pairs.removed.iter().map(|&id| &lists[0][id]) {
            self.report(Breaking, &place(item), "removed", [path(0, item), None]);
        }
        for item in pairs.added.iter().map(|&id| &lists[1][id]) {
            self.report(Additive, &place(item), "added", [None, path(1, item)]);
        }
        for [before, after] in pairs.kept {
            let items @ [old, new] = [&lists[0][before], &lists[1][after]];
            self.compare(Breaking, &place(new), "renamed", items.map(|item| item.0.snake.clone()));
            let fields = [chips[0].field(old.1), chips[1].field(new.1)];
            let class = breaking_if(!fields::same_type(self.sides(fields)));
            if let Some(change) =
                self.compare(class, &place(new), "field", [path(0, old), path(1, new)])
            {
                let codes = [0, 1].map(|side| {
                    let last = chips[side].values_of(fields[side]).and_then(|e| e.values.last());
                    vec![(items[side].1, last.map_or(1, |value| value.codes[0]))]
                });
                change.wire = sequences::setting(chips, &format!("set {}", new.0.snake), codes);
            }
        }
    }

    fn detection(&mut self, detections: [Option<&'a Detection>; 2], matrices: Sides<'a, Matrix>) {
        let place = "matrix.detection";
        let summary = |chip: &Chip, item: &Detection| chip.field_path(item.trigger);
        let Some(sides) = self.part(place, detections, summary) else { return };
        let [(_, old), (_, new)] = sides;
        let Detection { notes, trigger: _, open, short, line, results, prepare, test } = old;
        self.notes(place, [notes, &new.notes]);
        self.compare(Behaviour, place, "trigger", sides.map(|(chip, item)| summary(chip, item)));
        for (what, codes) in [("open test", [*open, new.open]), ("short test", [*short, new.short])]
        {
            let codes = [0, 1].map(|side| (sides[side].1.trigger, codes[side]));
            let texts = [0, 1].map(|side| code_name(sides[side].0, codes[side].0, codes[side].1));
            if let Some(change) = self.compare(Behaviour, place, what, texts) {
                let (chips, action) = (sides.map(|side| side.0), format!("start the {what}"));
                change.wire = sequences::setting(chips, &action, codes.map(|code| vec![code]));
            }
        }
        let lines =
            self.sides([line, &new.line]).map(|(chip, at)| at.map(|at| chip.field_path(at)));
        self.compare(Behaviour, place, "line field", lines);
        self.dot_map("matrix.detection.results", self.sides([results, &new.results]), matrices);
        self.sequence("matrix.detection.prepare", [prepare, &new.prepare], matrices);
        self.sequence("matrix.detection.test", [test, &new.test], matrices);
    }
}

/// Each key of two tables, with what each side has for it.
pub fn side_by_side<T>(tables: [Vec<(String, T)>; 2]) -> BTreeMap<String, [Option<T>; 2]> {
    let mut rows: BTreeMap<String, [Option<T>; 2]> = BTreeMap::new();
    for (side, table) in tables.into_iter().enumerate() {
        for (key, value) in table {
            rows.entry(key).or_default()[side] = Some(value);
        }
    }
    rows
}
