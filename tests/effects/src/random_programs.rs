//! Random calls with failures, on random descriptions through `wire` and on the compiled sample.

use std::fs;

use rayon::prelude::*;
use regsmith::plan::Plan;
use test_support::scratch_folder;

use crate::campaign::{Tally, fail_each_transfer};
use crate::compiled::{SIDES, Side};
use crate::random;
use crate::run::{run, run_beside};
use crate::sample::SAMPLE;
use crate::settings::{first_seed, scale};
use crate::subject::Subject;
use crate::wired::Wired;

const DESCRIPTIONS: u64 = 1000;

/// To fail each transfer in turn takes a hundred runs, so only one description in so many gets it.
const SWEPT_ONE_IN: u64 = 25;

#[test]
fn wire_has_the_right_effects_on_random_chips() {
    let folder = scratch_folder().join("effects/random");
    fs::create_dir_all(&folder).unwrap();
    let test = |seed: u64| {
        let subject = random::subject(&folder, seed);
        let plan = Plan::new(&subject.chip);
        let mut driver = Wired::new(&subject, &plan);
        let mut tally =
            Tally::of(&run(&subject, &mut driver, &random::script(&subject, seed, 40))?);
        if seed.is_multiple_of(SWEPT_ONE_IN) {
            let script = random::script(&subject, !seed, 6);
            tally += fail_each_transfer(&script, false, |it| run(&subject, &mut driver, it))?;
        }
        // The description of a failure is kept, so that it can be looked into.
        fs::remove_file(&subject.path).unwrap();
        Ok(tally)
    };
    let seeds = first_seed()..first_seed() + DESCRIPTIONS * scale();
    conclude(seeds.into_par_iter().map(test).collect());
}

#[test]
fn compiled_drivers_have_the_right_effects_and_the_bytes_of_wire() {
    let test = |(index, subject): (usize, &Subject)| {
        let plan = Plan::new(&subject.chip);
        let mut wired = Wired::new(subject, &plan);
        let mut tally = Tally::default();
        for side in SIDES {
            let mut driver = SAMPLE.driver(subject, side);
            let mut run = |script: &_| run_beside(subject, &mut driver, &mut wired, script);
            let seed = first_seed() + 2 * index as u64 + side as u64;
            tally += Tally::of(&run(&random::script(subject, seed, 300))?);
            tally +=
                fail_each_transfer(&random::script(subject, !seed, 3), side == Side::Async, run)?;
        }
        Ok(tally)
    };
    conclude(SAMPLE.subjects.par_iter().enumerate().map(test).collect());
}

/// There is a result for each description. The shortest report is the easiest to follow.
fn conclude(results: Vec<Result<Tally, String>>) {
    let descriptions = results.len();
    let mut total = Tally::default();
    let mut reports = Vec::new();
    for result in results {
        match result {
            Ok(tally) => total += tally,
            Err(report) => reports.push(report),
        }
    }
    if let Some(report) = reports.iter().min_by_key(|report| report.len()) {
        panic!("{report}\n{} of {descriptions} descriptions have failed", reports.len());
    }
    println!("{descriptions} descriptions: {total:?}");
}
