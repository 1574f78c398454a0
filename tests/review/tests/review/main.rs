//! Tests of the semantic diff, in one binary.

mod classes;
mod command;
mod compiler;
mod edits;
mod program;
mod property;
mod support;
