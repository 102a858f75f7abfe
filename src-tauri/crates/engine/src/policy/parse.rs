//! A policy as TOML, and single settings as `key=value`.

use super::{Policy, PolicyError};
use serde::Serializer;
use toml::{Table, Value};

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
        self.table().to_string()
    }

    /// This policy with the keys that `text` names changed.
    pub fn with_toml(&self, text: &str) -> Result<Policy, PolicyError> {
        let sections: Table = text.parse().map_err(|error: toml::de::Error| {
            let before = error.span().and_then(|span| text.get(..span.start)).unwrap_or_default();
            let number = before.matches('\n').count();
            let line: String = text.lines().nth(number).unwrap_or_default().trim().chars().take(80).collect();
            PolicyError(format!("line {} of the policy ({line}): {}", number + 1, error.message().trim()))
        })?;
        let mut policy = self.clone();
        for (section, keys) in sections {
            let Value::Table(keys) = keys else { return Err(self.unknown_key(&section)) };
            if keys.is_empty() && !self.table().contains_key(&section.to_lowercase()) {
                return Err(self.unknown_key(&section));
            }
            for (key, value) in keys {
                policy = policy.with_value(&format!("{section}.{key}"), value)?;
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
        *slot = match value {
            // 0,5 is how much of the world writes a half. 1,000 could be either, and stays an error.
            Value::String(text) if slot.is_integer() || slot.is_float() => match text.split_once(',') {
                Some((_, decimals)) if decimals.len() == 3 => Value::String(text),
                _ => text.replace(',', ".").parse().unwrap_or(Value::String(text)),
            },
            value => value,
        };
        table.try_into().map_err(|error| PolicyError(format!("{key}: {}", error.message().trim())))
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
