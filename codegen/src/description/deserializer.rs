//! Hands parsed TOML to serde.
//!
//! The `toml` crate has a deserializer too, but its errors are only text. This one's are a
//! [`ShapeError`], from which a hint can be chosen and the faulty key removed.

use serde::de::{DeserializeSeed, Deserializer, IntoDeserializer, MapAccess, SeqAccess, Visitor};
use serde_spanned::de::{SpannedDeserializer, is_spanned};
use toml::Spanned;
use toml::de::{DeInteger, DeString, DeValue};

use super::shape_error::{Cause, Segment, ShapeError};
use crate::source::Span;

const TABLE: &str = "a table, as in `{ key = value }`,";
const TEXT: &str = "a name or a text in quotes";

#[derive(Clone, Copy)]
pub struct ValueDeserializer<'a>(pub &'a Spanned<DeValue<'a>>);

impl ValueDeserializer<'_> {
    /// Blames this value for `error`, unless something inside it has been blamed already.
    /// `wanted` replaces serde's words for what belongs here.
    fn blame(self, mut error: ShapeError, wanted: Option<&str>) -> ShapeError {
        if error.span.is_some() {
            return error;
        }
        error.span = Some(Span::new(self.0.span()));
        if let Cause::WrongKind { found, expected } = &mut error.cause {
            *found = kind_of(self.0.get_ref());
            if let Some(wanted) = wanted {
                wanted.clone_into(expected);
            }
        }
        error
    }

    fn visit<'de, V: Visitor<'de>>(
        self,
        visitor: V,
        wanted: Option<&str>,
    ) -> Result<V::Value, ShapeError> {
        let result = match self.0.get_ref() {
            DeValue::String(text) => visitor.visit_str(text),
            DeValue::Boolean(flag) => visitor.visit_bool(*flag),
            DeValue::Integer(integer) => visit_integer(integer, visitor),
            DeValue::Array(items) => visitor.visit_seq(Elements { items, next: 0 }),
            DeValue::Table(table) => visitor.visit_map(Entries { rest: table.iter(), entry: None }),
            DeValue::Float(_) | DeValue::Datetime(_) => {
                Err(ShapeError::wrong_kind(&visitor as &dyn serde::de::Expected))
            }
        };
        result.map_err(|error| self.blame(error, wanted))
    }
}

fn kind_of(value: &DeValue<'_>) -> &'static str {
    match value {
        DeValue::String(_) => "a string",
        DeValue::Integer(_) => "this number",
        DeValue::Float(_) => "a floating-point number",
        DeValue::Boolean(_) => "a boolean",
        DeValue::Datetime(_) => "a date or time",
        DeValue::Array(_) => "an array",
        DeValue::Table(_) => "a table",
    }
}

fn visit_integer<'de, V: Visitor<'de>>(
    integer: &DeInteger<'_>,
    visitor: V,
) -> Result<V::Value, ShapeError> {
    let digits = integer.as_str();
    let radix = integer.radix();
    if let Ok(value) = i64::from_str_radix(digits, radix) {
        visitor.visit_i64(value)
    } else if let Ok(value) = u64::from_str_radix(digits, radix) {
        visitor.visit_u64(value)
    } else if let Ok(value) = i128::from_str_radix(digits, radix) {
        visitor.visit_i128(value)
    } else if let Ok(value) = u128::from_str_radix(digits, radix) {
        visitor.visit_u128(value)
    } else {
        Err(ShapeError::wrong_kind("a number of over 128 bits in quotes, as in \"0x1234\","))
    }
}

/// The word that a value spells. Serde's usual form `{ word = {} }` is one too.
fn word_of<'a>(value: &'a DeValue<'a>) -> Option<&'a str> {
    match value {
        DeValue::String(word) => Some(word),
        DeValue::Table(table) if table.len() == 1 => {
            let (word, content) = table.iter().next()?;
            match content.get_ref() {
                DeValue::Table(content) if content.is_empty() => Some(word.get_ref()),
                DeValue::Array(content) if content.is_empty() => Some(word.get_ref()),
                _ => None,
            }
        }
        _ => None,
    }
}

impl<'de> Deserializer<'de> for ValueDeserializer<'_> {
    type Error = ShapeError;

    fn deserialize_any<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, ShapeError> {
        self.visit(visitor, None)
    }

    fn deserialize_bool<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, ShapeError> {
        self.visit(visitor, Some("true or false"))
    }

    fn deserialize_i16<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, ShapeError> {
        self.visit(visitor, Some("a whole number from -32768 to 32767"))
    }

    fn deserialize_string<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, ShapeError> {
        self.visit(visitor, Some(TEXT))
    }

    fn deserialize_seq<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, ShapeError> {
        self.visit(visitor, Some("an array, as in `[a, b]`,"))
    }

    fn deserialize_map<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, ShapeError> {
        self.visit(visitor, Some(TABLE))
    }

    /// TOML has no null: a key that is absent never gets here.
    fn deserialize_option<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, ShapeError> {
        visitor.visit_some(self)
    }

    fn deserialize_struct<V: Visitor<'de>>(
        self,
        name: &'static str,
        _: &'static [&'static str],
        visitor: V,
    ) -> Result<V::Value, ShapeError> {
        if is_spanned(name) {
            return visitor.visit_map(SpannedDeserializer::new(self, self.0.span()));
        }
        self.visit(visitor, Some(TABLE))
    }

    fn deserialize_enum<V: Visitor<'de>>(
        self,
        _: &'static str,
        _: &'static [&'static str],
        visitor: V,
    ) -> Result<V::Value, ShapeError> {
        let result = match word_of(self.0.get_ref()) {
            Some(word) => visitor.visit_enum(word.into_deserializer()),
            None => Err(ShapeError::wrong_kind(TEXT)),
        };
        result.map_err(|error| self.blame(error, None))
    }

    serde::forward_to_deserialize_any! {
        u8 u16 u32 u64 u128 i8 i32 i64 i128 f32 f64 char str bytes byte_buf unit unit_struct
        newtype_struct tuple tuple_struct identifier ignored_any
    }
}

impl IntoDeserializer<'_, ShapeError> for ValueDeserializer<'_> {
    type Deserializer = Self;

    fn into_deserializer(self) -> Self {
        self
    }
}

struct Elements<'a> {
    items: &'a [Spanned<DeValue<'a>>],
    next: usize,
}

impl<'de> SeqAccess<'de> for Elements<'_> {
    type Error = ShapeError;

    fn next_element_seed<T: DeserializeSeed<'de>>(
        &mut self,
        seed: T,
    ) -> Result<Option<T::Value>, ShapeError> {
        let index = self.next;
        let Some(item) = self.items.get(index) else {
            return Ok(None);
        };
        self.next += 1;
        let element = seed.deserialize(ValueDeserializer(item));
        element.map(Some).map_err(|error| error.within(Segment::Index(index)))
    }
}

type Entry<'a> = (&'a Spanned<DeString<'a>>, &'a Spanned<DeValue<'a>>);

struct Entries<'a, I> {
    rest: I,
    /// The entry whose key was handed out last.
    entry: Option<Entry<'a>>,
}

impl<'de, 'a, I: Iterator<Item = Entry<'a>>> MapAccess<'de> for Entries<'a, I> {
    type Error = ShapeError;

    fn next_key_seed<K: DeserializeSeed<'de>>(
        &mut self,
        seed: K,
    ) -> Result<Option<K::Value>, ShapeError> {
        self.entry = self.rest.next();
        let Some((key, _)) = self.entry else {
            return Ok(None);
        };
        let name: &str = key.get_ref();
        let as_value = Spanned::new(key.span(), DeValue::String(name.into()));
        let result = seed.deserialize(ValueDeserializer(&as_value));
        result.map(Some).map_err(|error| error.within(Segment::Key(name.to_owned())))
    }

    fn next_value_seed<V: DeserializeSeed<'de>>(
        &mut self,
        seed: V,
    ) -> Result<V::Value, ShapeError> {
        let (key, value) = self.entry.expect("serde asks for a key before its value");
        let result = seed.deserialize(ValueDeserializer(value));
        result.map_err(|error| error.within(Segment::Key(key.get_ref().to_string())))
    }

    fn size_hint(&self) -> Option<usize> {
        self.rest.size_hint().1
    }
}
