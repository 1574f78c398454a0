//! Holds the three statements of the wire together: `wire`, the transport and the simulator.
//!
//! For a chip, this writes a test program. On each bus, and in each framing of a chain, the program
//! makes every access through the generated driver on the simulator. The bytes must be those that
//! `wire` gave when the program was written, and the decoder must give the same access back. The
//! bytes of a matrix's `init` must be wire's too.

mod items;
mod program;
mod setup;
mod values;

use std::fs;
use std::path::{Path, PathBuf};

use regsmith::Chip;
use regsmith::model::ChainFraming;
use regsmith::plan::Plan;
use regsmith::wire::Chain;

use crate::settings::setting;
use program::Program;

const CHAINS: [Chain; 2] =
    [Chain { chips: 3, one_header: false }, Chain { chips: 3, one_header: true }];

/// Writes the programs for `chips` into `folder`, and returns the modules that must be compiled.
pub fn write_modules(chips: &[Chip], folder: &Path) -> Vec<PathBuf> {
    let mut modules = vec![Path::new(env!("CARGO_MANIFEST_DIR")).join("harness/conformance.rs")];
    for chip in chips {
        let path = folder.join(format!("conformance_{}.rs", chip.crate_name().replace('-', "_")));
        fs::write(&path, module(chip)).unwrap();
        modules.push(path);
    }
    modules
}

fn module(chip: &Chip) -> String {
    let plan = Plan::new(chip);
    let seed = setting("REGSMITH_SEED", 1);
    let library = chip.crate_name().replace('-', "_");
    let mut text = format!("use ::{library} as driver;\n");
    text += &program::table_test(chip);
    if chip.registers.is_empty() && chip.commands.is_empty() {
        return text;
    }
    text += "use crate::test_conformance::check;\n";
    for bus in &chip.buses {
        text += &test(&plan, Program::new(&plan, bus, Chain::SINGLE_CHIP, seed));
        if bus.chain {
            for chain in CHAINS {
                let is_stated = |framing| chain.one_header == (framing == ChainFraming::OneCommand);
                if bus.chain_framing.is_none_or(is_stated) {
                    text += &test(&plan, Program::new(&plan, bus, chain, seed));
                }
            }
        }
    }
    text
}

fn test<'a>(plan: &'a Plan<'a>, mut program: Program<'a>) -> String {
    let chip = program.chip;
    program.start();
    for id in 0..chip.registers.len() {
        program.register(id);
    }
    for group in &chip.groups {
        program.group(group);
    }
    for buffer in &chip.buffers {
        program.buffer(buffer);
    }
    for command in &chip.commands {
        program.command(command);
    }
    program.init(plan);
    program.lines.join("\n") + "\n}\n"
}
