//! Random calls, with a failure at each transfer.

use rayon::prelude::*;

use crate::campaign::{Tally, fail_each_transfer};
use crate::compiled::{SIDES, Side};
use crate::random;
use crate::run::run;
use crate::sample::SAMPLE;
use crate::settings::first_seed;
use crate::subject::Subject;

#[test]
fn compiled_drivers_have_the_right_effects() {
    let test = |subject: &Subject| {
        let mut tallies = Vec::new();
        for side in SIDES {
            let mut driver = SAMPLE.driver(subject, side);
            let n: u64 = std::env::var("SCRIPTS").map_or(1, |it| it.parse().unwrap());
            for k in 0..n {
                let script =
                    random::script(subject, first_seed() + k + 1000 * subject.text.len() as u64, 8);
                let stalls = side == Side::Async;
                tallies
                    .push(fail_each_transfer(&script, stalls, |it| run(subject, &mut driver, it)));
            }
        }
        tallies
    };
    conclude(SAMPLE.subjects.len(), SAMPLE.subjects.par_iter().flat_map(test).collect());
}

/// Fails with the shortest report, which is the easiest to follow.
fn conclude(descriptions: usize, results: Vec<Result<Tally, String>>) {
    let reports: Vec<_> = results.iter().filter_map(|result| result.as_ref().err()).collect();
    if let Ok(folder) = std::env::var("REPORTS") {
        let _ = std::fs::remove_dir_all(&folder);
        std::fs::create_dir_all(&folder).unwrap();
        for (index, report) in reports.iter().enumerate() {
            std::fs::write(format!("{folder}/{index}"), format!("{report}\n")).unwrap();
        }
    }
    if let Some(report) = reports.iter().min_by_key(|report| report.len()) {
        panic!("{report}\n{} of {} scripts have failed", reports.len(), results.len());
    }
    let tally: Tally = results.into_iter().flatten().sum();
    println!("{descriptions} descriptions: {tally:?}");
}
