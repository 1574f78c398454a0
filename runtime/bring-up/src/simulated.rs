//! The demo on the simulator.

use std::io::{self, Write};

use regsmith_sim::Simulator;

use crate::draw::Style;
use crate::driver::Driver;
use crate::failure::Outcome;
use crate::screen::{FRAMES, Screen, wave};
use crate::setup::Setup;

/// Reads the registers back, runs the animation, and prints what it costs on the bus.
///
/// `device` drives `simulator`.
pub fn simulate<D, B>(
    setup: &Setup,
    driver: &Driver<D>,
    device: D,
    simulator: &Simulator<B>,
    out: &mut dyn Write,
) -> Outcome {
    writeln!(out, "{}, simulated on {}", setup.name, setup.bus.kind)?;
    let mut device = driver.limited(device, setup)?;
    let mut costs = Costs { simulator, rows: Vec::new() };
    driver.read_power_on(&mut device, &mut simulator.clone(), out, "")?;
    costs.record("read back");

    if let Some(into_screen) = driver.screen {
        let mut screen = into_screen(device);
        screen.init(&mut simulator.clone())?;
        costs.record("init");
        let style = Style::of_stdout();
        for frame in 0..FRAMES {
            screen.show(&wave(screen.width(), screen.height(), frame))?;
            style.draw(out, frame, &simulator.picture(), screen.max_level())?;
        }
        costs.record(&format!("all {FRAMES} frames"));
        measure_flushes(&mut *screen, &mut costs)?;
    }
    Ok(costs.print(out)?)
}

fn measure_flushes<D, B>(screen: &mut dyn Screen<D>, costs: &mut Costs<'_, B>) -> Outcome {
    screen.show(&|_, _| 0)?;
    costs.discard();
    screen.show(&|_, _| 255)?;
    costs.record("every dot changed");
    // This selects the first dot's page, as a running animation would have.
    screen.show(&|x, y| if x == 0 && y == 0 { 0 } else { 255 })?;
    costs.discard();
    screen.show(&|_, _| 255)?;
    costs.record("one dot changed");
    screen.show(&|_, _| 255)?;
    costs.record("no change");
    Ok(())
}

/// The table of what each step has sent.
struct Costs<'a, B> {
    simulator: &'a Simulator<B>,
    rows: Vec<String>,
}

impl<B> Costs<'_, B> {
    /// Adds a row for the traffic since the last step.
    fn record(&mut self, step: &str) {
        let traffic = self.simulator.traffic();
        self.rows.push(format!("  {step:18}{:10}{:8}", traffic.transfers(), traffic.bytes()));
        self.discard();
    }

    fn discard(&self) {
        self.simulator.clear_history();
    }

    fn print(&self, out: &mut dyn Write) -> io::Result<()> {
        writeln!(out, "\n{:20}{:>10}{:>8}", "Bus cost", "transfers", "bytes")?;
        writeln!(out, "{}", self.rows.join("\n"))
    }
}
