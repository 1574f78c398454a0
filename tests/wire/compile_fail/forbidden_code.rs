// SYNC 11 makes the 3749 a clock master, and is forbidden on the 3761.
use is32fl3761::values::SyncMode;

fn main() {
    let _ = SyncMode::ClockOut;
}
