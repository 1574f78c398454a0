//! The trait implementations that every register and enum has.

#![allow(unused_macros, reason = "a chip need not have registers or named values")]

/// Implements `Register`, `Default` and `From` for the value of a register.
///
/// The first arguments are its type, its access, its bytes on the wire, the type of its raw bits,
/// and the member that holds them with the value that `write` starts from. Then come, in order:
///
/// - `at`: the place of a single register; or `runs`: those of an array's elements;
/// - `read_address` and `shadow`: the constants of `Register`;
/// - `byte_order`: `Big` unless given;
/// - `has_flags`: the constant of `Register`, for a type that implements `actions::Special`;
/// - `actions`: the member that holds its `Actions`, if it has one;
/// - `initial_at`: a function from an element's place to the raw bits that `write` starts from;
/// - `from`: the raw type, if every value of it is permitted.
macro_rules! register {
    (
        $name:ident, $access:ident, $bytes:ty, $raw:ty, $member:ident = $initial:expr
        $(, at = $paging:ident $place:tt)?
        $(, runs = [$((
            $run_paging:ident $start:tt, count = $count:tt, stride = $stride:tt, holes = $holes:tt
        )),*])?
        $(, read_address = $read_address:literal)?
        $(, shadow = $shadow:expr)?
        $(, byte_order = $order:ident)?
        $(, has_flags = $has_flags:literal)?
        $(, actions = $actions:ident)?
        $(, initial_at = $initial_at:ident)?
        $(, from = $from:ty)?
    ) => {
        // The block keeps these imports and `from_raw` apart from the names in the caller's file.
        const _: () = {
            use super::super::{raw_bits, transport};

            #[inline]
            fn from_raw($member: $raw) -> $name {
                $name {
                    $member,
                    $($actions: actions::Actions::new(<$name as actions::Special>::MASKS),)?
                }
            }

            #[doc(hidden)]
            impl transport::Register for $name {
                type Chip = super::super::Chip;
                type Access = transport::access::$access;
                type Bytes = $bytes;

                $(const PLACE: transport::chip::Place = transport::chip::Place::$paging $place;)?
                $(const RUNS: &'static [transport::chip::Run] = &[$(transport::chip::Run {
                    place: transport::chip::Place::$run_paging $start,
                    count: $count,
                    stride: $stride,
                    holes: $holes,
                }),*];)?
                $(const READ_ADDRESS: core::option::Option<u16> = Some($read_address);)?
                $(const SHADOW: core::option::Option<usize> = Some($shadow);)?

                #[inline(always)]
                fn decode(bytes: $bytes) -> Self {
                    from_raw(raw_bits::Raw::from_wire(bytes, byte_order!($($order)?)))
                }

                #[inline(always)]
                fn encode(value: Self) -> $bytes {
                    raw_bits::Raw::to_wire(value.$member, byte_order!($($order)?))
                }

                $(fn initial_at(place: transport::chip::Place) -> Self {
                    from_raw($initial_at(place))
                })?

                $(special_bits!($has_flags);)?
            }

            impl core::default::Default for $name {
                fn default() -> Self {
                    from_raw($initial)
                }
            }

            impl core::convert::From<$name> for $raw {
                fn from(value: $name) -> Self {
                    value.$member
                }
            }

            $(impl core::convert::From<$from> for $name {
                fn from($member: $from) -> Self {
                    from_raw($member)
                }
            })?
        };
    };
}

macro_rules! byte_order {
    () => {
        raw_bits::ByteOrder::Big
    };
    ($order:ident) => {
        raw_bits::ByteOrder::$order
    };
}

/// The items of `Register` that differ for a type that implements `actions::Special`.
macro_rules! special_bits {
    ($has_flags:literal) => {
        const HAS_FLAGS: bool = $has_flags;

        fn from_bytes(bytes: Self::Bytes) -> Self {
            actions::from_bytes(bytes)
        }

        fn to_bytes(self) -> Self::Bytes {
            actions::to_bytes(self)
        }

        fn at_rest(value: Self) -> Self::Bytes {
            actions::at_rest(value)
        }

        fn with_flags_of(kept: Self, read: Self) -> Self {
            actions::with_flags_of(kept, read)
        }

        fn mark_changed(value: &mut Self) {
            actions::mark_changed(value);
        }

        fn is_changed(value: Self) -> bool {
            actions::is_changed(value)
        }
    };
}

/// Implements `Debug`, and with the feature `defmt::Format`, by a register's getters.
///
/// defmt takes its template only as one literal, so the caller has to spell that out.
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
