//! One JSON object. A value is parsed only when it is asked for, so an unknown field costs
//! no memory and a long numeric id keeps every digit.

use super::conventions::{is_absent, truth};
use super::limits;
use super::source::{folded_name, shown, trimmed};
use anteroom_engine::wording::count;
use serde::de::{self, Deserialize, DeserializeOwned, Deserializer, MapAccess, SeqAccess, Visitor};
use serde_json::error::Category;
use serde_json::value::RawValue;
use std::borrow::Cow;
use std::fmt;

/// An object's fields, or a list's items under empty names. Each value is JSON text.
pub struct Fields<'a>(Vec<(Cow<'a, str>, &'a str)>);

#[derive(serde::Deserialize)]
struct Text<'a>(#[serde(borrow)] Cow<'a, str>);

struct Collect;

impl<'a> Visitor<'a> for Collect {
    type Value = Fields<'a>;

    fn expecting(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str("a record in braces")
    }

    fn visit_map<A: MapAccess<'a>>(self, mut map: A) -> Result<Fields<'a>, A::Error> {
        gather(|| map.next_entry())
    }

    fn visit_seq<A: SeqAccess<'a>>(self, mut list: A) -> Result<Fields<'a>, A::Error> {
        gather(|| Ok(list.next_element()?.map(|item| (Text("".into()), item))))
    }
}

fn gather<'a, E: de::Error>(
    mut next: impl FnMut() -> Result<Option<(Text<'a>, &'a RawValue)>, E>,
) -> Result<Fields<'a>, E> {
    let mut fields = Vec::with_capacity(12);
    while let Some((Text(name), value)) = next()? {
        if fields.len() == limits::ITEMS {
            return Err(E::custom(format!("more items than the limit of {}", limits::ITEMS)));
        }
        fields.push((name, value.get()));
    }
    Ok(Fields(fields))
}

impl<'a> Deserialize<'a> for Fields<'a> {
    fn deserialize<D: Deserializer<'a>>(json: D) -> Result<Self, D::Error> {
        json.deserialize_any(Collect)
    }
}

/// serde_json counts lines within the one line it was given, which would mislead.
fn without_position(error: &serde_json::Error) -> String {
    let message = error.to_string();
    message.rsplit_once(" at line ").map_or(&*message, |(cause, _)| cause).to_owned()
}

impl<'a> Fields<'a> {
    pub fn parse(json: &'a str) -> Result<Self, String> {
        let mut fields = Self::parse_as_written(json)?;
        for (name, _) in &mut fields.0 {
            if !name.bytes().all(|byte| byte.is_ascii_lowercase() || byte == b'_') {
                *name = Cow::Owned(folded_name(name));
            }
        }
        Ok(fields)
    }

    /// With each name spelled as in the file.
    pub fn parse_as_written(json: &'a str) -> Result<Self, String> {
        if !json.starts_with('{') {
            return Err(format!("{} is not a JSON record in braces", shown(json)));
        }
        serde_json::from_str(json).map_err(|error| match (error.classify(), without_position(&error)) {
            (Category::Eof, _) => {
                "the JSON record is cut short. Each record must be whole and on one line".into()
            }
            (Category::Data, cause) => format!("this record has {cause}"),
            (_, cause) if error.line() > 1 => {
                format!("this is not valid JSON: {cause}, {} further down", count(error.line() - 1, "line"))
            }
            (_, cause) => format!("this is not valid JSON: {cause} at column {}", error.column()),
        })
    }

    pub fn into_members(self) -> impl Iterator<Item = (Cow<'a, str>, &'a str)> {
        self.0.into_iter()
    }

    pub fn keys(&self) -> impl Iterator<Item = &str> {
        self.0.iter().map(|(key, _)| &**key)
    }

    pub fn member(&self, index: usize) -> (&str, &'a str) {
        (&self.0[index].0, self.0[index].1)
    }

    /// Overrules any value that the name has.
    pub fn set(&mut self, name: &'static str, raw: &'a str) {
        self.0.push((name.into(), raw));
    }

    /// The value as JSON text, unless it is missing or null. `Created At` and `createdAt` are `created_at`.
    pub fn raw(&self, name: &str) -> Option<&'a str> {
        let named = |is: &dyn Fn(&str) -> bool| self.0.iter().rev().find(|(key, _)| is(key));
        let folded = |key: &str| {
            key.len() < name.len()
                && name.split('_').try_fold(key, |rest, word| rest.strip_prefix(word)) == Some("")
        };
        let found = named(&|key| key == name).or_else(|| named(&folded));
        found.map(|(_, value)| *value).filter(|value| *value != "null")
    }

    /// A string's text, or a number or boolean as it was written.
    pub fn text(&self, name: &str) -> Result<Option<Cow<'a, str>>, String> {
        self.raw(name).map(|raw| scalar(name, raw)).transpose()
    }

    /// Text that a person wrote, unless it is empty.
    pub fn prose(&self, name: &str) -> Result<Option<String>, String> {
        Ok(self.text(name)?.filter(|text| !text.is_empty()).map(Cow::into_owned))
    }

    pub fn id<T: From<String>>(&self, name: &str) -> Result<Option<T>, String> {
        Ok(self.raw(name).map(|raw| id(name, raw)).transpose()?.flatten())
    }

    pub fn required_id<T: From<String>>(&self, name: &str) -> Result<T, String> {
        self.id(name)?.ok_or_else(|| missing(name))
    }

    /// A short value read by `read`, whose error ends a sentence that starts with the value.
    pub fn word<T, E: fmt::Display>(
        &self,
        name: &str,
        read: impl FnOnce(&str) -> Result<T, E>,
    ) -> Result<Option<T>, String> {
        let Some(text) = self.text(name)?.filter(|text| !is_absent(trimmed(text))) else { return Ok(None) };
        read(trimmed(&text)).map(Some).map_err(|cause| format!("{name} {} {cause}", shown(&text)))
    }

    pub fn flag(&self, name: &str) -> Result<Option<bool>, String> {
        self.word(name, |text| truth(text).ok_or("is neither true nor false"))
    }

    /// One of an enum's serialised names, in any letter case.
    pub fn choice<T: DeserializeOwned>(&self, name: &str) -> Result<Option<T>, String> {
        self.word(name, |text| {
            let word = de::value::StringDeserializer::<de::value::Error>::new(text.to_lowercase());
            T::deserialize(word).map_err(|error| {
                let error = error.to_string();
                format!("must be {}", error.rsplit("expected ").next().unwrap_or_default().replace('`', ""))
            })
        })
    }

    /// Each item of a list as JSON text. A single value is a list of one.
    pub fn list(&self, name: &str) -> Result<Vec<&'a str>, String> {
        match self.raw(name) {
            Some(raw) if raw.starts_with('[') => items(name, raw),
            raw => Ok(raw.into_iter().filter(|raw| *raw != "\"\"").collect()),
        }
    }
}

/// Each item of a list as JSON text, without the nulls.
pub fn items<'a>(name: &str, list: &'a str) -> Result<Vec<&'a str>, String> {
    let items: Fields =
        serde_json::from_str(list).map_err(|error| format!("{name}: {}", without_position(&error)))?;
    Ok(items.0.into_iter().map(|(_, item)| item).filter(|item| *item != "null").collect())
}

/// A program that shortens text can cut an emoji's pair of escapes in half. serde_json refuses that as a string,
/// and as bytes gives three for the half, which are not UTF-8.
fn with_halves_replaced(raw: &str) -> Result<String, serde_json::Error> {
    struct Bytes;
    impl Visitor<'_> for Bytes {
        type Value = String;

        fn expecting(&self, f: &mut fmt::Formatter) -> fmt::Result {
            f.write_str("text")
        }

        fn visit_bytes<E>(self, bytes: &[u8]) -> Result<String, E> {
            let half = |invalid: &[u8]| if invalid.starts_with(&[0xed]) { "\u{fffd}" } else { "" };
            Ok(bytes.utf8_chunks().flat_map(|chunk| [chunk.valid(), half(chunk.invalid())]).collect())
        }
    }
    serde_json::Deserializer::from_str(raw).deserialize_bytes(Bytes)
}

pub fn missing(name: &str) -> String {
    format!("this record has no {name}, which is required")
}

pub fn scalar<'a>(name: &str, raw: &'a str) -> Result<Cow<'a, str>, String> {
    let text = match raw.as_bytes().first() {
        Some(b'"') => match serde_json::from_str(raw) {
            Ok(Text(text)) => text,
            Err(_) => with_halves_replaced(raw)
                .map_err(|error| format!("{name} is not valid text: {}", without_position(&error)))?
                .into(),
        },
        Some(b'[' | b'{') => return Err(format!("{name} must be a single value, not {}", shown(raw))),
        _ => Cow::Borrowed(raw),
    };
    limits::check(name, text.len(), limits::POST)?;
    Ok(text)
}

pub fn id<T: From<String>>(name: &str, raw: &str) -> Result<Option<T>, String> {
    if matches!(raw, "true" | "false") {
        return Err(format!("{name} must be a string or a number, not {raw}"));
    }
    // Data frames write a column of whole numbers as 7.0 once it has a gap.
    let text = scalar(name, raw.strip_suffix(".0").unwrap_or(raw))?;
    let id = trimmed(&text);
    limits::check(name, id.len(), limits::ID)?;
    Ok((!id.is_empty()).then(|| id.to_owned().into()))
}
