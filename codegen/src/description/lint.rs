//! The names of the warnings, which `allow` takes. Descriptions depend on them, so none may change.

use schemars::JsonSchema;
use serde::Deserialize;

/// A kind of warning.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Deserialize, JsonSchema)]
#[serde(rename_all = "snake_case")]
pub enum Lint {
    /// Two Rust types differ only in case.
    CaseCollision,
    /// A generated method has the name of a standard trait's method.
    TraitMethodName,
    /// No field or strap uses an enum.
    UnusedEnum,
    /// Nothing is on a page.
    UnusedPage,
    /// The I2C specification reserves the address.
    ReservedAddress,
    /// The I2C address seems to include the read/write bit.
    EightBitAddress,
    /// The page at power-on is not declared.
    UnknownResetPage,
    /// A buffer at an address is sent without the bus's burst flag.
    BufferWithoutBurstFlag,
    /// The zeros that follow an interrupted read can read the next address, which acts on that.
    RecoveryReadsNext,
    /// A rule is for a bus that the chip lacks.
    RuleForAbsentBus,
    /// No value obeys a rule.
    RuleForbidsEverything,
    /// A power-on value gives a field a code with no name.
    UnnamedResetCode,
    /// A number is decimal, and most of its kind are hexadecimal.
    DecimalAmongHex,
    /// Codes are decimal and look binary.
    BinaryAsDecimal,
    /// The unit of a `step` is probably read as another than is meant.
    MisreadUnit,
    /// A command resets the chip and gives no `wait_us`.
    ResetWithoutWait,
    /// A command has `needs_running`, and no `shutdown` is declared.
    NeedsRunningWithoutShutdown,
    /// Dots are on a repeated page, of which a matrix uses only the first.
    DotsOnRepeatedPage,
    /// The levels have `dots`, and another dot map has none.
    MissingDots,
    /// `init` sets every dot's scaling to 0.
    ZeroScaling,
    /// A field beside the dots is written as 0, which is not its power-on value.
    ZeroedField,
    /// An array seems to enable dots, and `init` never writes it.
    UnwrittenEnables,
    /// A matrix sends a write-only register whose value nothing states.
    ReplayedRegister,
    /// A matrix sends a write-only register that seems to be an action.
    ReplayedAction,
    /// A command seems to be the latch, and the matrix has none.
    MissingLatch,
    /// A field seems to shut the chip down, and the matrix never sets it.
    MissingShutdown,
    /// A step of `load` overwrites what an earlier step sent.
    UndoneLoad,
    /// A step around a write gives back its old value to a field that an earlier step wrote.
    UndoneStep,
    /// A write needs the chip to run, and so lights a matrix that is shut down.
    WakingWrite,
}

impl Lint {
    /// The name as it is written in `allow`.
    pub fn name(self) -> String {
        heck::AsSnakeCase(format!("{self:?}")).to_string()
    }
}
