//! The LED matrix of a chip: its latch, its light, and the test for open and shorted LEDs.

use crate::bits;
use crate::chip::Chip;
use crate::map::{Element, Map};
use crate::picture::Shown;
use crate::table::{Detection, Dots, Matrix, Piece, Size, Slots};

/// Each list has the dots of the whole matrix, line after line.
pub struct Leds {
    pub row: &'static Matrix,
    levels: Vec<Dot>,
    scaling: Vec<Dot>,
    results: Vec<Dot>,
}

struct Dot {
    element: Element,
    /// Lowest bit and width of each part, most significant first.
    parts: Vec<(usize, usize)>,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Defect {
    Open,
    Short,
}

pub struct Test {
    defect: Defect,
    line: Option<u64>,
    elapsed_ns: u64,
}

impl Leds {
    pub fn resolve(map: &Map, row: &'static Matrix) -> Self {
        let dots = |plane: Option<&Dots>| plane.map_or(Vec::new(), |it| locate(map, row, it));
        Self {
            row,
            levels: dots(Some(&row.levels)),
            scaling: dots(row.scaling.as_ref()),
            results: dots(row.detection.as_ref().map(|detection| &detection.results)),
        }
    }
}

fn locate(map: &Map, matrix: &Matrix, plane: &Dots) -> Vec<Dot> {
    let mut slots: Vec<Vec<(usize, usize)>> = Vec::new();
    for &Slots(ranges, count, stride) in plane.slots {
        slots.extend((0..count).map(|copy| {
            ranges.iter().map(|&(msb, lsb)| (lsb + copy * stride, msb - lsb + 1)).collect()
        }));
    }
    let mut numbers = vec![0; matrix.width * matrix.height];
    for Piece(xs, ys, first, x_step, y_step) in plane.pieces {
        for (down, y) in (0..).zip(ys.clone()) {
            for (across, x) in (0..).zip(xs.clone()) {
                numbers[y * matrix.width + x] = (first + across * x_step + down * y_step) as usize;
            }
        }
    }
    let register = map.register_named[plane.register];
    let dot = |number: usize| Dot {
        element: Element { register, index: number / slots.len() },
        parts: slots[number % slots.len()].clone(),
    };
    numbers.into_iter().map(dot).collect()
}

impl Chip {
    fn dot(&self, dot: &Dot) -> u16 {
        let (value, mut number) = (self.value(dot.element), 0);
        for &(lsb, width) in &dot.parts {
            number = number << width | bits::get(value, lsb, width);
        }
        number as u16
    }

    pub fn latch(&mut self) {
        if let Some(leds) = &self.map.leds {
            self.latched = leds.levels.iter().map(|dot| self.dot(dot)).collect();
        }
    }

    /// What sound LEDs would show.
    fn driven(&self, leds: &Leds, powered: bool) -> Shown {
        let (matrix, code) = (leds.row, |path| self.code(self.map.field_named[path]));
        let size =
            matrix.sizes.and_then(|(path, sizes)| sizes.iter().find(|it| it.0 == code(path)));
        let &Size(_, width, height, first_line) =
            size.unwrap_or(&Size(0, matrix.width, matrix.height, 0));
        let mut levels = vec![0; width * height];
        let has_current = matrix.global_current.is_empty()
            || matrix.global_current.iter().any(|&path| code(path) != 0);
        if powered && has_current && self.is_running() {
            for (at, level) in levels.iter_mut().enumerate().skip(first_line * width) {
                let index = at / width * matrix.width + at % width;
                let duty = match matrix.latch {
                    Some(_) => self.latched[index],
                    None => self.dot(&leds.levels[index]),
                };
                if duty != 0 && leds.scaling.get(index).is_none_or(|dot| self.dot(dot) != 0) {
                    *level = duty;
                }
            }
        }
        Shown { width, height, levels }
    }

    pub fn shown(&self, powered: bool) -> Shown {
        let Some(leds) = &self.map.leds else {
            return Shown::default();
        };
        let mut shown = self.driven(leds, powered);
        for &(x, y) in self.defects.keys().filter(|it| it.0 < shown.width && it.1 < shown.height) {
            shown.levels[y * shown.width + x] = 0;
        }
        shown
    }

    fn detection(&self) -> Option<&'static Detection> {
        self.map.table.matrix.as_ref()?.detection.as_ref()
    }

    /// The detection, if `register` has a field that steers it.
    fn detection_steered_by(&self, register: usize) -> Option<&'static Detection> {
        self.detection().filter(|detection| {
            let mut paths = detection.line.iter().chain([&detection.open.0]);
            paths.any(|path| self.map.field_named[path].register == register)
        })
    }

    /// What the trigger asks for, if `register` steers the detection.
    pub fn wanted_test(&self, register: usize) -> Option<Defect> {
        let detection = self.detection_steered_by(register)?;
        let tests = [(&detection.open, Defect::Open), (&detection.short, Defect::Short)];
        tests.into_iter().find(|(trigger, _)| self.holds(trigger)).map(|(_, defect)| defect)
    }

    /// Starts or stops a test after a write to `register`.
    pub fn follow_trigger(&mut self, register: usize, was_testing: bool) {
        let Some(detection) = self.detection_steered_by(register) else {
            return;
        };
        let wanted = self.wanted_test(register);
        let line = detection.line.map(|path| self.map.field_named[path]);
        let is_trigger = self.map.field_named[detection.open.0].register == register;
        if !(is_trigger && was_testing && wanted.is_some() && detection.starts_from_off) {
            let line = line.map(|field| self.code(field));
            self.test = wanted.map(|defect| Test { defect, line, elapsed_ns: 0 });
        }
    }

    /// A test whose results are cleared needs its time again.
    pub fn restart_test_into(&mut self, register: &str) {
        let is_results = self.detection().is_some_and(|it| it.results.register == register);
        if let Some(test) = self.test.as_mut().filter(|_| is_results) {
            test.elapsed_ns = 0;
        }
    }

    /// A test that has had its time finds the defects among the dots that are driven.
    pub fn run_test_for(&mut self, nanoseconds: u64) {
        let (Some(detection), Some(leds), Some(test)) =
            (self.detection(), &self.map.leds, &mut self.test)
        else {
            return;
        };
        test.elapsed_ns = test.elapsed_ns.saturating_add(nanoseconds);
        if test.elapsed_ns
            < self.detection_time_us.unwrap_or(detection.wait_us).saturating_mul(1000)
        {
            return;
        }
        let (wanted, line) = (test.defect, test.line);
        if self.one_off_detection {
            self.test = None;
        }
        let driven = self.driven(leds, true);
        self.clear(self.map.register_named[detection.results.register]);
        for ((x, y), defect) in self.defects.clone() {
            let is_tested = driven.level(x, y) != 0 && line.is_none_or(|line| line == y as u64);
            if defect == wanted && is_tested {
                let dot = &leds.results[y * leds.row.width + x];
                bits::set_bit(self.value_mut(dot.element), dot.parts[0].0, true);
            }
        }
    }
}
