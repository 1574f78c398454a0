use is31fl3749::registers::Faults;

fn main() {
    Faults::default().set_iset_short(true);
}
