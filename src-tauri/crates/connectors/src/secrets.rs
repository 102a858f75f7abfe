//! Tokens, and the one place they are kept: the operating system's keychain.

use keyring_core::api::CredentialStoreApi;
use keyring_core::{Entry, Error};
use secrecy::{ExposeSecret, SecretString};
use std::collections::BTreeMap;

#[cfg(target_os = "macos")]
use apple_native_keyring_store::keychain::Store;
#[cfg(windows)]
use windows_native_keyring_store::Store;
#[cfg(all(unix, not(target_os = "macos")))]
use zbus_secret_service_keyring_store::Store;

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
    "the system's keychain cannot be used ({0}). Start, unlock or install one, or connect from the command line with \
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

/// The store is reached anew each time, because it may start after Anteroom does, or start again.
fn with_entry<T>(
    name: &str,
    call: impl FnOnce(Entry) -> keyring_core::Result<T>,
) -> Result<Option<T>, SecretError> {
    match Store::new().and_then(|store| store.build(SERVICE, name, None)).and_then(call) {
        Ok(value) => Ok(Some(value)),
        Err(Error::NoEntry) => Ok(None),
        Err(Error::BadEncoding(_) | Error::BadDataFormat(..)) => Err(unreadable()),
        Err(Error::PlatformFailure(cause) | Error::NoStorageAccess(cause)) => {
            Err(SecretError(cause.to_string()))
        }
        Err(error) => Err(SecretError(error.to_string())),
    }
}

/// It quotes nothing, since what is left of the entry may be most of a token.
fn unreadable() -> SecretError {
    SecretError("Anteroom's entry in it is unreadable, and signing in again replaces that".into())
}

impl SecretStore for Keychain {
    fn read(&self, name: &str) -> Result<Option<Credentials>, SecretError> {
        let Some(stored) = with_entry(name, |entry| entry.get_password())? else { return Ok(None) };
        let fields: BTreeMap<String, String> = serde_json::from_str(&stored).map_err(|_| unreadable())?;
        let mut extra: BTreeMap<_, SecretString> = fields.into_iter().map(|(k, v)| (k, v.into())).collect();
        let token = extra.remove(TOKEN).ok_or_else(unreadable)?;
        Ok(Some(Credentials { token, extra }))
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
