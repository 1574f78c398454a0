//! Tests of the simulator, and the fault campaign that runs on it.
