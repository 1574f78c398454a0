//! The tests on a real board.

use std::io::Write;

use embedded_hal::delay::DelayNs;
use regsmith_transport::bus::Framing;

use crate::driver::Driver;
use crate::failure::{Failure, Outcome};
use crate::read_back::{Finding, Moment, Readings};
use crate::report::Evidence;
use crate::screen::{FRAME_MS, FRAMES, Screen, wave};
use crate::setup::Setup;

/// How long each dot is lit, unless the whole walk would then take longer than `WALK_MS`.
const DOT_MS: usize = 150;
const WALK_MS: usize = 30_000;

/// What was read at power-on with one framing.
struct Trial {
    framing: Framing,
    readings: Readings,
}

/// Reads back what can be read, walks the dots, and reports on the assumptions.
///
/// `connect` makes a device. In a chain, both framings are tried.
pub fn bring_up<D>(
    setup: &Setup,
    driver: &Driver<D>,
    connect: impl Fn(Framing) -> D,
    delay: &mut dyn DelayNs,
    out: &mut dyn Write,
) -> Outcome {
    writeln!(out, "{}, bring-up", setup.name)?;
    let connect = |framing| driver.limited(connect(framing), setup);
    let is_chain = setup.chips > 1;
    let mut framings = vec![Framing::CommandPerChip];
    if is_chain {
        framings.push(Framing::OneCommand);
    }
    let mut trials = Vec::new();
    for framing in framings {
        let note = if is_chain { format!(", with `Framing::{framing:?}`") } else { String::new() };
        let readings = driver.read_power_on(&mut connect(framing)?, delay, out, &note)?;
        trials.push(Trial { framing, readings });
    }
    trials.sort_by_key(|trial| trial.readings.finding());
    let best = &trials[0];
    let working = trials.iter().filter(|trial| trial.readings.finding().is_an_answer());
    let working: Vec<Framing> = working.map(|trial| trial.framing).collect();

    let is_framing_known = !is_chain || working.len() == 1;
    let mut evidence = Evidence::new(&best.readings, is_chain.then_some(working));
    // A chip that misreads its bytes could be set to any current. One that only lacks MISO is safe.
    let may_write = is_framing_known && !evidence.finding.is_wrong();
    if let Some(into_screen) = driver.screen.filter(|_| may_write) {
        let mut screen = into_screen(connect(best.framing)?);
        screen.init(delay)?;
        let readings = driver.read_all(screen.device(), Moment::AfterInit)?;
        if readings.finding() != Finding::NothingToCompare && evidence.problem().is_none() {
            readings.print(out, "Read back after init")?;
            evidence.add(&readings);
        }
        if !evidence.finding.is_wrong() {
            walk(&mut *screen, delay, out)?;
            evidence.walked = true;
        }
    }
    evidence.print(out, setup.bus.assumptions)?;
    match evidence.problem() {
        Some(problem) => Err(Failure::Message(problem)),
        None => Ok(()),
    }
}

fn walk<D>(screen: &mut dyn Screen<D>, delay: &mut dyn DelayNs, out: &mut dyn Write) -> Outcome {
    let width = screen.width();
    let height = screen.height();
    let dot_ms = DOT_MS.min(WALK_MS / (width * height));
    writeln!(out, "\nWalking the dots: x from 0 to {} in each line, then a wave", width - 1)?;
    for lit_y in 0..height {
        writeln!(out, "  y = {lit_y}")?;
        for lit_x in 0..width {
            screen.show(&|x, y| if x == lit_x && y == lit_y { 255 } else { 0 })?;
            delay.delay_ms(dot_ms as u32);
        }
    }
    for frame in 0..FRAMES {
        screen.show(&wave(width, height, frame))?;
        delay.delay_ms(FRAME_MS);
    }
    screen.show(&|_, _| 0)
}
