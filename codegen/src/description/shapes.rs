//! Values that can be written in two shapes.

use std::fmt;
use std::marker::PhantomData;
use std::ops::Deref;

use schemars::JsonSchema;
use serde::de::Unexpected;
use serde::de::value::{MapAccessDeserializer, SeqAccessDeserializer};
use serde::de::{self, Deserialize, Deserializer, IntoDeserializer, MapAccess, SeqAccess, Visitor};

/// A table `T`, or a short form `S` of it. Serde's untagged enums would lose the spans.
#[derive(Debug, JsonSchema)]
#[schemars(untagged, inline)]
pub enum Either<S, T> {
    Short(S),
    Table(T),
}

/// Several `T`, or one without brackets.
#[derive(Debug, JsonSchema)]
#[schemars(untagged, inline)]
pub enum OneOrMany<T> {
    One(T),
    Many(Vec<T>),
}

impl<T> Deref for OneOrMany<T> {
    type Target = [T];

    fn deref(&self) -> &[T] {
        match self {
            Self::One(item) => std::slice::from_ref(item),
            Self::Many(items) => items,
        }
    }
}

/// A single `S`, or a list of `T` in its place.
#[derive(Debug, JsonSchema)]
#[schemars(untagged, inline)]
pub enum OrList<S, T> {
    Single(S),
    List(Vec<T>),
}

/// A type whose variant follows from whether the TOML is a table, an array or neither.
trait ByShape<'de>: Sized {
    const EXPECTED: &'static str = "a whole number, a string, an array or a table";

    fn from_table<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error>;
    fn from_array<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error>;
    fn from_scalar<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error>;
}

impl<'de, S: Deserialize<'de>, T: Deserialize<'de>> ByShape<'de> for Either<S, T> {
    fn from_table<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        T::deserialize(deserializer).map(Self::Table)
    }

    fn from_array<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        Self::from_scalar(deserializer)
    }

    fn from_scalar<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        S::deserialize(deserializer).map(Self::Short)
    }
}

impl<'de, T: Deserialize<'de>> ByShape<'de> for OneOrMany<T> {
    fn from_table<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        Self::from_scalar(deserializer)
    }

    fn from_array<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        Vec::deserialize(deserializer).map(Self::Many)
    }

    fn from_scalar<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        T::deserialize(deserializer).map(Self::One)
    }
}

impl<'de, S: Deserialize<'de>, T: Deserialize<'de>> Deserialize<'de> for Either<S, T> {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        deserializer.deserialize_any(ShapeVisitor(PhantomData))
    }
}

impl<'de, T: Deserialize<'de>> Deserialize<'de> for OneOrMany<T> {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        deserializer.deserialize_any(ShapeVisitor(PhantomData))
    }
}

impl<'de, S: Deserialize<'de>, T: Deserialize<'de>> ByShape<'de> for OrList<S, T> {
    const EXPECTED: &'static str = "a whole number, a string or an array";

    fn from_table<D: Deserializer<'de>>(_: D) -> Result<Self, D::Error> {
        Err(de::Error::invalid_type(Unexpected::Map, &"a single value or an array"))
    }

    fn from_array<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        Vec::deserialize(deserializer).map(Self::List)
    }

    fn from_scalar<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        S::deserialize(deserializer).map(Self::Single)
    }
}

impl<'de, S: Deserialize<'de>, T: Deserialize<'de>> Deserialize<'de> for OrList<S, T> {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        deserializer.deserialize_any(ShapeVisitor(PhantomData))
    }
}

struct ShapeVisitor<T>(PhantomData<T>);

impl<'de, T: ByShape<'de>> Visitor<'de> for ShapeVisitor<T> {
    type Value = T;

    fn expecting(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(T::EXPECTED)
    }

    fn visit_map<A: MapAccess<'de>>(self, table: A) -> Result<T, A::Error> {
        T::from_table(MapAccessDeserializer::new(table))
    }

    fn visit_seq<A: SeqAccess<'de>>(self, array: A) -> Result<T, A::Error> {
        T::from_array(SeqAccessDeserializer::new(array))
    }

    fn visit_bool<E: de::Error>(self, value: bool) -> Result<T, E> {
        T::from_scalar(value.into_deserializer())
    }

    fn visit_i64<E: de::Error>(self, value: i64) -> Result<T, E> {
        T::from_scalar(value.into_deserializer())
    }

    fn visit_u64<E: de::Error>(self, value: u64) -> Result<T, E> {
        T::from_scalar(value.into_deserializer())
    }

    fn visit_i128<E: de::Error>(self, value: i128) -> Result<T, E> {
        T::from_scalar(value.into_deserializer())
    }

    fn visit_u128<E: de::Error>(self, value: u128) -> Result<T, E> {
        T::from_scalar(value.into_deserializer())
    }

    fn visit_str<E: de::Error>(self, value: &str) -> Result<T, E> {
        T::from_scalar(value.into_deserializer())
    }
}
