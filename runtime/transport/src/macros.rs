//! The trait implementations that every generated register and enum has.
//!
//! The macros name this crate `transport`, as the generated files do, and not `$crate`. So they do
//! not depend on the runtime being a crate of its own.

/// Implements `Register`, `Default` and `From` for the value of a register.
///
/// The first arguments are its type, its access, its bytes on the wire, the type of its raw bits,
/// and the member that holds them with the value that `write` starts from. Then come, in order:
///
/// - `at`: the place of a single register; or `runs`: those of an array's elements;
/// - `read_address`, `byte_order` and `shadow`: the constants of `Register`;
/// - `flags` and `write_only`: the bits that act, for a type that has the member `actions`;
/// - `from`: the raw type, if every value of it is permitted.
#[doc(hidden)]
#[macro_export]
macro_rules! register {
    (
        $name:ident, $access:ident, $bytes:ty, $raw:ty, $member:ident = $initial:expr
        $(, at = $paging:ident $place:tt)?
        $(, runs = [$(($run_paging:ident $start:tt, count = $count:tt, stride = $stride:tt)),*])?
        $(, read_address = $read_address:literal)?
        $(, byte_order = $order:ident)?
        $(, shadow = $shadow:expr)?
        $(, flags = $flags:expr, write_only = $write_only:expr)?
        $(, from = $from:ty)?
    ) => {
        #[doc(hidden)]
        impl transport::Register for $name {
            type Chip = super::super::Chip;
            type Access = transport::access::$access;
            type Bytes = $bytes;
            type RawBits = $raw;

            $(const PLACE: transport::chip::Place = transport::chip::Place::$paging $place;)?
            $(const RUNS: &'static [transport::chip::Run] = &[$(transport::chip::Run {
                place: transport::chip::Place::$run_paging $start,
                count: $count,
                stride: $stride,
            }),*];)?
            $(const READ_ADDRESS: core::option::Option<u16> = Some($read_address);)?
            $(const BYTE_ORDER: transport::raw::ByteOrder = transport::raw::ByteOrder::$order;)?
            $(const SHADOW: core::option::Option<usize> = Some($shadow);)?
            $(
                const ACTION_MASKS: core::option::Option<transport::actions::ActionMasks<$bytes>> =
                    Some(transport::actions::ActionMasks {
                        flags: $flags,
                        write_only: $write_only,
                    });

                fn actions_of(
                    value: &mut Self,
                ) -> core::option::Option<&mut transport::actions::Actions<$bytes>> {
                    Some(&mut value.actions)
                }
            )?

            fn from_raw($member: $raw) -> Self {
                Self { $member $(, actions: transport::actions::Actions::withholding($flags))? }
            }

            fn to_raw(value: Self) -> $raw {
                value.$member
            }
        }

        impl core::default::Default for $name {
            fn default() -> Self {
                <Self as transport::Register>::from_raw($initial)
            }
        }

        impl core::convert::From<$name> for $raw {
            fn from(value: $name) -> Self {
                value.$member
            }
        }

        $(impl core::convert::From<$from> for $name {
            fn from($member: $from) -> Self {
                <Self as transport::Register>::from_raw($member)
            }
        })?
    };
}

/// Implements `Debug`, and with the caller's feature `defmt::Format`, by a register's getters.
///
/// defmt takes its template only as one literal, so the caller has to spell that out.
#[doc(hidden)]
#[macro_export]
macro_rules! debug_and_format {
    ($name:ident, $template:literal, $($field:ident),*) => {
        impl core::fmt::Debug for $name {
            fn fmt(&self, f: &mut core::fmt::Formatter<'_>) -> core::fmt::Result {
                f.debug_struct(stringify!($name))
                    $(.field(stringify!($field), &Self::$field(self)))*
                    .finish()
            }
        }

        #[cfg(feature = "defmt")]
        impl defmt::Format for $name {
            fn format(&self, f: defmt::Formatter<'_>) {
                defmt::write!(f, $template, $(Self::$field(self)),*);
            }
        }
    };
}

/// Gives an enum `from_code`, which getters call, from the arms of a `match` on the code.
///
/// If some codes have no name, `unnamed = Err` comes before the arms, and the result is a `Result`.
#[doc(hidden)]
#[macro_export]
macro_rules! from_code {
    ($name:ident, $code:ty, unnamed = Err, $($codes:pat => $variant:ident),*) => {
        impl $name {
            pub(crate) fn from_code(code: $code) -> core::result::Result<Self, $code> {
                match code {
                    $($codes => Ok(Self::$variant),)*
                    _ => Err(code),
                }
            }
        }
    };
    ($name:ident, $code:ty, $($codes:pat => $variant:ident),*) => {
        impl $name {
            pub(crate) fn from_code(code: $code) -> Self {
                match code {
                    $($codes => Self::$variant,)*
                }
            }
        }
    };
}
