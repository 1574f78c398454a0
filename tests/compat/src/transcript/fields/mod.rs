//! Every getter, setter and enum variant of the release, by name.

use std::fmt::{self, Debug};

pub trait Variants: Sized {
    fn all() -> Vec<Self>;
}

pub trait Fields: Copy + Default {
    /// For each field and each of its values, the register with that value set.
    fn samples() -> Vec<Sample<Self>>;

    /// What every getter returns.
    fn getters(&self) -> String;
}

pub struct Sample<R> {
    /// The setter with its argument, and what the getter returned afterwards.
    pub call: String,
    pub value: R,
    /// Whether it is the first value of its field.
    pub is_first: bool,
}

/// Prints registers through their getters.
pub struct Getters<'a, R>(pub &'a [R]);

impl<R: Fields> Debug for Getters<'_, R> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let registers: Vec<String> = self.0.iter().map(R::getters).collect();
        f.write_str(&registers.join("; "))
    }
}

macro_rules! variants {
    ($name:ident: $($variant:ident),*) => {
        impl Variants for $name {
            fn all() -> Vec<Self> {
                vec![$(Self::$variant),*]
            }
        }
    };
}

/// Each row is `getter;` or `getter, setter: values;`.
macro_rules! fields {
    ($register:ty { $($getter:ident $(, $setter:ident: $values:expr)?;)* }) => {
        impl Fields for $register {
            #[allow(unused_mut, reason = "a read-only register has no samples")]
            fn samples() -> Vec<Sample<Self>> {
                let mut samples = Vec::new();
                $($(
                    // One value after the other, so that a setter must clear the bits of the last.
                    let mut value = Self::default();
                    for (index, field) in $values.into_iter().enumerate() {
                        value.$setter(field);
                        let setter = stringify!($setter);
                        let call = format!("{setter}({field:?}) = {:?}", value.$getter());
                        samples.push(Sample { call, value, is_first: index == 0 });
                    }
                )?)*
                samples
            }

            fn getters(&self) -> String {
                let getters = [$(format!("{}={:?}", stringify!($getter), self.$getter())),*];
                getters.join(" ").replace("true", "1").replace("false", "0")
            }
        }
    };
}

mod is31fl3728;
mod is31fl3746a;
mod is31fl3746b;
mod is31fl3749;
mod is32fl3761;
