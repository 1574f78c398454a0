//! What is left out of a module: what its author does not want, and what its chip cannot use.

use crate::emit::rust::runtime_modules;
use crate::model::{BusKind, Chip};

/// A part that a module can be generated without.
#[derive(Clone, Copy, Debug, PartialEq, Eq, clap::ValueEnum)]
#[non_exhaustive]
pub enum ModulePart {
    /// The simulator, which the feature `sim` would turn on.
    Sim,
    /// The async side, which the feature `async` would turn on.
    Async,
}

impl ModulePart {
    fn feature(self) -> &'static str {
        match self {
            Self::Sim => "sim",
            Self::Async => "async",
        }
    }
}

pub struct Omissions {
    features: Vec<&'static str>,
    /// Files of the runtime, by their paths from `src/`. No other file may name their items.
    files: Vec<&'static str>,
}

impl Omissions {
    pub fn new(chip: &Chip, without: &[ModulePart]) -> Self {
        // Only `regsmith decode` says why a picture is dark.
        let mut files = vec!["decoding/matrix/darkness.rs"];
        if chip.buses.iter().all(|bus| bus.kind == BusKind::I2c) {
            files.push("twin/serial.rs");
        }
        let used = runtime_modules(chip);
        let optional = ["actions.rs", "wide.rs"].into_iter();
        files.extend(optional.filter(|file| !used.contains(&file.trim_end_matches(".rs"))));
        Self { features: without.iter().map(|part| part.feature()).collect(), files }
    }

    pub fn leave_out_feature(&self, feature: &str) -> bool {
        self.features.contains(&feature)
    }

    pub fn leave_out_file(&self, path: &str) -> bool {
        self.files.contains(&path)
    }

    /// Whether the printed item exists only with a feature that is left out.
    pub fn leave_out_item(&self, item: &str) -> bool {
        self.features.iter().any(|feature| {
            let alone = format!("#[cfg(feature = \"{feature}\")]");
            let among_others = format!("#[cfg(all(feature = \"{feature}\",");
            item.lines().any(|line| line == alone || line.starts_with(&among_others))
        })
    }
}
