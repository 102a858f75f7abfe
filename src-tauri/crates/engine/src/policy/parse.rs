//! A policy as TOML, and single settings as `key=value`.

use super::{Policy, PolicyError};
use crate::text::shorten;
use serde::Serializer;
use std::collections::BTreeSet;
use toml::{Table, Value};

/// Each mend parses the whole text again. A policy has far fewer settings than this.
const MAX_MENDS: u32 = 64;

/// Writes 7, not 7.0.
pub(super) fn whole_if_possible<S: Serializer>(number: &f64, out: S) -> Result<S::Ok, S::Error> {
    if number.fract() == 0.0 && number.abs() < 1e15 {
        out.serialize_i64(*number as i64)
    } else {
        out.serialize_f64(*number)
    }
}

impl Policy {
    pub fn to_toml(&self) -> String {
        toml::to_string(self).expect("a policy is made of TOML's own types")
    }

    /// This policy with the keys that `text` names changed.
    pub fn with_toml(&self, text: &str) -> Result<Policy, PolicyError> {
        let sections = parse_as_typed(text)?;
        let mut named = BTreeSet::new();
        let mut policy = self.clone();
        for (section, keys) in sections {
            let Value::Table(keys) = keys else { return Err(self.unknown_key(&section)) };
            if keys.is_empty() && !self.table().contains_key(&section.to_lowercase()) {
                return Err(self.unknown_key(&section));
            }
            for (key, value) in keys {
                let key = format!("{section}.{key}");
                policy = policy.with_value(&key, value)?;
                // TOML lets two keys differ by letter case alone, and here they are one.
                if let Some(key) = named.replace(key.to_lowercase()) {
                    return Err(PolicyError(format!("{key} is set twice. Remove one")));
                }
            }
        }
        policy.validate()?;
        Ok(policy)
    }

    /// This policy with one setting changed, such as `gate.min_reputation=5`.
    pub fn with_setting(&self, setting: &str) -> Result<Policy, PolicyError> {
        let (key, text) = setting.split_once('=').ok_or_else(|| {
            PolicyError(format!("\"{setting}\" is not KEY=VALUE, such as gate.min_reputation=5"))
        })?;
        // A shell strips quotes, so a bare word is taken as text.
        let value = text.trim().parse().unwrap_or_else(|_| Value::String(text.trim().to_owned()));
        let policy = self.with_value(key.trim(), value)?;
        policy.validate()?;
        Ok(policy)
    }

    /// The keys whose values differ, each with its value here and in `other`.
    pub fn differences(&self, other: &Policy) -> Vec<(String, String, String)> {
        let pairs = self.settings().into_iter().zip(other.settings());
        pairs.filter(|(a, b)| a != b).map(|((key, from), (_, to))| (key, from, to)).collect()
    }

    fn table(&self) -> Table {
        Table::try_from(self).expect("a policy is made of TOML's own types")
    }

    fn settings(&self) -> Vec<(String, String)> {
        let mut settings = Vec::new();
        for (section, keys) in self.table() {
            for (key, value) in keys.as_table().into_iter().flatten() {
                settings.push((format!("{section}.{key}"), value.to_string()));
            }
        }
        settings
    }

    fn with_value(&self, key: &str, value: Value) -> Result<Policy, PolicyError> {
        let mut table = self.table();
        let folded = key.to_lowercase();
        let slot = folded
            .split_once('.')
            .and_then(|(section, name)| table.get_mut(section)?.get_mut(name))
            .ok_or_else(|| self.unknown_key(key))?;
        let written = shorten(&value.to_string(), 60);
        let wanted = match slot {
            Value::Boolean(_) => Some("true or false"),
            Value::Integer(_) | Value::Float(_) => Some("a number"),
            _ => None,
        };
        *slot = match value {
            Value::String(text) if folded.starts_with("messages.") => Value::String(text),
            Value::String(text) => meant(&text, slot).unwrap_or(Value::String(text)),
            Value::Float(number) if number.fract() == 0.0 && number.abs() < 1e15 => {
                Value::Integer(number as i64)
            }
            value => value,
        };
        table.try_into().map_err(|error| {
            let cause = error.message().trim();
            PolicyError(match wanted {
                Some(_) if cause.ends_with("u32") => {
                    format!("{key} is {written}, and must be a whole number from 0 up")
                }
                Some(wanted) => format!("{key} is {written}, and must be {wanted}"),
                None => format!("{key}: {}", cause.replace("a sequence", "a list in square brackets")),
            })
        })
    }

    fn unknown_key(&self, key: &str) -> PolicyError {
        let section = format!("{}.", key.split('.').next().unwrap_or_default());
        let all: Vec<String> = self.settings().into_iter().map(|(key, _)| key).collect();
        let near: Vec<&str> =
            all.iter().filter(|key| key.starts_with(&section)).map(String::as_str).collect();
        let hint = if near.is_empty() {
            format!("The sections are {}", self.table().keys().cloned().collect::<Vec<_>>().join(", "))
        } else {
            format!("That section has {}", near.join(", "))
        };
        PolicyError(format!("unknown policy key \"{key}\". {hint}"))
    }
}

/// What a word stands for in a setting that now holds `current`.
fn meant(text: &str, current: &Value) -> Option<Value> {
    let word = text.trim().to_lowercase();
    match (current, word.as_str()) {
        (Value::Boolean(_), "true" | "yes" | "on") => Some(Value::Boolean(true)),
        (Value::Boolean(_), "false" | "no" | "off") => Some(Value::Boolean(false)),
        (Value::String(_), _) => Some(Value::String(word)),
        // 0,5 is how much of the world writes a half. 1,000 could be either, and stays an error.
        _ if word.split_once(',').is_some_and(|(whole, decimals)| whole != "0" && decimals.len() == 3) => {
            None
        }
        (Value::Integer(_) | Value::Float(_), _) => {
            let word = word.replace(',', ".").replace('−', "-");
            word.parse().map(Value::Integer).or_else(|_| word.parse().map(Value::Float)).ok()
        }
        _ => None,
    }
}

/// TOML, forgiving the slips that have one meaning. Only a line that the parser refuses is touched, so the
/// inside of a template never is.
fn parse_as_typed(text: &str) -> Result<Table, PolicyError> {
    let typed: Vec<&str> = text.trim_start_matches('\u{feff}').lines().collect();
    let mut lines: Vec<String> = typed.iter().map(|line| (*line).to_owned()).collect();
    let mut mends = 0;
    loop {
        let text = lines.join("\n");
        let error = match text.parse::<Table>() {
            Ok(sections) => return Ok(sections),
            Err(error) => error,
        };
        let before = error.span().and_then(|span| text.get(..span.start)).unwrap_or_default();
        let number = before.matches('\n').count();
        let line = typed.get(number).copied().unwrap_or_default();
        let mended = if is_title(&typed, number) { String::new() } else { mend(line) };
        mends += 1;
        match lines.get_mut(number) {
            Some(line) if *line != mended && mends <= MAX_MENDS => *line = mended,
            _ => {
                let (line, cause) = (shorten(line.trim(), 80), error.message().trim());
                return Err(PolicyError(format!("line {} of the policy ({line}): {cause}", number + 1)));
            }
        }
    }
}

/// The first line of all, above the first section, with nothing that a mistyped setting would have.
fn is_title(lines: &[&str], number: usize) -> bool {
    let mut filled = lines
        .iter()
        .map(|line| line.trim())
        .enumerate()
        .filter(|(_, line)| !line.is_empty() && !line.starts_with('#'));
    filled.next().is_some_and(|(first, line)| first == number && !line.contains(['=', '[', ']', '_', ':']))
        && filled.next().is_some_and(|(_, line)| line.starts_with('['))
}

/// Undoes a word processor's spaces and quotation marks, and quotes a bare word for [`meant`] to read.
fn mend(line: &str) -> String {
    let line = line.replace(['\u{a0}', '\u{202f}'], " ").replace(['\u{1a}', '\u{feff}'], "");
    if line.contains(['"', '\'']) {
        return line;
    }
    match line.split_once('=').map(|(key, rest)| (key, rest.split('#').next().unwrap_or_default().trim())) {
        Some((key, word))
            if !word.is_empty() && word.chars().all(|c| c.is_alphanumeric() || "_.,-−".contains(c)) =>
        {
            format!("{key}= \"{word}\"")
        }
        _ => line.replace(['“', '”', '„'], "\""),
    }
}
