//! The bytes of an access, from the wire stage, as the page shows them.

use serde::Serialize;

use crate::emit::facts;
use crate::model::{Bus, Command, Register};
use crate::plan::Plan;
use crate::wire::{Direction, Elements, Purpose, Traffic, Wire};

/// The transfers of an access. `??` stands for each byte of a register's value, in wire order.
#[derive(Serialize)]
pub struct Transfers {
    /// Those that select the page, which are sent only when it changes.
    selection: String,
    access: String,
}

impl Transfers {
    fn of(traffic: &Traffic) -> Self {
        Self {
            selection: traffic.only(Purpose::PageSelection).to_string(),
            access: traffic.only(Purpose::Access).to_string(),
        }
    }
}

/// One direction on one bus.
#[derive(Clone, Copy)]
pub struct Route<'a> {
    bus: &'a Bus,
    direction: Direction,
}

impl<'a> Route<'a> {
    /// Each way in which a register can be reached.
    pub fn all(plan: &Plan<'a>, register: &Register) -> Vec<Self> {
        let mut routes = Vec::new();
        for bus in &plan.chip.buses {
            if register.access.writable() {
                routes.push(Self { bus, direction: Direction::Write });
            }
            if register.access.readable() {
                routes.push(Self { bus, direction: Direction::Read });
            }
        }
        routes
    }

    /// Such as `i2c write`. The decoder finds a row of the page by it.
    pub fn key(self) -> String {
        format!("{} {}", self.bus.kind.key(), self.direction.verb())
    }

    pub fn transfers(self, plan: &Plan<'_>, element: &Elements<'_>) -> Transfers {
        let mut wire = Wire::new(plan, self.bus);
        Transfers::of(&wire.access(self.direction, element, &element.unknown()).take())
    }

    fn row(self, transfers: Transfers) -> Row {
        let label = format!("{} {}", self.bus.kind.label(), self.direction.verb());
        Row { key: self.key(), label, transfers }
    }
}

/// A line of an item's list of transfers.
#[derive(Serialize)]
pub struct Row {
    key: String,
    label: String,
    transfers: Transfers,
}

/// A write and a read of the first element on each bus.
pub fn register_rows(plan: &Plan<'_>, register: &Register) -> Vec<Row> {
    let first = Elements::one(register, 0);
    let routes = Route::all(plan, register).into_iter();
    routes.map(|route| route.row(route.transfers(plan, &first))).collect()
}

pub fn command_rows(plan: &Plan<'_>, command: &Command) -> Vec<Row> {
    let mut rows = Vec::new();
    for bus in &plan.chip.buses {
        let transfers = Transfers::of(&facts::command_traffic(plan, bus, command));
        rows.push(Route { bus, direction: Direction::Write }.row(transfers));
    }
    rows
}
