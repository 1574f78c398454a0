//! A command as steps, with what it does to the driver's knowledge of the chip.

use num_bigint::BigUint;

use super::expansion::{Expansion, Scope};
use super::step::{Answer, Data, Message, Note, Step, Timer};
use super::test::Bits;
use crate::model::{Addressing, Command, Header, RegisterId, ones};
use crate::plan::state::{has_copy, watched_fields};

impl Expansion<'_> {
    /// Sends a command, waits on `timer` if the chip needs time, and reads any output.
    pub fn command(&mut self, command: &Command, timer: Timer) {
        self.command_keeping(command, timer, &[]);
    }

    /// The same, but the registers in `kept` will be put back, so their wanted values stay.
    pub fn command_keeping(&mut self, command: &Command, timer: Timer, kept: &[RegisterId]) {
        let chip = self.chip;
        let has_byte_addresses =
            command.header == Header::Address && chip.addressing == Addressing::Byte;
        if has_byte_addresses && chip.burst_writes && command.data_bytes() > 1 {
            self.turn_on_bursts();
        }

        let output = command.output.as_ref().map(|output| Answer::Output(output.size));
        let late_output = output.filter(|_| command.wait_us > 0);
        let answer = match output {
            _ if command.by_reading => Answer::Ignored,
            Some(output) if late_output.is_none() => output,
            _ => Answer::None,
        };
        let data = match &command.input {
            Some(input) => Data::Input(input.size),
            None => Data::Fixed(command.fixed_data()),
        };
        let mut on_success = Vec::new();
        if command.resets {
            on_success.extend(self.begin_reset());
        }
        for &id in &command.clears {
            on_success.extend(self.begin_clearing(id, kept.contains(&id)));
        }
        if late_output.is_some() {
            on_success.push(Note::ExpectAnswer);
        }
        let Command { header, page, address, wait_us, .. } = *command;
        let message = Message { header, page, address, data, answer, on_success, wait_us };
        match timer {
            Timer::Caller => self.push(Step::Send(message)),
            Timer::Device => {
                self.push(Step::Send(Message { wait_us: 0, ..message }));
                self.wait(timer, wait_us);
            }
        }
        if let Some(answer) = late_output {
            self.push(Step::Send(Message {
                header: Header::None,
                page: None,
                address: 0,
                data: Data::Fixed(Vec::new()),
                answer,
                on_success: Vec::new(),
                wait_us: 0,
            }));
        }
    }

    pub fn wait(&mut self, timer: Timer, time_us: u32) {
        if time_us > 0 {
            self.push(Step::Wait { timer, time_us });
        }
    }

    /// Adds what comes before a reset, and gives what is true once the chip has taken it.
    fn begin_reset(&mut self) -> Vec<Note> {
        let chip = self.chip;
        // A reset is what one sends to a chip that may have lost its page with everything else.
        self.note(Note::ForgetAll);
        self.certain = Default::default();
        let mut notes = vec![Note::ForgetPage];
        if self.scope == Scope::Call {
            notes.push(Note::WantPowerOn);
        }
        for at in watched_fields(chip) {
            if let Some(reset) = &chip.registers[at.register].reset {
                let bits = Bits::of(chip, at.register, &chip.field(at).mask(), reset);
                notes.extend(bits.into_iter().map(Note::Learn));
            }
        }
        notes
    }

    /// The same for a register that a command sets to zero.
    fn begin_clearing(&mut self, id: RegisterId, is_kept: bool) -> Vec<Note> {
        let chip = self.chip;
        let register = &chip.registers[id];
        self.certain.written.remove(&id);
        let mut notes = Vec::new();
        if watched_fields(chip).iter().any(|at| at.register == id) {
            let zeros = Bits::of(chip, id, &ones(register.width()), &BigUint::ZERO);
            self.extend(zeros.iter().map(|&bits| Step::Note(Note::Forget(bits))));
            notes.extend(zeros.into_iter().map(Note::Learn));
        }
        // A sequence goes on to send the settings, and changes none of them.
        if has_copy(register) && self.scope == Scope::Call && !is_kept {
            let bytes = register.wire_bytes(&register.at_rest(&BigUint::ZERO));
            notes.push(Note::WantBytes { register: id, bytes });
        }
        notes
    }
}
