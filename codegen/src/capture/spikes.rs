//! Finds where noise on SDA has cut an I2C message in two.
//!
//! While SCL is high, a spike looks like a stop and a start, in either order. A chip filters it
//! out and takes the rest of the message, which to the analyzer is a new one or none.

/// A pulse is a spike only if this many of it fit in a period of the clock. The bus is free for
/// about half a period or more between a true stop and the next start.
const SPIKES_IN_A_PERIOD: i64 = 4;

/// Follows the clocks, and the starts and stops between them.
#[derive(Default)]
pub struct Spikes {
    /// The clocks since the last start or stop.
    run: Option<Run>,
    /// The starts and stops before those clocks, or since the last clock.
    marks: Option<Marks>,
}

struct Run {
    start_ns: i64,
    end_ns: i64,
    clocks: u64,
    shortest_period_ns: Option<i64>,
}

struct Marks {
    first_ns: i64,
    /// From the first to the last. `None` if there is just one.
    span_ns: Option<i64>,
    clocks_before: u64,
}

impl Spikes {
    pub fn clock(&mut self, now_ns: i64) {
        let Some(run) = &mut self.run else {
            self.run =
                Some(Run { start_ns: now_ns, end_ns: now_ns, clocks: 1, shortest_period_ns: None });
            return;
        };
        let period_ns = now_ns.saturating_sub(run.end_ns);
        run.shortest_period_ns = Some(run.shortest_period_ns.unwrap_or(period_ns).min(period_ns));
        run.end_ns = now_ns;
        run.clocks += 1;
    }

    /// Takes a start or a stop. If the clocks that it ends are the rest of a message that a spike
    /// has cut, returns the time of the first.
    pub fn start_or_stop(&mut self, now_ns: i64) -> Option<i64> {
        let Some(run) = self.run.take() else {
            if let Some(marks) = &mut self.marks {
                marks.span_ns = Some(now_ns.saturating_sub(marks.first_ns));
            }
            return None;
        };
        let marks = Marks { first_ns: now_ns, span_ns: None, clocks_before: run.clocks };
        let before = self.marks.replace(marks)?;
        let is_short =
            before.span_ns?.saturating_mul(SPIKES_IN_A_PERIOD) < run.shortest_period_ns?;
        let (earlier, later) = (before.clocks_before, run.clocks);
        // With several spikes in a message, no two of its parts need add up.
        let are_parts = is_whole(earlier + later) || (!is_whole(earlier) && !is_whole(later));
        (is_short && are_parts).then_some(run.start_ns)
    }
}

/// A message has 9 clocks for each byte, and one before the stop or the restart.
fn is_whole(clocks: u64) -> bool {
    clocks % 9 == 1
}
