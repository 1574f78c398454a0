//! Tests of the simulator, and the fault campaign that runs on it.

#[cfg(doctest)]
#[doc = include_str!("../../../docs/simulator.md")]
struct SimulatorPage;
