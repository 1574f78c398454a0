//! Bad LEDs, and the test with which a chip finds them.

use std::collections::HashMap;
use std::sync::Arc;

use super::super::decoding::map::{Element, Map};
use super::super::decoding::matrix::dots::Plane;
use super::super::decoding::matrix::light::Light;
use super::super::decoding::state::ChipState;
use super::super::decoding::state::value::{self, Byte};
use super::super::decoding::table::Detection;

#[derive(Clone, Copy, PartialEq)]
pub enum Defect {
    Open,
    Short,
}

#[derive(Default)]
pub struct Detector {
    /// By `(x, y)`.
    pub defects: HashMap<(usize, usize), Defect>,
    /// How long a test takes, if that is not what the description waits for.
    pub time_us: Option<u64>,
    /// A test ends once it has its results.
    pub is_one_off: bool,
    /// The trigger asked for a test before the present transfer.
    was_triggered: bool,
    test: Option<Test>,
}

struct Test {
    /// The kinds that it looks for.
    defects: Vec<Defect>,
    line: Option<u64>,
    elapsed_ns: u64,
}

impl Detector {
    /// Call it before each transfer is decoded.
    pub fn note_trigger(&mut self, state: &ChipState) {
        self.was_triggered = !requested_defects(state).is_empty();
    }

    /// Starts or stops a test, if `register` has a field that steers it.
    pub fn after_write(&mut self, state: &ChipState, register: usize) {
        let Some(detection) = detection_of(&state.map) else {
            return;
        };
        let line = detection.line.as_ref().map(|path| state.map.field_id(path));
        let mut triggers = detection.tests().map(|test| state.map.field_id(&test.trigger.field));
        let has_trigger = triggers.any(|field| field.register == register);
        let has_line = line.is_some_and(|field| field.register == register);
        if !has_trigger && !has_line {
            return;
        }
        let defects = requested_defects(state);
        let stays_on = has_trigger && self.was_triggered && !defects.is_empty();
        if stays_on && detection.starts_from_off {
            return;
        }
        let line = line.and_then(|field| state.code(field));
        self.test = (!defects.is_empty()).then_some(Test { defects, line, elapsed_ns: 0 });
    }

    /// A test whose results are cleared needs its time again.
    pub fn after_clear(&mut self, map: &Map, register: usize) {
        if let Some(test) = self.test.as_mut().filter(|_| map.holds_results(register)) {
            test.elapsed_ns = 0;
        }
    }

    pub fn stop(&mut self) {
        self.test = None;
    }

    /// A test that has had its time finds the defects among the dots that are driven.
    pub fn pass_time(&mut self, state: &mut ChipState, nanoseconds: u64) {
        let (Some(test), Some(detection)) = (&mut self.test, detection_of(&state.map)) else {
            return;
        };
        test.elapsed_ns = test.elapsed_ns.saturating_add(nanoseconds);
        if test.elapsed_ns < self.time_us.unwrap_or(detection.wait_us).saturating_mul(1000) {
            return;
        }
        store_results(state, test, &self.defects);
        if self.is_one_off {
            self.stop();
        }
    }
}

fn detection_of(map: &Map) -> Option<&Detection> {
    map.table.matrix.as_ref()?.detection.as_ref()
}

/// The kinds of fault that the trigger asks for. One code can ask for both.
fn requested_defects(state: &ChipState) -> Vec<Defect> {
    let mut defects = Vec::new();
    if let Some(detection) = detection_of(&state.map) {
        for (defect, test) in [(Defect::Open, &detection.open), (Defect::Short, &detection.short)] {
            if test.as_ref().is_some_and(|test| state.holds(&test.trigger) == Some(true)) {
                defects.push(defect);
            }
        }
    }
    defects
}

fn results_of(map: &Map, defect: Defect) -> Option<&Plane> {
    match defect {
        Defect::Open => map.open_results.as_ref(),
        Defect::Short => map.short_results.as_ref(),
    }
}

fn store_results(state: &mut ChipState, test: &Test, defects: &HashMap<(usize, usize), Defect>) {
    let map = Arc::clone(&state.map);
    let Some(matrix) = &map.table.matrix else {
        return;
    };
    let light = Light::of(state);
    for results in test.defects.iter().filter_map(|&defect| results_of(&map, defect)) {
        state.fill(results.register, Byte::new(0));
    }
    for (&(x, y), &defect) in defects {
        let Some(results) = results_of(&map, defect).filter(|_| test.defects.contains(&defect))
        else {
            continue;
        };
        let is_scanned = x < light.width && y < light.height;
        let is_driven = is_scanned && light.levels[y * light.width + x] != Some(0);
        let is_tested = test.line.is_none_or(|line| line == y as u64);
        if is_driven && is_tested {
            let dot = &results.dots[y * matrix.width + x];
            let element = Element { register: results.register, index: dot.element };
            value::set_bit(state.value_mut(element), dot.parts[0].lsb, true);
        }
    }
}
