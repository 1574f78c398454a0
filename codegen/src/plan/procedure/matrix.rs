//! The procedures of a matrix: each of its calls that uses the bus.

use std::collections::BTreeMap;

use super::device::DevicePlan;
use super::flag::Flag;
use super::latch::Latch;
use super::sequences::Sequences;
use super::step::{Changes, Note, Operand, Routine, Step};
use super::test::Test;
use crate::model::{self, Chip, FieldId, Matrix, Plane, RegisterId};
use crate::plan::matrix::MatrixLayout;

/// A call that changes some settings.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Setter {
    Shutdown,
    Wake,
    GlobalCurrent,
    /// An index into the matrix's `settings`.
    Named(usize),
    ShowFrame,
    /// Shows a frame, which later flushes then go to.
    SwapFrames,
}

#[derive(Clone, Debug, PartialEq)]
pub struct MatrixProcedures {
    pub restore: Vec<Step>,
    /// One piece of a flush. The flush is done once `has_unsent` no longer holds.
    pub flush_step: Vec<Step>,
    /// Whether levels or a latch have yet to be sent.
    pub has_unsent: Test,
    /// Whether a flush has anything to do.
    pub has_work: Test,
    pub setters: BTreeMap<Setter, Vec<Step>>,
    pub detect: Option<Vec<Step>>,
    /// The routines that those steps call, and the flush.
    pub routines: BTreeMap<Routine, Vec<Step>>,
    /// The flags that only the matrix uses.
    pub flags: Vec<Flag>,
}

impl MatrixProcedures {
    pub(in crate::plan) fn of(
        chip: &Chip,
        matrix: &Matrix,
        layout: &MatrixLayout,
        device: &DevicePlan,
    ) -> Self {
        let calls = Calls {
            chip,
            matrix,
            device,
            sequences: Sequences {
                chip,
                matrix,
                settings: &layout.settings,
                closings: &device.closings,
            },
            latch: Latch::of(chip, matrix, layout.levels.cell_units() > 1),
        };
        let catch_up = Step::Call(Routine::CatchUp);
        let detect = matrix.detection.as_ref().map(|detection| {
            let start = vec![Step::MakeUpWait, catch_up.clone(), Step::Note(Note::Stale)];
            [start, calls.sequences.detection(detection), vec![catch_up.clone()]].concat()
        });
        Self {
            restore: [vec![Step::Call(Routine::Reset)], calls.take_picture(), vec![catch_up]]
                .concat(),
            flush_step: calls.flush_step(),
            has_unsent: calls.has_unsent(),
            has_work: calls.has_work(),
            setters: calls.setters(),
            detect,
            routines: calls.routines(),
            flags: calls.latch.flags,
        }
    }

    /// One step of a sequence, on a chip that holds the settings.
    pub fn step_alone(chip: &Chip, layout: &MatrixLayout, step: &model::Step) -> Vec<Step> {
        let matrix = chip.matrix.as_ref().expect("only a matrix has a layout");
        Sequences { chip, matrix, settings: &layout.settings, closings: &[] }.alone(step)
    }
}

struct Calls<'a> {
    chip: &'a Chip,
    matrix: &'a Matrix,
    device: &'a DevicePlan,
    sequences: Sequences<'a>,
    latch: Latch,
}

impl Calls<'_> {
    fn routines(&self) -> BTreeMap<Routine, Vec<Step>> {
        let load =
            [self.sequences.load(), vec![Step::Note(Note::Fresh)], self.latch.note_sent.clone()];
        let catch_up = Step::branch(
            Test::Stale,
            vec![Step::Call(Routine::Load)],
            self.device.before_any.clone(),
        );
        let mut routines = BTreeMap::from([
            (Routine::Reset, self.sequences.reset()),
            (Routine::Load, load.concat()),
            (Routine::CatchUp, [self.keep_bursts_on(), catch_up].concat()),
            (Routine::Flush, [self.take_picture(), self.send_levels()].concat()),
        ]);
        if self.matrix.latch.is_some() {
            routines.insert(Routine::Latch, self.latch.routine.clone());
        }
        for plane in self.matrix.planes().into_iter().filter(|&plane| plane != Plane::Levels) {
            routines.insert(Routine::Apply(plane), self.apply(plane));
        }
        routines
    }

    fn take_picture(&self) -> Vec<Step> {
        self.matrix.frames.map(|_| Step::Note(Note::TakePicture)).into_iter().collect()
    }

    fn are_bursts_off(&self) -> Test {
        Test::any(
            self.chip.auto_increment_when.iter().map(|switch| Test::not_wanted(self.chip, switch)),
        )
    }

    /// A matrix needs bursts, so it turns them on again if the program has turned them off.
    fn keep_bursts_on(&self) -> Vec<Step> {
        let Some(switch) = &self.chip.auto_increment_when else { return Vec::new() };
        let changes = vec![(switch.field, Operand::Code(self.chip.code_for(switch)))];
        let want = Note::Want { register: switch.field.register, changes };
        Step::only_if(self.are_bursts_off(), vec![Step::Note(want), Step::Note(Note::Stale)])
    }

    /// Whether the chip runs, but stays dark until it gets its levels again.
    fn has_lost_picture(&self) -> Test {
        let Some(shutdown) = self.matrix.shutdown else { return Test::Always(false) };
        let has_slept = Test::any(self.sequences.shutdown_bits().map(Test::Disturbed));
        has_slept & Test::not_wanted(self.chip, &self.chip.shut_down(shutdown))
    }

    fn mark_picture_lost(&self) -> Vec<Step> {
        let mut notes = vec![Note::Dirty(Plane::Levels)];
        notes.extend(self.sequences.shutdown_bits().map(Note::Undisturbed));
        notes.into_iter().map(Step::Note).collect()
    }

    /// Leaves nothing to do but to send the dirty levels.
    fn get_ready(&self) -> Vec<Step> {
        let resend = Step::only_if(self.has_lost_picture(), self.mark_picture_lost());
        [vec![Step::Call(Routine::CatchUp)], resend].concat()
    }

    fn send_levels(&self) -> Vec<Step> {
        let Latch { before_levels, release, send, .. } = &self.latch;
        let levels = [before_levels.clone(), vec![Step::SendPlane(Plane::Levels)]].concat();
        [
            self.get_ready(),
            vec![Step::Note(Note::EndPass)],
            Step::only_if(Test::HasDirtyLevels, levels),
            release.clone(),
            send.clone(),
        ]
        .concat()
    }

    fn has_unsent(&self) -> Test {
        let has_new_picture = Test::Always(self.matrix.frames.is_some()) & Test::HasNewPicture;
        has_new_picture
            | Test::HasDirtyLevels
            | Test::any(self.latch.is_needed.clone())
            | self.has_lost_picture()
    }

    fn has_work(&self) -> Test {
        let owed = self.device.closings.iter().map(|&id| Test::Flag(Flag::Unfinished(id)));
        Test::Stale | self.are_bursts_off() | Test::any(owed) | self.has_unsent()
    }

    fn flush_step(&self) -> Vec<Step> {
        let Latch { before_levels, release, send, .. } = &self.latch;
        let end = [vec![Step::Note(Note::EndPass)], release.clone()].concat();
        [
            self.take_picture(),
            self.get_ready(),
            Step::only_if(Test::HasDirtyLevels, before_levels.clone()),
            vec![Step::SendNext { otherwise: [release.clone(), send.clone()].concat() }],
            Step::only_if(!self.has_unsent(), end),
        ]
        .concat()
    }

    fn apply(&self, plane: Plane) -> Vec<Step> {
        let mut send = self.device.before_any.clone();
        send.extend([Step::Note(Note::Stale), Step::SendPlane(plane), Step::Note(Note::Fresh)]);
        if plane == Plane::Enables && self.matrix.latch.is_some() {
            // Some chips hold the enables behind the latch too.
            send.extend([Step::set(Flag::LatchDue, true), Step::Call(Routine::Latch)]);
        }
        [self.keep_bursts_on(), Step::branch(Test::Stale, vec![Step::Call(Routine::Load)], send)]
            .concat()
    }

    fn setters(&self) -> BTreeMap<Setter, Vec<Step>> {
        let matrix = self.matrix;
        let mut setters = BTreeMap::new();
        if let Some(shutdown) = matrix.shutdown {
            let set = |code| self.change(&[shutdown.field], Operand::Code(code));
            let show =
                if matrix.resend_after_wake { self.resend() } else { self.latch.send.clone() };
            setters.insert(Setter::Shutdown, set(shutdown.off));
            setters.insert(Setter::Wake, [set(shutdown.running), show].concat());
        }
        if !matrix.global_current.is_empty() {
            let by_register = matrix.global_current.chunk_by(|a, b| a.register == b.register);
            let steps =
                by_register.flat_map(|fields| self.change_and_show(fields, Operand::Argument));
            setters.insert(Setter::GlobalCurrent, steps.collect());
        }
        for (index, (_, field)) in matrix.settings.iter().enumerate() {
            setters
                .insert(Setter::Named(index), self.change_and_show(&[*field], Operand::Argument));
        }
        if let Some(frames) = matrix.frames {
            let show = self.change_and_show(&[frames.shown], Operand::Frame);
            setters.insert(Setter::ShowFrame, [self.send_levels(), show].concat());
            // The target moves at once, because sending the levels again may fail.
            let swap = [
                self.send_levels(),
                self.change(&[frames.shown], Operand::Frame),
                vec![Step::Note(Note::DrawIntoShown)],
                self.resend_after(frames.shown.register),
            ];
            setters.insert(Setter::SwapFrames, swap.concat());
        }
        setters
    }

    /// Gives some fields of one register a value, and keeps it.
    fn change(&self, fields: &[FieldId], operand: Operand) -> Vec<Step> {
        let register = fields[0].register;
        let changes: Changes = fields.iter().map(|&field| (field, operand)).collect();
        let mut steps = Vec::new();
        if !self.chip.rules.is_empty() {
            steps.push(Step::CheckRules { register, changes: changes.clone() });
        }
        steps.push(Step::Call(Routine::CatchUp));
        if self.chip.registers[register].has_volatile_settings() {
            steps.push(Step::Refresh(register));
        }
        steps.push(Step::Change { register, changes });
        steps
    }

    /// The same, and then the levels, if the write leaves the chip dark until it gets them.
    fn change_and_show(&self, fields: &[FieldId], operand: Operand) -> Vec<Step> {
        [self.change(fields, operand), self.resend_after(fields[0].register)].concat()
    }

    fn resend_after(&self, register: RegisterId) -> Vec<Step> {
        let also_written = self.chip.registers[register].write_rules.written_registers();
        let may_sleep =
            self.sequences.shutdown_bits().any(|bits| also_written.contains(&bits.register));
        if may_sleep { self.resend() } else { Vec::new() }
    }

    fn resend(&self) -> Vec<Step> {
        [self.mark_picture_lost(), vec![Step::Call(Routine::Flush)]].concat()
    }
}
