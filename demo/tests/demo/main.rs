//! The bring-up report against boards that behave each way, and the command from end to end.

mod bring_up;
mod command;
