//! A register's table from a datasheet, and the checks that run each of its rows on a bus.

use std::fmt::Debug;

use test_support::Recorder;

use crate::expect::{Expect, bytes, hex};

/// How a bus frames one page: `@` stands for the address or command, and `#` for the data.
#[derive(Clone, Copy)]
pub struct Frames {
    /// What a new device sends first.
    select: &'static str,
    write: &'static str,
    read: &'static str,
}

impl Frames {
    pub const fn i2c(select: &'static str) -> Self {
        Self { select, write: "[@ #]", read: "[@ read #]" }
    }

    /// A bus that has no page to select.
    pub const fn direct(write: &'static str, read: &'static str) -> Self {
        Self { select: "", write, read }
    }

    /// The traffic of a new device that writes `data`.
    pub fn write(self, address: &str, data: &str) -> String {
        self.select.to_owned() + &fill(self.write, address, data)
    }

    /// The traffic of a new device that reads `data`.
    pub fn read(self, address: &str, data: &str) -> String {
        self.select.to_owned() + &fill(self.read, address, data)
    }

    /// The same page when it is already selected.
    pub fn selected(self) -> Self {
        Self { select: "", ..self }
    }
}

fn fill(template: &str, address: &str, data: &str) -> String {
    template.replace('@', address).replace('#', data)
}

pub type Change<'a, R> = &'a dyn Fn(&mut R);

/// Values, each with all the bytes of a register that holds it and is otherwise at power-on.
type Rows<'a, V> = &'a [(V, &'static str)];

pub struct Table<R> {
    address: &'static str,
    read_address: &'static str,
    power_on: &'static str,
    /// What `modify` finds in the chip: as many ones as the chip's rules allow.
    crowded: String,
    first: fn(&mut R),
    rows: Vec<Row<R>>,
}

struct Row<R> {
    data: &'static str,
    assert_value: Box<dyn Fn(&R)>,
    setter: Option<Setter<R>>,
}

struct Setter<R> {
    mask: u64,
    first: fn(&mut R),
    set: Box<dyn Fn(&mut R)>,
}

impl<R: 'static> Table<R> {
    pub fn new(address: &'static str, power_on: &'static str) -> Self {
        let crowded = hex(bytes(power_on).iter().map(|_| 0xFF));
        Self { address, read_address: address, power_on, crowded, first: |_| {}, rows: Vec::new() }
    }

    pub fn read_at(self, read_address: &'static str) -> Self {
        Self { read_address, ..self }
    }

    pub fn crowded(self, crowded: &str) -> Self {
        Self { crowded: crowded.to_owned(), ..self }
    }

    /// The fields that follow are written together with this change, without which a rule forbids
    /// them.
    pub fn together_with(self, first: fn(&mut R)) -> Self {
        Self { first, ..self }
    }

    /// A field in which every code has a meaning. `bits` are its highest and lowest bit.
    pub fn field<V: Copy + Debug + PartialEq + 'static>(
        self,
        bits: [u32; 2],
        get: fn(&R) -> V,
        set: fn(&mut R, V),
        rows: Rows<V>,
    ) -> Self {
        self.add(bits, move |register| Ok(get(register)), set, rows)
    }

    /// A field that has forbidden or undefined codes.
    pub fn sparse<V: Copy + Debug + PartialEq + 'static>(
        self,
        bits: [u32; 2],
        get: fn(&R) -> Result<V, u8>,
        set: fn(&mut R, V),
        rows: Rows<V>,
    ) -> Self {
        self.add(bits, get, set, rows)
    }

    /// Codes that are read but never chosen: second codes for a value, and forbidden ones.
    pub fn also_reads<V: Copy + Debug + PartialEq + 'static>(
        mut self,
        get: fn(&R) -> V,
        rows: Rows<V>,
    ) -> Self {
        for &(value, data) in rows {
            let assert_value = Box::new(move |r: &R| assert_eq!(get(r), value, "in {data}"));
            self.rows.push(Row { data, assert_value, setter: None });
        }
        self
    }

    fn add<V: Copy + Debug + PartialEq + 'static>(
        mut self,
        [high, low]: [u32; 2],
        get: impl Fn(&R) -> Result<V, u8> + Copy + 'static,
        set: fn(&mut R, V),
        rows: Rows<V>,
    ) -> Self {
        let mask = (2 << high) - (1 << low);
        for &(value, data) in rows {
            let assert_value = Box::new(move |r: &R| assert_eq!(get(r), Ok(value), "in {data}"));
            let setter = Setter { mask, first: self.first, set: Box::new(move |r| set(r, value)) };
            self.rows.push(Row { data, assert_value, setter: Some(setter) });
        }
        self
    }

    pub fn check_writes(&self, frames: Frames, write: &dyn Fn(&Recorder, Change<R>)) {
        let bus = Recorder::default();
        bus.carries(&frames.write(self.address, self.power_on), || write(&bus, &|_| {}));
        for row in &self.rows {
            let Some(setter) = &row.setter else { continue };
            let change = |register: &mut R| {
                (setter.first)(register);
                (setter.set)(register);
                (row.assert_value)(register);
            };
            bus.carries(&frames.write(self.address, row.data), || write(&bus, &change));
        }
    }

    pub fn check_reads(&self, frames: Frames, read: &dyn Fn(&Recorder) -> Vec<R>) {
        let bus = Recorder::default();
        for row in &self.rows {
            let chips = bus.carries(&frames.read(self.read_address, row.data), || read(&bus));
            for value in &chips {
                (row.assert_value)(value);
            }
        }
    }

    /// A setter changes the bits of its field and no others. Without one, every bit is kept.
    pub fn check_modifies(&self, frames: Frames, modify: &dyn Fn(&Recorder, Change<R>)) {
        let bus = Recorder::default();
        for row in &self.rows {
            let (before, after, change): (&str, String, Change<R>) = match &row.setter {
                Some(Setter { mask, set, .. }) => {
                    (&self.crowded, blend(&self.crowded, row.data, *mask), set)
                }
                None => (row.data, row.data.to_owned(), &|_| {}),
            };
            let read = frames.read(self.read_address, before);
            let write = frames.selected().write(self.address, &after);
            bus.carries(&format!("{read} {write}"), || modify(&bus, change));
        }
    }
}

/// `old`, with the bits of `mask` taken from `new`.
fn blend(old: &str, new: &str, mask: u64) -> String {
    let old = bytes(old);
    let new = bytes(new);
    let mask = &mask.to_be_bytes()[8 - old.len()..];
    hex((0..old.len()).map(|index| old[index] & !mask[index] | new[index] & mask[index]))
}

/// Runs the tables of the named registers. `$device` makes a new device for each row.
macro_rules! check_tables {
    (write_only $tables:path, $device:expr, $frames:expr, $($register:ident),+) => {{
        use $tables as tables;
        $(tables::$register().check_writes($frames, &|bus, change| {
            $crate::expect::Call::finish($device(bus).$register().write(change)).unwrap()
        });)+
    }};
    ($read:ident $tables:path, $device:expr, $frames:expr, $($register:ident),+) => {{
        check_tables!(write_only $tables, $device, $frames, $($register),+);
        use $tables as tables;
        $(tables::$register().check_reads($frames, &|bus| {
            let value = $crate::expect::Call::finish($device(bus).$register().$read()).unwrap();
            check_tables!(@chips $read value)
        });
        tables::$register().check_modifies($frames, &|bus, change| {
            $crate::expect::Call::finish($device(bus).$register().modify(change)).unwrap()
        });)+
    }};
    (@chips read $value:ident) => { vec![$value] };
    (@chips read_each $values:ident) => { $values.to_vec() };
}

pub(crate) use check_tables;
