//! Bad LEDs, and the test with which a chip finds them.

use std::collections::HashMap;
use std::sync::Arc;

use super::super::decoding::light::Light;
use super::super::decoding::map::{Element, Map};
use super::super::decoding::state::ChipState;
use super::super::decoding::table::Detection;
use super::super::decoding::value::{self, Byte};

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
    defect: Defect,
    line: Option<u64>,
    elapsed_ns: u64,
}

impl Detector {
    /// Call it before each transfer is decoded.
    pub fn note_trigger(&mut self, state: &ChipState) {
        self.was_triggered = requested_test(state).is_some();
    }

    /// Starts or stops a test, if `register` has a field that steers it.
    pub fn after_write(&mut self, state: &ChipState, register: usize) {
        let Some(detection) = detection_of(&state.map) else {
            return;
        };
        let line = detection.line.as_ref().map(|path| state.map.field_id(path));
        let has_trigger = state.map.field_id(&detection.open.field).register == register;
        let has_line = line.is_some_and(|field| field.register == register);
        if !has_trigger && !has_line {
            return;
        }
        let requested = requested_test(state);
        let stays_on = has_trigger && self.was_triggered && requested.is_some();
        if stays_on && detection.starts_from_off {
            return;
        }
        let line = line.and_then(|field| state.code(field));
        self.test = requested.map(|defect| Test { defect, line, elapsed_ns: 0 });
    }

    /// A test whose results are cleared needs its time again.
    pub fn after_clear(&mut self, map: &Map, register: &str) {
        let is_results = detection_of(map).is_some_and(|it| it.results.register == register);
        if let Some(test) = self.test.as_mut().filter(|_| is_results) {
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

fn requested_test(state: &ChipState) -> Option<Defect> {
    let detection = detection_of(&state.map)?;
    if state.holds(&detection.open)? {
        Some(Defect::Open)
    } else {
        state.holds(&detection.short)?.then_some(Defect::Short)
    }
}

fn store_results(state: &mut ChipState, test: &Test, defects: &HashMap<(usize, usize), Defect>) {
    let map = Arc::clone(&state.map);
    let (Some(matrix), Some(results)) = (&map.table.matrix, &map.test_results) else {
        return;
    };
    let light = Light::of(state);
    state.fill(results.register, Byte::new(0));
    for (&(x, y), &defect) in defects {
        let is_scanned = x < light.width && y < light.height;
        let is_driven = is_scanned && light.levels[y * light.width + x] != Some(0);
        let is_tested = test.line.is_none_or(|line| line == y as u64);
        if defect == test.defect && is_driven && is_tested {
            let dot = &results.dots[y * matrix.width + x];
            let element = Element { register: results.register, index: dot.element };
            value::set_bit(state.value_mut(element), dot.parts[0].lsb, true);
        }
    }
}
