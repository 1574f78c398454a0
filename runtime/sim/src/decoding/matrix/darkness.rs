//! Why a matrix, or a part of it, is dark or not known to be lit.

use std::fmt::{self, Display, Formatter};

use super::super::map::names;
use super::super::state::ChipState;
use super::dots::Plane;
use super::light::View;

#[derive(Clone, Debug, PartialEq)]
pub enum Darkness {
    ShutDown,
    NoCurrent,
    /// A `dark_when` of the whole matrix holds. This is its text.
    Condition(String),
    /// Levels were written, and no latch command has been seen.
    NeverLatched,
    /// Levels were written after the last latch command.
    NotLatchedAgain,
    /// The frame that shows is blank or does not exist.
    BlankFrame(usize),
    /// Every level is 0.
    Blank,
    /// This many dots that may have a level are not enabled.
    NotEnabled(usize),
    /// This many dots that may have a level have a scaling of 0.
    NoScaling(usize),
    /// This many dots that may have a level were stopped by a shutdown, and not written since.
    NotResent(usize),
    /// This many dots that may have a level are darkened by a field of their own element.
    DotCondition {
        dots: usize,
        condition: String,
    },
    /// This many dots that have a level are outside the part that is scanned.
    NotScanned(usize),
    /// The picture depends on this field or register, and not all of it was seen.
    Unknown(String),
}

/// Every reason that holds, the certain ones first. A chip with no matrix has none.
pub fn reasons(chip: &ChipState) -> Vec<Darkness> {
    let Some(view) = View::of(chip) else {
        return Vec::new();
    };
    let mut reasons = Vec::new();
    add_switches(&view, &mut reasons);
    add_levels(&view, &mut reasons);
    add_dots(&view, &mut reasons);
    add_unknown(&view, &mut reasons);
    reasons
}

fn add_switches(view: &View<'_>, reasons: &mut Vec<Darkness>) {
    let chip = view.chip;
    let holds = |condition: &&_| view.is_global(condition) && chip.holds(condition) == Some(true);
    let is_full = view.matrix.full_when.iter().any(|condition| holds(&condition));
    if chip.is_running() == Some(false) && !is_full {
        reasons.push(Darkness::ShutDown);
    }
    if view.has_current() == Some(false) && !is_full {
        reasons.push(Darkness::NoCurrent);
    }
    for condition in view.matrix.dark_when.iter().filter(holds) {
        reasons.push(Darkness::Condition(names::condition_text(&chip.map, condition)));
    }
}

fn add_levels(view: &View<'_>, reasons: &mut Vec<Darkness>) {
    let chip = view.chip;
    let has_frames = view.matrix.shown_frame.is_some();
    let is_blank = dots(view).all(|index| view.level(index) == Some(0));
    if view.matrix.latch.is_some() && chip.awaits_latch {
        let was_latched = chip.has_latched;
        reasons.push(if was_latched { Darkness::NotLatchedAgain } else { Darkness::NeverLatched });
    } else if let Some(frame) = view.frame.filter(|_| has_frames) {
        if is_blank || frame >= chip.map.frames() {
            reasons.push(Darkness::BlankFrame(frame));
        }
    } else if is_blank {
        reasons.push(Darkness::Blank);
    }
}

fn add_dots(view: &View<'_>, reasons: &mut Vec<Darkness>) {
    let map = &view.chip.map;
    let candidates = dots_with_level(view);
    let blocked_by = |plane: &Option<Plane>| {
        candidates.iter().filter(|&&dot| view.passes(plane.as_ref(), dot) == Some(false)).count()
    };
    let not_enabled = blocked_by(&map.enables);
    if not_enabled > 0 {
        reasons.push(Darkness::NotEnabled(not_enabled));
    }
    let not_scaled = blocked_by(&map.scaling);
    if not_scaled > 0 {
        reasons.push(Darkness::NoScaling(not_scaled));
    }
    let stopped = candidates.iter().filter(|&&dot| view.is_stopped(dot) == Some(true)).count();
    if stopped > 0 && view.chip.is_running() != Some(false) {
        reasons.push(Darkness::NotResent(stopped));
    }
    for &condition in &view.dark_when {
        let is_dark = |&&dot: &&usize| view.any_of_dot(&[condition], dot) == Some(true);
        let dots = candidates.iter().filter(is_dark).count();
        if dots > 0 {
            let condition = names::condition_text(map, condition);
            reasons.push(Darkness::DotCondition { dots, condition });
        }
    }
    let lit_outside = dots(view).filter(|&dot| !is_scanned(view, dot));
    let not_scanned = lit_outside.filter(|&dot| view.level(dot).is_some_and(|it| it > 0)).count();
    if not_scanned > 0 {
        reasons.push(Darkness::NotScanned(not_scanned));
    }
}

fn add_unknown(view: &View<'_>, reasons: &mut Vec<Darkness>) {
    let chip = view.chip;
    let map = &chip.map;
    let matrix = view.matrix;
    let conditions = matrix.running.iter().chain(&matrix.dark_when).chain(&matrix.full_when);
    let mut fields: Vec<_> =
        conditions.filter(|it| view.is_global(it)).map(|it| &it.field).collect();
    if view.has_current().is_none() {
        fields.extend(&matrix.global_current);
    }
    fields.extend(&matrix.size_field);
    fields.extend(&matrix.shown_frame);
    for field in fields {
        let reason = Darkness::Unknown(field.clone());
        if chip.code(map.field_id(field)).is_none() && !reasons.contains(&reason) {
            reasons.push(reason);
        }
    }
    if view.frame.is_none_or(|frame| frame >= map.frames()) {
        return;
    }
    let candidates = dots_with_level(view);
    let unknown =
        |plane: &Plane| Darkness::Unknown(map.table.registers[plane.register].name.clone());
    let is_unknown =
        |&dot: &usize| view.number(view.levels, dot).is_none() || view.is_stopped(dot).is_none();
    if candidates.iter().any(is_unknown) {
        reasons.push(unknown(view.levels));
    }
    for plane in map.enables.iter().chain(&map.scaling) {
        if candidates.iter().any(|&dot| view.number(plane, dot).is_none()) {
            reasons.push(unknown(plane));
        }
    }
}

fn dots(view: &View<'_>) -> std::ops::Range<usize> {
    0..view.levels.dots.len()
}

/// The scanned dots whose level is not known to be 0.
fn dots_with_level(view: &View<'_>) -> Vec<usize> {
    dots(view).filter(|&dot| is_scanned(view, dot) && view.level(dot) != Some(0)).collect()
}

/// A dot counts as scanned while the size is not known.
fn is_scanned(view: &View<'_>, dot: usize) -> bool {
    let x = dot % view.matrix.width;
    let y = dot / view.matrix.width;
    view.size().is_none_or(|size| x < size.width && (size.first_line..size.height).contains(&y))
}

impl Display for Darkness {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        let count =
            |dots: usize| if dots == 1 { "1 dot".to_owned() } else { format!("{dots} dots") };
        match self {
            Self::ShutDown => f.write_str("shut down"),
            Self::NoCurrent => f.write_str("global current is 0"),
            Self::Condition(condition) => f.write_str(condition),
            Self::NeverLatched => f.write_str("never latched"),
            Self::NotLatchedAgain => f.write_str("not latched since the levels were last written"),
            Self::BlankFrame(frame) => write!(f, "frame {frame} is shown, and is blank"),
            Self::Blank => f.write_str("every level is 0"),
            Self::NotEnabled(dots) => write!(f, "{} not enabled", count(*dots)),
            Self::NoScaling(dots) => write!(f, "scaling is 0 for {}", count(*dots)),
            Self::NotResent(dots) => write!(f, "{} not written since a shutdown", count(*dots)),
            Self::DotCondition { dots, condition } => write!(f, "{condition} for {}", count(*dots)),
            Self::NotScanned(dots) => write!(f, "{} not scanned", count(*dots)),
            Self::Unknown(name) => write!(f, "unknown: the capture never shows all of `{name}`"),
        }
    }
}
