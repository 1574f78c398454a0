//! The demo on the simulator.

use std::io::Write;

use regsmith_sim::Simulator;

use crate::board::read_power_on;
use crate::screen::{FRAMES, wave};
use crate::{Chip, Outcome, Style};

/// Reads the registers back, runs the animation, and prints what it costs on the bus.
///
/// `device` drives `simulator` over the bus called `bus`.
pub fn simulate<D, B>(
    chip: &Chip<D>,
    mut device: D,
    (bus, simulator): (&str, &Simulator<B>),
    style: Style,
    out: &mut dyn Write,
) -> Outcome {
    writeln!(out, "{}, simulated on {bus}", chip.name)?;
    let mut costs = Vec::new();
    let mut charge = |what: Option<&str>| {
        let traffic = simulator.traffic();
        costs.extend(what.map(|what| (what.to_owned(), traffic.transfers(), traffic.bytes())));
        simulator.clear_history();
    };
    read_power_on(chip, &mut device, &mut simulator.clone(), out, "")?;
    charge(Some("read back"));

    if let Some(into_screen) = chip.screen {
        let mut screen = into_screen(device);
        screen.init(&mut simulator.clone())?;
        charge(Some("init"));
        for frame in 0..FRAMES {
            screen.show(&wave(screen.size(), frame))?;
            style.draw(out, frame, &simulator.picture(), screen.max_level())?;
        }
        charge(Some(&format!("all {FRAMES} frames")));
        screen.show(&|_, _| 0)?;
        charge(None);
        screen.show(&|_, _| 255)?;
        charge(Some("every dot changed"));
        // The first of these selects the dot's page, as a running animation would have.
        for (brightness, what) in
            [(0, None), (255, Some("one dot changed")), (255, Some("no change"))]
        {
            screen.show(&|x, y| if (x, y) == (0, 0) { brightness } else { 255 })?;
            charge(what);
        }
    }

    writeln!(out, "\n{:20}{:>10}{:>8}", "Bus cost", "transfers", "bytes")?;
    for (what, transfers, bytes) in costs {
        writeln!(out, "  {what:18}{transfers:10}{bytes:8}")?;
    }
    Ok(())
}
