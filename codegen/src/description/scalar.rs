//! A value whose type only the checks can tell.

use std::borrow::Cow;
use std::fmt;

use schemars::{JsonSchema, Schema, SchemaGenerator, json_schema};
use serde::de::{Deserialize, Deserializer, Visitor};

use super::located::{At, ByField};
use super::shapes::{OneOrMany, OrList};

pub type Number = At<Scalar>;

/// One number, or a list of them.
pub type Numbers = At<OrList<Scalar, Number>>;

/// One value of a field, or a list of them.
pub type Choice = At<OneOrMany<Scalar>>;

/// `register.field = value` or `[values]`.
pub type Conditions = At<ByField<Choice>>;

/// A key that is false unless given.
pub type Switch = Option<At<bool>>;

impl Numbers {
    /// Each number, whether or not it is in a list.
    pub fn items(&self) -> Vec<Number> {
        match &self.value {
            OrList::Single(value) => vec![At { value: value.clone(), span: self.span }],
            OrList::List(numbers) => numbers.clone(),
        }
    }
}

/// A number, a bit range or a name. The checks read it, because only they know what it must fit.
#[derive(Clone, Debug)]
pub enum Scalar {
    Bool(bool),
    Integer(i128),
    Text(String),
}

impl fmt::Display for Scalar {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Bool(value) => value.fmt(formatter),
            Self::Integer(value) => value.fmt(formatter),
            Self::Text(value) => value.fmt(formatter),
        }
    }
}

impl JsonSchema for Scalar {
    fn inline_schema() -> bool {
        true
    }

    fn schema_name() -> Cow<'static, str> {
        "Scalar".into()
    }

    fn json_schema(_: &mut SchemaGenerator) -> Schema {
        json_schema!({ "type": ["integer", "string", "boolean"] })
    }
}

impl<'de> Deserialize<'de> for Scalar {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        struct ScalarVisitor;

        impl Visitor<'_> for ScalarVisitor {
            type Value = Scalar;

            fn expecting(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
                formatter.write_str("a whole number or a string")
            }

            fn visit_bool<E>(self, value: bool) -> Result<Scalar, E> {
                Ok(Scalar::Bool(value))
            }

            fn visit_i64<E>(self, value: i64) -> Result<Scalar, E> {
                Ok(Scalar::Integer(value.into()))
            }

            fn visit_u64<E>(self, value: u64) -> Result<Scalar, E> {
                Ok(Scalar::Integer(value.into()))
            }

            fn visit_i128<E>(self, value: i128) -> Result<Scalar, E> {
                Ok(Scalar::Integer(value))
            }

            fn visit_u128<E>(self, value: u128) -> Result<Scalar, E> {
                Ok(Scalar::Text(format!("{value:#x}")))
            }

            fn visit_str<E>(self, value: &str) -> Result<Scalar, E> {
                Ok(Scalar::Text(value.to_owned()))
            }
        }

        deserializer.deserialize_any(ScalarVisitor)
    }
}
