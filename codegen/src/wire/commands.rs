//! Commands, with their input and output.

use super::framing::{Direction, Location, Target};
use super::state::Wire;
use super::transfer::Byte;
use crate::model::{Command, Header, Register};

impl Wire<'_> {
    /// Sends a command with an unknown input and output, and waits for as long as it needs.
    pub fn command(&mut self, command: &Command) -> &mut Self {
        let unknown = |payload: &Option<Register>| {
            Byte::unknown(payload.as_ref().map_or(0, |payload| payload.size as usize))
        };
        self.command_with(command, &unknown(&command.input), &unknown(&command.output))
    }

    /// Sends a command with `input`, and gets `output`. Each is empty if the command has none.
    pub fn command_with(
        &mut self,
        command: &Command,
        input: &[Byte],
        output: &[Byte],
    ) -> &mut Self {
        let mut data = Byte::known(&command.fixed_data());
        data.extend(input);
        if !output.is_empty() && command.wait_us == 0 {
            self.ask(Target::single(command.header, self.location_of(command)), &data, output);
        } else {
            if self.needs_auto_increment(Direction::Write, &self.command_burst(command, &data)) {
                self.turn_on_auto_increment();
            }
            if command.resets {
                // The chip may have lost power since the page was selected.
                self.selected_page = None;
            }
            self.send_command(command, &data);
            self.wait(command.wait_us);
            if !output.is_empty() {
                let nowhere = Location { page: None, address: 0 };
                self.ask(Target::single(Header::None, nowhere), &[], output);
            }
        }
        if command.resets {
            self.note_reset();
        }
        self
    }
}
