//! Compiles the examples of the README and the docs. `.ci/installed` follows the two guides.

#[cfg(doctest)]
#[doc = include_str!("../../../README.md")]
struct Readme;

#[cfg(doctest)]
#[doc = include_str!("../../../docs/using.md")]
struct Using;

#[cfg(doctest)]
#[doc = include_str!("../../../docs/simulator.md")]
struct Simulator;
