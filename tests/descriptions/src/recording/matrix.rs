//! The calls on a matrix.

use regsmith::model::Matrix;

use super::Calls;
use super::samples::{self, PATTERN};
use crate::literals::field_value;
use crate::setup::Setup;

const DEVICE: &str = "d.device()";

pub fn sections(setup: Setup, is_first: bool, matrix: &Matrix) -> String {
    let mut calls = Calls::new(setup, is_first, DEVICE);
    calls.full("flush", "run(d.flush())");
    calls.full("init", "run(d.init(bus))");
    let mut text = calls.section("New matrix", "side::Matrix::new(device)");

    let mut calls = Calls::new(setup, is_first, DEVICE);
    calls.drawing(matrix);
    calls.controls(matrix);
    calls.frames(matrix);
    calls.through_the_device();
    text += &calls.section("Matrix after init", &initialised("new"));

    if matrix.scaling.is_some() && is_first {
        let mut calls = Calls::new(setup, is_first, DEVICE);
        calls.dot_scaling();
        text += &calls.section("Matrix with dot scaling", &initialised("with_dot_scaling"));
    }
    text
}

fn initialised(constructor: &str) -> String {
    let init = "run(d.init(&mut bus.clone())).unwrap().unwrap()";
    format!("{{ let mut d = side::Matrix::{constructor}(device); {init}; d }}")
}

/// The level that has the low bits of the `u64` expression `bits`.
fn level(matrix: &Matrix, bits: &str) -> String {
    match matrix.levels.depth {
        1 => format!("({bits}) & 1 == 1"),
        depth => format!("(({bits}) % (1 << {depth})) as _"),
    }
}

impl Calls<'_> {
    fn drawing(&mut self, matrix: &Matrix) {
        self.full("flush", "run(d.flush())");
        let lit = level(matrix, &format!("{PATTERN}_u64"));
        self.brief("width, height", "Some((d.width(), d.height()))");
        self.brief("set(outside)", &format!("Some(d.set(d.width(), 0, {lit}))"));

        let last = "d.width() - 1, d.height() - 1";
        let corners = format!("Some((d.set(0, 0, {lit}), d.set({last}, {lit})))");
        self.prepare_with("set(corners)", &corners);
        self.brief("get(0, 0)", "Some(d.get(0, 0))");
        self.full("flush", "run(d.flush())");
        self.full("restore", "run(d.restore(bus))");
        self.full("init", "run(d.init(bus))");

        let each = level(matrix, "dot as u64 * 37 / 3");
        let levels = format!("Vec::from_iter((0..d.width() * d.height()).map(|dot| {each}))");
        self.prepare_with("load", &format!("Some(d.load(&{levels}))"));
        self.full("flush", "run(d.flush())");
        self.full("flush_step(8)", "run(d.flush_step(8))");

        self.prepare_with("fill, flush", &format!("d.fill({lit}).unwrap(); run(d.flush())"));
        self.brief("clear, flush", "d.clear(); run(d.flush())");
        self.after = None;
    }

    fn controls(&mut self, matrix: &Matrix) {
        let chip = self.chip;
        let mut calls = Vec::new();
        if let Some(&first) = matrix.global_current.first() {
            let current = PATTERN % (1 << chip.field(first).width);
            calls.push(format!("set_global_current({current:#X})"));
            self.brief("global_current", "Some(d.global_current())");
        }
        if let Some(scaling) = &matrix.scaling {
            calls.push(format!("fill_scaling({:#X})", PATTERN % (1 << scaling.map.depth)));
        }
        if matrix.enables.is_some() {
            calls.push("set_enabled(0, 0, false)".to_owned());
            self.brief("is_enabled(0, 0)", "Some(d.is_enabled(0, 0))");
        }
        let mut calls: Vec<_> =
            calls.into_iter().map(|it| (it.clone(), format!("run(d.{it})"))).collect();
        for (name, at) in &matrix.settings {
            let field = chip.field(*at);
            let [code, _] = samples::codes(chip, field, chip.initial_code(*at));
            let call = format!("run(d.set_{}({}))", name.snake, field_value(chip, field, code));
            calls.push((format!("set_{}({code:#X})", name.snake), call));
            self.brief(&name.snake, &format!("Some(side::Matrix::{}(d))", name.method()));
        }
        for fault in ["Open", "Short"].iter().filter(|_| matrix.detection.is_some()) {
            let call = format!("run(d.detect(driver::Fault::{fault}, bus))");
            let dots = format!("{call}.map(|result| result.map(Vec::from_iter))");
            calls.push((format!("detect({fault})"), dots));
        }
        for (name, body) in &calls {
            self.full(name, body);
        }
        if matrix.shutdown.is_none() {
            return;
        }
        self.full("shutdown", "run(d.shutdown())");
        self.after = Some("shutdown".to_owned());
        for (name, body) in &calls {
            self.brief(name, body);
        }
        let lit = level(matrix, "1_u64");
        self.brief("set(0, 0), flush", &format!("d.set(0, 0, {lit}).unwrap(); run(d.flush())"));
        self.full("restore", "run(d.restore(bus))");
        self.full("wake", "run(d.wake())");
        self.after = None;
    }

    fn frames(&mut self, matrix: &Matrix) {
        let Some(frames) = matrix.frames else { return };
        let last = frames.count - 1;
        self.full(&format!("show_frame({last})"), &format!("run(d.show_frame({last}))"));
        self.after = Some("set(corners)".to_owned());
        self.full("swap_frames", "run(d.swap_frames())");
        let body = format!("d.draw_into({last}).unwrap(); run(d.flush())");
        self.full(&format!("draw_into({last}), flush"), &body);
        self.after = Some("swap_frames".to_owned());
        self.brief("shown_frame", "Some(d.shown_frame())");
        self.after = None;
    }

    /// The calls of the device that change what the matrix knows of the chip.
    fn through_the_device(&mut self) {
        let chip = self.chip;
        for register in &chip.registers {
            let matters = regsmith::plan::has_copy(register) || !register.write_rules.is_empty();
            if matters && self.has_element_calls(register) {
                self.enter_mode(register);
                self.writes(register);
                self.after = None;
            }
        }
        chip.commands.iter().for_each(|command| self.command(command));
        self.full("raw_write(2)", "run(RawTransfers::raw_write(d.device(), &[0x12, 0x34]))");
    }

    fn dot_scaling(&mut self) {
        self.full("flush", "run(d.flush())");
        self.full("set_scaling(0, 0, 1)", "run(d.set_scaling(0, 0, 1))");
        let scalings = "Vec::from_iter((0..d.width() * d.height()).map(|dot| dot as u8 % 4))";
        self.full("load_scaling", &format!("run(d.load_scaling(&{scalings}))"));
        self.after = Some("load_scaling".to_owned());
        self.brief("scaling(0, 0)", "Some(d.scaling(0, 0))");
        self.full("restore", "run(d.restore(bus))");
    }
}
