//! The subjects that are compiled: those of the fixed programs, and some random ones.

use std::fs;
use std::path::PathBuf;
use std::sync::LazyLock;

use test_support::{files_in, repository, scratch_folder};

use crate::compiled::{self, Compiled, Side};
use crate::random;
use crate::settings::{first_seed, scale};
use crate::subject::Subject;

/// Each takes some seconds to compile.
const RANDOM_SUBJECTS: u64 = 4;

pub struct Sample {
    pub subjects: Vec<Subject>,
    program: PathBuf,
}

pub static SAMPLE: LazyLock<Sample> = LazyLock::new(|| {
    let mut paths = files_in(&repository().join("tests/effects/descriptions"), "toml");
    paths.push(repository().join("devices/examples/pca9685.toml"));
    let load = |path: &PathBuf| Subject::load(path).unwrap_or_else(|errors| panic!("{errors}"));
    let mut subjects: Vec<_> = paths.iter().map(load).collect();

    let folder = scratch_folder().join("effects/sample/descriptions");
    fs::create_dir_all(&folder).unwrap();
    let seeds = first_seed()..first_seed() + RANDOM_SUBJECTS * scale();
    subjects.extend(seeds.map(|seed| random::subject(&folder, seed)));
    Sample { program: compiled::build(&subjects), subjects }
});

impl Sample {
    /// The subject whose file has this name.
    pub fn subject(&self, name: &str) -> &Subject {
        self.subjects.iter().find(|it| it.path.file_stem().unwrap() == name).expect(name)
    }

    pub fn driver(&self, subject: &Subject, side: Side) -> Compiled {
        Compiled::new(&self.program, subject, side)
    }
}
