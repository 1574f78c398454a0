//! Holds drivers to their effects: what a simulated chip holds and shows after each call.
//!
//! `REGSMITH_SEED` and `REGSMITH_SCALE` choose other and more random cases.

#![cfg(test)]

mod bench;
mod call;
mod campaign;
mod compiled;
mod driver;
mod fixed_programs;
mod oracle;
mod random;
mod random_programs;
mod run;
mod sample;
mod settings;
mod subject;
mod tables;
mod wired;

// The files that `tables` borrows from the generator look for it here.
use regsmith::model;
