//! On some chips a shutdown stops each level, until it is written again while the chip runs.

use super::super::map::{Element, Map};

/// Each fact is `None` while it is not known.
pub struct Stopped {
    /// For each element of the levels. It is empty on a chip whose levels do not stop.
    elements: Vec<Option<bool>>,
    was_running: Option<bool>,
}

impl Stopped {
    pub fn unknown(map: &Map) -> Self {
        let stops = map.table.matrix.as_ref().is_some_and(|matrix| matrix.resend_after_wake);
        let levels = map.levels.as_ref().filter(|_| stops);
        let count = levels.map_or(0, |levels| map.element_count(levels.register));
        Self { elements: vec![None; count], was_running: None }
    }

    pub fn has(&self, element: Element) -> Option<bool> {
        self.elements.get(element.index).copied().unwrap_or(Some(false))
    }

    /// Takes what the shutdown field says now.
    pub fn follow(&mut self, is_running: Option<bool>) {
        let was_running = std::mem::replace(&mut self.was_running, is_running);
        if was_running == Some(false) || is_running == Some(true) {
            return;
        }
        let is_certain = was_running.is_some() && is_running.is_some();
        for element in &mut self.elements {
            *element =
                if is_certain { Some(true) } else { element.filter(|&is_stopped| is_stopped) };
        }
    }

    /// Takes a write of an element of the levels.
    pub fn note_write(&mut self, element: Element) {
        let Some(is_stopped) = self.elements.get_mut(element.index) else { return };
        match self.was_running {
            Some(true) => *is_stopped = Some(false),
            Some(false) => {}
            None => *is_stopped = is_stopped.filter(|&is_stopped| !is_stopped),
        }
    }

    /// To power on in shutdown stops nothing, since nothing ran before.
    pub fn reset(&mut self, is_running: Option<bool>) {
        self.elements.fill(Some(false));
        self.was_running = is_running;
    }
}
