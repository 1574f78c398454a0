//! The demo on a real chip, as an aid to bringing a board up.

use std::io::Write;

use embedded_hal::delay::DelayNs;
use regsmith_transport::bus::Framing;

use crate::read_back::{Finding, Moment, Readings};
use crate::report::Evidence;
use crate::screen::{FRAME_MS, FRAMES, Screen, wave};
use crate::{Chip, Outcome, Trouble};

/// How long each dot is lit, unless the whole walk would then take longer than `WALK_MS`.
const DOT_MS: usize = 150;
const WALK_MS: usize = 30_000;

/// Reads back what can be read, walks the dots, and reports on the assumptions.
///
/// `connect` makes a device for `chips` chips. In a chain, both framings are tried.
pub fn bring_up<D>(
    chip: &Chip<D>,
    chips: usize,
    connect: impl Fn(Framing) -> D,
    delay: &mut dyn DelayNs,
    out: &mut dyn Write,
) -> Outcome {
    writeln!(out, "{}, bring-up", chip.name)?;
    let framings = [Framing::CommandPerChip, Framing::OneCommand];
    let mut trials = Vec::new();
    for framing in framings.into_iter().take(chips) {
        let note = if chips > 1 { format!(", with `Framing::{framing:?}`") } else { String::new() };
        let readings = read_power_on(chip, &mut connect(framing), delay, out, &note)?;
        trials.push((framing, readings.finding()));
    }
    let working = trials.iter().filter(|(_, finding)| *finding == Finding::AsDescribed);
    let working: Vec<_> = working.map(|&(framing, _)| framing).collect();
    trials.sort_by_key(|&(_, finding)| match finding {
        Finding::AsDescribed => 0,
        Finding::Reordered(_) => 1,
        Finding::Different => 2,
        _ => 3,
    });
    let (framing, finding) = trials[0];

    // A chip that misreads its bytes could be set to any current. One that only lacks MISO does not.
    let may_write = match finding {
        Finding::Reordered(_) | Finding::Different => false,
        _ => chips == 1 || working.len() == 1,
    };
    let mut evidence =
        Evidence { finding, framings: (chips > 1).then_some(working), walked: false };
    if let Some(into_screen) = chip.screen.filter(|_| may_write) {
        let mut screen = into_screen(connect(framing));
        screen.init(delay)?;
        let readings = Readings::take(chip, screen.device(), Moment::Initial)?;
        if readings.finding() != Finding::NothingToCompare && evidence.problem().is_none() {
            readings.print(out, "Read back after init")?;
            if readings.finding() != Finding::Featureless {
                evidence.finding = readings.finding();
            }
        }
        if !matches!(evidence.finding, Finding::Reordered(_) | Finding::Different) {
            walk(&mut *screen, delay, out)?;
            evidence.walked = true;
        }
    }
    evidence.print(out, chip.assumptions)?;
    evidence.problem().map_or(Ok(()), |problem| Err(Trouble::Said(problem)))
}

/// Resets the chip if it can be, then reads and prints its registers.
pub fn read_power_on<D>(
    chip: &Chip<D>,
    device: &mut D,
    delay: &mut dyn DelayNs,
    out: &mut dyn Write,
    note: &str,
) -> Outcome<Readings> {
    chip.reset.map(|reset| reset(device, delay)).transpose()?;
    let readings = Readings::take(chip, device, Moment::PowerOn)?;
    let when = if chip.reset.is_some() { " after a reset" } else { "" };
    readings.print(out, &format!("Read back{when}{note}"))?;
    Ok(readings)
}

fn walk<D>(screen: &mut dyn Screen<D>, delay: &mut dyn DelayNs, out: &mut dyn Write) -> Outcome {
    let (width, height) = screen.size();
    writeln!(out, "\nWalking the dots: x from 0 to {} in each line, then a wave", width - 1)?;
    for y in 0..height {
        writeln!(out, "  y = {y}")?;
        for x in 0..width {
            screen.show(&|at_x, at_y| if (at_x, at_y) == (x, y) { 255 } else { 0 })?;
            delay.delay_ms(DOT_MS.min(WALK_MS / (width * height)) as u32);
        }
    }
    for frame in 0..FRAMES {
        screen.show(&wave((width, height), frame))?;
        delay.delay_ms(FRAME_MS);
    }
    screen.show(&|_, _| 0)
}
