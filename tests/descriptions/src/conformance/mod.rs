//! Holds the three statements of the wire together: `wire`, the transport and the simulator.
//!
//! For a chip, this writes a test program. On each bus, and in each framing of a chain, the program
//! makes every access through the generated driver on the simulator, blocking and async. The bytes
//! must be those that `wire` gave when the program was written, and the decoder must give the same
//! access back. The bytes of a matrix's `init` must be wire's too.
//!
//! The program then runs again under transfer limits. No transfer may be longer than the limit, and
//! the chip must see the same accesses with the same values.

mod access;
mod expected;
mod items;
mod program;
mod splits;
mod values;

use std::path::{Path, PathBuf};

use regsmith::Chip;
use test_support::setting;

use crate::scratch::write_if_changed;
use crate::setup::Setup;
use expected::Expected;
use program::{Program, is_huge};

/// Each transfer redraws the simulator's picture, so a huge matrix gets no lower limit than this.
const LEAST_LIMIT_OF_A_HUGE_MATRIX: usize = 200;

/// Writes the programs for `chips` into `folder`, and returns the modules that must be compiled.
pub fn write_modules(chips: &[Chip], folder: &Path) -> Vec<PathBuf> {
    let mut modules = vec![Path::new(env!("CARGO_MANIFEST_DIR")).join("harness/conformance.rs")];
    for chip in chips {
        let path = folder.join(format!("conformance_{}.rs", chip.crate_name().replace('-', "_")));
        write_if_changed(&path, &module(chip));
        modules.push(path);
    }
    modules
}

fn module(chip: &Chip) -> String {
    let library = chip.crate_name().replace('-', "_");
    let text = format!("use ::{library} as driver;\n{}", table_test(chip));
    if chip.registers.is_empty() && chip.commands.is_empty() {
        return text;
    }
    let tests: String = Setup::all(chip).into_iter().map(test).collect();
    format!("{text}test_support::on_both_sides! {{ {library},\nuse super::driver;\n{tests}}}\n")
}

fn table_test(chip: &Chip) -> String {
    let simulator = Setup::all(chip)[0].simulator();
    let table = format!("{:?}", regsmith::simulation::table(chip));
    format!(
        "#[test]\nfn table() {{\ncrate::test_conformance::check_table(&{simulator}, {table:?});\n}}\n"
    )
}

fn test(setup: Setup) -> String {
    let seed = setting("REGSMITH_SEED", 1);
    let lines =
        Expected::of_new_device(setup, |expected| Program::new(setup, expected, seed).all());
    let lowest = if is_huge(setup.chip) { LEAST_LIMIT_OF_A_HUGE_MATRIX } else { 0 };
    format!(
        "#[test]
fn {name}() {{
let connect = |limit: Option<usize>| {{
let chip = {simulator};
let bus = test_support::StrictBus::{kind}(chip.clone());
let device = {device};
let Some(bytes) = limit else {{ return Some((chip, device)) }};
side::Device::with_transfer_limit(device, bytes).ok().map(|device| (chip, device))
}};
let least = ({lowest}..1000).find(|&bytes| connect(Some(bytes)).is_some()).unwrap();
let mut checker = crate::test_conformance::Checker::default();
for limit in [None, Some(least), Some(least + 3)] {{
checker.limit = limit;
let (chip, mut device) = connect(limit).unwrap();
{lines}
}}
}}
",
        name = setup.name(),
        simulator = setup.simulator(),
        kind = setup.bus.kind.key(),
        device = setup.device(),
    )
}
