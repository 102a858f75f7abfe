//! Why a connection failed, in words that a moderator can act on. The system's own words go to the log.

use std::error::Error;
use std::io::{self, ErrorKind};

/// As a clause. The outer messages are never used: they repeat the address, whose query may hold a sign-in code.
pub(crate) fn cause(error: &reqwest::Error) -> String {
    let causes: Vec<&(dyn Error + 'static)> =
        std::iter::successors(error.source(), |&cause| cause.source()).collect();
    let detail = causes.last().map_or_else(|| "no cause given".into(), ToString::to_string);
    let kind = causes.iter().rev().find_map(|cause| cause.downcast_ref::<io::Error>()).map(io::Error::kind);
    // The resolver's errors have no type or kind of their own.
    let says = |words: &str| causes.iter().any(|cause| cause.to_string().to_lowercase().contains(words));
    let plain = match kind {
        _ if says("dns error") => "its name was not found. Check the address, and that you are online",
        _ if says("certificate") => "its certificate has expired, is for another name or is not trusted here",
        Some(ErrorKind::ConnectionRefused) => "nothing answers at that address, so the server may be down",
        Some(ErrorKind::NetworkUnreachable | ErrorKind::NetworkDown | ErrorKind::HostUnreachable) => {
            "there is no route to it, so this computer may be offline"
        }
        Some(
            ErrorKind::ConnectionReset
            | ErrorKind::ConnectionAborted
            | ErrorKind::BrokenPipe
            | ErrorKind::UnexpectedEof,
        ) => "the other end hung up",
        _ if says("connection closed") => "the other end hung up",
        _ if error.is_timeout() => "it did not answer in time",
        _ if causes.iter().any(|cause| cause.is::<native_tls::Error>()) => {
            "a secure connection could not be made. Check that the address takes HTTPS"
        }
        _ => return without_code(&detail).to_owned(),
    };
    tracing::info!("{plain}: {detail}");
    plain.to_owned()
}

fn without_code(message: &str) -> &str {
    message.split(" (os error ").next().unwrap_or(message)
}
