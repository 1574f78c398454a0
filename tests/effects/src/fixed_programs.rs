//! Short programs where write rules meet recovery or a matrix, with the right bytes or state.
//!
//! The oracle judges them too, and `wire` must agree.

use regsmith::plan::Plan;

use crate::call::MatrixCall::{Flush, Init, Set, SetGlobalCurrent, Shutdown, Wake};
use crate::call::{Call, Element, MatrixCall, Mishap, Step};
use crate::compiled::SIDES;
use crate::run::{NO_LIMIT, Record, Script, run_beside};
use crate::sample::SAMPLE;
use crate::subject::Subject;
use crate::wired::Wired;

const DOT: MatrixCall = Set { x: 0, y: 0, level: 0x80 };

struct Ran {
    subject: &'static Subject,
    records: Vec<Record>,
}

impl Ran {
    fn last(&self) -> &Record {
        self.records.last().unwrap()
    }

    /// The transfers and waits of the last call.
    fn bytes(&self) -> String {
        self.last().seen.bytes()
    }

    fn held(&self, register: &str) -> &[u64] {
        &self.last().seen.after[0][self.subject.register_id(register)]
    }

    fn lit(&self) -> Vec<(usize, usize, u16)> {
        self.last().seen.pictures.last().unwrap().lit()
    }
}

/// Runs the steps in every way. The last call must succeed.
fn each_way_under(name: &str, transfer_limit: usize, steps: &[Step]) -> Vec<Ran> {
    let subject = SAMPLE.subject(name);
    let script = Script { transfer_limit, garbage: None, open_dot: None, steps: steps.to_vec() };
    let mut all = Vec::new();
    let plan = Plan::new(&subject.chip);
    for side in SIDES {
        let mut driver = SAMPLE.driver(subject, side);
        let records = run_beside(subject, &mut driver, &mut Wired::new(subject, &plan), &script);
        let ran = Ran { subject, records: records.unwrap_or_else(|report| panic!("{report}")) };
        assert!(ran.last().outcome.is_ok(), "{:?}", ran.last().outcome);
        for record in &ran.records {
            let is_meant_to_fail = matches!(steps[record.step], Step::Call(_, Some(_)));
            assert_eq!(record.seen.was_interrupted, is_meant_to_fail, "{:?}", record.call);
        }
        all.push(ran);
    }
    all
}

fn each_way(name: &str, steps: &[Step]) -> Vec<Ran> {
    each_way_under(name, NO_LIMIT, steps)
}

fn device(call: Call) -> Step {
    Step::Call(call, None)
}

fn matrix(call: MatrixCall) -> Step {
    device(Call::Matrix(call))
}

fn write(register: &str, value: u64) -> Step {
    device(Call::Write(Element::first(register), value))
}

fn modify(register: &str, field: &str, code: u64) -> Step {
    device(Call::Modify(Element::first(register), field.to_owned(), code))
}

fn command(name: &str) -> Step {
    device(Call::Command(name.to_owned(), 0))
}

fn fill_table() -> Step {
    device(Call::WriteBurst(Element::first("table"), vec![7, 7]))
}

fn failing(step: Step, transfer: usize, bytes_arrive: bool) -> Step {
    let Step::Call(call, _) = step else { panic!("only a call can fail") };
    Step::Call(call, Some(Mishap { transfer, bytes_arrive, stalls: false }))
}

#[test]
fn a_step_of_init_keeps_the_condition_of_its_write() {
    for ran in each_way("guarded_setting", &[matrix(Init)]) {
        // Bit 4 is the condition and bit 0 the step. Bit 1 keeps the chip dark while it is loaded.
        assert!(ran.bytes().contains("[00 12] [00 13] [20 05]"), "{}", ran.bytes());
        assert_eq!(ran.held("divider"), [0x05]);
    }
}

#[test]
fn a_condition_is_made_to_hold_after_a_wake_that_may_have_arrived() {
    let wake = failing(matrix(Wake), 0, true);
    for ran in each_way("pca9685", &[matrix(Init), matrix(Shutdown), wake, write("prescale", 0x79)])
    {
        assert_eq!(ran.held("prescale"), [0x79]);
    }
}

#[test]
fn a_condition_is_made_to_hold_after_a_reset_under_a_matrix() {
    let steps = [matrix(Init), matrix(Shutdown), command("reset"), fill_table()];
    for ran in each_way("guarded_setting", &steps) {
        assert_eq!(ran.held("table"), [7, 7]);
    }
}

#[test]
fn a_flush_wakes_a_chip_that_an_interrupted_write_left_asleep() {
    for transfer in 0..3 {
        let fill = failing(fill_table(), transfer, transfer == 0);
        for ran in each_way("guarded_setting", &[matrix(Init), fill, matrix(DOT), matrix(Flush)]) {
            assert_eq!(ran.lit(), [(0, 0, 0x80)]);
        }
    }
}

#[test]
fn init_runs_the_steps_around_each_part_of_a_cut_setting() {
    for ran in each_way_under("wide_setting", 2, &[matrix(Init)]) {
        let parts = "[80] [02 12] wait 3ms [80] [03 34] wait 3ms";
        assert!(ran.bytes().contains(parts), "{}", ran.bytes());
    }
}

#[test]
fn recovery_takes_nothing_from_a_fifo_at_address_zero() {
    let read = device(Call::Read(Element::first("setup")));
    for ran in
        each_way("fifo_at_zero", &[write("setup", 0x42), failing(read.clone(), 0, false), read])
    {
        assert_eq!(ran.bytes(), "[08 < 42]");
    }
}

#[test]
fn a_step_does_not_wake_a_matrix_that_is_shut_down() {
    let steps = [Init, DOT, Flush, Shutdown, SetGlobalCurrent(0x30)].map(matrix);
    for ran in each_way("waking_step", &steps) {
        assert_eq!((ran.held("current"), ran.held("control")), (&[0x30][..], &[0x01][..]));
        assert!(ran.last().seen.pictures.iter().all(|picture| picture.is_dark()));
    }
}

#[test]
fn a_condition_that_a_step_undoes_holds_again_at_the_write() {
    for register in ["after_write_step", "after_command"] {
        for ran in each_way("undoing_steps", &[write(register, 0x42)]) {
            assert_eq!((ran.held(register), ran.held("control")), (&[0x42][..], &[0x00][..]));
        }
    }
}

#[test]
fn a_flush_sends_the_levels_after_a_shutdown_through_the_device() {
    let lit = [Init, DOT, Flush].map(matrix);
    let prescale = vec![write("prescale", 0x79)];
    let sleep = vec![modify("mode1", "sleep", 1), modify("mode1", "sleep", 0)];
    for through_shutdown in [prescale, sleep] {
        for ran in each_way("pca9685", &[&lit[..], &through_shutdown, &[matrix(Flush)]].concat()) {
            assert!(ran.bytes().contains("[06 00 00 80 00 "), "{}", ran.bytes());
            assert_eq!(ran.lit(), [(0, 0, 0x80)]);
        }
    }
}

#[test]
fn a_bus_error_does_not_lose_a_mode_that_no_write_has_changed() {
    for control in [0x00, 0x01] {
        for bytes_arrive in [false, true] {
            let failed = failing(write("rate", 0x42), 0, bytes_arrive);
            let steps = [write("control", control), failed, write("rate", 0x42)];
            for ran in each_way("blind_controls", &steps) {
                assert_eq!(ran.held("rate"), [0x42]);
            }
        }
    }
}

#[test]
fn a_command_that_clears_a_register_clears_its_copy() {
    for ran in each_way(
        "blind_controls",
        &[write("gate", 0x01), command("lock"), modify("gate", "led", 1)],
    ) {
        assert_eq!(ran.bytes(), "[03 02]");
    }
}

#[test]
fn the_page_is_selected_before_a_step_that_is_in_no_page() {
    for ran in each_way("undoing_steps", &[write("memory", 0x42)]) {
        assert_eq!(ran.bytes(), "[FD 01] [0A 5A] [20 42]");
    }
}

#[test]
fn modify_under_a_matrix_reads_a_volatile_field() {
    let stops = Step::ChipSets(Element::first("timer"), "run".to_owned(), 0);
    let steps = [matrix(Init), modify("timer", "run", 1), stops, modify("timer", "speed", 2)];
    for ran in each_way("wide_setting", &steps) {
        assert_eq!(ran.bytes(), "[04 < 00] [04 02]");
    }
}

#[test]
fn a_chip_that_runs_after_a_reset_is_shut_down_again_before_it_gets_its_levels() {
    let lit = [Init, DOT, Flush, Shutdown].map(matrix);
    for ran in each_way("guarded_setting", &[&lit[..], &[command("reset"), matrix(Flush)]].concat())
    {
        assert!(ran.bytes().starts_with("[00 02] [06 80 00]"), "{}", ran.bytes());
    }
}

#[test]
fn putting_a_register_back_after_an_interruption_does_not_restart_what_has_stopped() {
    let interrupted = failing(write("after_write_step", 0x42), 1, true);
    let stops = Step::ChipSets(Element::first("control"), "run".to_owned(), 0);
    for ran in
        each_way("undoing_steps", &[write("control", 0x80), interrupted, stops, command("unlock")])
    {
        assert_eq!(ran.bytes(), "[01 < 01] [01 00] [0A 5A]");
    }
}

#[test]
fn a_condition_keeps_the_code_by_which_it_holds() {
    for ran in each_way("blind_controls", &[write("gate", 0x0C), write("trim", 0x42)]) {
        assert_eq!(ran.bytes(), "[03 0C] [05 42]");
    }
}

#[test]
fn an_interruption_does_not_make_a_volatile_condition_the_wanted_value() {
    // The first transfer reads the control, the second sets the condition, and the third has the data.
    let read = device(Call::Read(Element::first("status")));
    let stops = Step::ChipSets(Element::first("control"), "run".to_owned(), 0);
    let steps =
        [matrix(Init), modify("control", "run", 1), failing(fill_table(), 2, false), stops, read];
    for ran in each_way("volatile_condition", &steps) {
        assert!(ran.bytes().starts_with("[00 < 03] [00 02] [05 < "), "{}", ran.bytes());
    }
}

#[test]
fn bursts_stay_on_under_a_matrix_that_has_yet_to_want_them() {
    let is_warm = Step::ChipSets(Element::first("control"), "bursts".to_owned(), 1);
    let read = device(Call::Read(Element::first("control")));
    for ran in each_way("volatile_condition", &[is_warm, read, fill_table()]) {
        assert_eq!(ran.held("table"), [7, 7]);
    }
}

#[test]
fn a_step_that_clears_the_shutdown_field_does_not_shut_the_matrix_down() {
    let lit = [Init, DOT, Flush].map(matrix);
    for call in [matrix(SetGlobalCurrent(9)), write("trim", 9)] {
        for ran in each_way("clearing_steps", &[&lit[..], &[call]].concat()) {
            assert_eq!((ran.held("control"), ran.lit()), (&[0x01][..], vec![(0, 0, 0x80)]));
        }
    }
}

#[test]
fn a_flush_makes_good_what_a_command_has_cleared() {
    let lit = [Init, DOT, Flush].map(matrix);
    for clearing in [command("wipe"), failing(command("dim"), 0, true)] {
        for ran in each_way("clearing_steps", &[&lit[..], &[clearing, matrix(Flush)]].concat()) {
            assert_eq!((ran.held("current"), ran.lit()), (&[5][..], vec![(0, 0, 0x80)]));
        }
    }
}

#[test]
fn a_condition_that_passes_through_standby_does_not_let_a_later_step_wake_the_chip() {
    let steps = [Init, DOT, Flush, Shutdown, MatrixCall::Restore].map(matrix);
    for ran in each_way("standby", &steps) {
        assert!(ran.last().seen.pictures.iter().all(|picture| picture.is_dark()));
    }
}

#[test]
fn a_flush_after_a_failed_swap_draws_into_the_frame_that_shows() {
    // The first three transfers show the frame, and the next ones send the levels again.
    for transfer in 0..5 {
        let swap = failing(matrix(MatrixCall::SwapFrames), transfer, false);
        for ran in each_way("sleepy_frames", &[matrix(Init), swap, matrix(DOT), matrix(Flush)]) {
            assert_eq!(ran.lit(), [(0, 0, 0x80)]);
        }
    }
}
