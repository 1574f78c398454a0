/// Implements `Debug`, and with the caller's feature `defmt::Format`, by a register's getters.
#[doc(hidden)]
#[macro_export]
macro_rules! debug_and_format {
    ($register:ident, $template:literal, $($field:ident),*) => {
        impl core::fmt::Debug for $register {
            fn fmt(&self, f: &mut core::fmt::Formatter<'_>) -> core::fmt::Result {
                f.debug_struct(stringify!($register))
                    $(.field(stringify!($field), &Self::$field(self)))*
                    .finish()
            }
        }

        #[cfg(feature = "defmt")]
        impl defmt::Format for $register {
            fn format(&self, f: defmt::Formatter<'_>) {
                defmt::write!(f, $template, $(Self::$field(self)),*);
            }
        }
    };
}
