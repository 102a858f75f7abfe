//! Tokens, and the one place they are kept: the operating system's keychain.

use secrecy::{ExposeSecret, SecretString};
use std::collections::BTreeMap;

const SERVICE: &str = "Anteroom";
const TOKEN: &str = "token";

#[derive(Debug, Clone)]
pub struct Credentials {
    pub token: SecretString,
    /// What else the platform needs, such as the client secret that revoking takes. Empty for a token that
    /// comes from the environment.
    pub extra: BTreeMap<String, SecretString>,
}

impl Credentials {
    pub fn from_token(token: impl Into<SecretString>) -> Self {
        Self { token: token.into(), extra: BTreeMap::new() }
    }
}

#[derive(Debug, Clone, PartialEq, thiserror::Error)]
#[error(
    "the system's keychain cannot be used ({0}). Unlock or install one, or connect from the command line with \
     --token-env. Anteroom never keeps a token in a file"
)]
pub struct SecretError(pub String);

/// These calls block, perhaps while the system asks for a password.
pub trait SecretStore: Send + Sync {
    fn read(&self, name: &str) -> Result<Option<Credentials>, SecretError>;
    fn write(&self, name: &str, credentials: &Credentials) -> Result<(), SecretError>;
    fn erase(&self, name: &str) -> Result<(), SecretError>;
}

pub struct Keychain;

fn with_entry<T>(
    name: &str,
    call: impl FnOnce(keyring::Entry) -> keyring::Result<T>,
) -> Result<Option<T>, SecretError> {
    match keyring::Entry::new(SERVICE, name).and_then(call) {
        Ok(value) => Ok(Some(value)),
        Err(keyring::Error::NoEntry) => Ok(None),
        Err(keyring::Error::NoDefaultStore) => Err(SecretError("none is running".into())),
        Err(error) => Err(SecretError(error.to_string())),
    }
}

impl SecretStore for Keychain {
    fn read(&self, name: &str) -> Result<Option<Credentials>, SecretError> {
        let stored = with_entry(name, |entry| entry.get_password())?;
        let fields = stored.and_then(|json| serde_json::from_str::<BTreeMap<String, String>>(&json).ok());
        let mut extra: BTreeMap<_, SecretString> =
            fields.into_iter().flatten().map(|(k, v)| (k, v.into())).collect();
        Ok(extra.remove(TOKEN).map(|token| Credentials { token, extra }))
    }

    fn write(&self, name: &str, credentials: &Credentials) -> Result<(), SecretError> {
        let fields = credentials.extra.iter().map(|(key, value)| (key.as_str(), value));
        let fields =
            fields.chain([(TOKEN, &credentials.token)]).map(|(key, value)| (key, value.expose_secret()));
        let json = serde_json::Value::from_iter(fields).to_string();
        with_entry(name, |entry| entry.set_password(&json)).map(drop)
    }

    fn erase(&self, name: &str) -> Result<(), SecretError> {
        with_entry(name, |entry| entry.delete_credential()).map(drop)
    }
}
