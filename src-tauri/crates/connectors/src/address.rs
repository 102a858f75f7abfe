//! Addresses as people type them: a bare host, a link to any page, `@me@host` or `!community@host`.

use crate::Failure;
use crate::http::{Call, Http, is_loopback};
use url::Url;

/// A forum may live in a folder, and the link may be to any page inside it.
const MAX_FOLDERS: usize = 2;

/// The bases to try, the bare origin first.
pub(crate) fn candidates(typed: &str) -> Result<Vec<Url>, Failure> {
    let typed = typed.trim();
    let bad = || {
        Failure::BadInput(
            "that is not a server address. Try one like social.example or @you@social.example".into(),
        )
    };
    let mut url = if typed.contains("://") {
        Url::parse(typed).map_err(|_| bad())?
    } else {
        let (authority, path) = typed.split_once('/').unwrap_or((typed, ""));
        let host = authority.rsplit('@').next().filter(|host| !host.is_empty()).ok_or_else(bad)?;
        let secure = Url::parse(&format!("https://{host}/{path}")).map_err(|_| bad())?;
        if is_loopback(&secure) {
            Url::parse(&format!("http://{host}/{path}")).map_err(|_| bad())?
        } else {
            secure
        }
    };
    url.set_username("").and_then(|()| url.set_password(None)).map_err(|()| bad())?;
    url.set_query(None);
    url.set_fragment(None);
    let folders = url.path_segments().ok_or_else(bad)?.take(MAX_FOLDERS);
    let folders: Vec<&str> = folders.take_while(|name| !name.is_empty() && !name.starts_with('@')).collect();
    let base = |depth| {
        let mut base = url.clone();
        base.set_path(&folders[..depth].join("/"));
        base
    };
    Ok((0..=folders.len()).map(base).collect())
}

/// The host in `@me@example.org` may only point to the real server, by redirecting a well-known address.
/// Mastodon asks that of WebFinger alone, and GoToSocial of host-meta too.
pub(crate) async fn delegates(origin: &Http, typed: &str) -> Vec<Url> {
    let handle = typed.trim().trim_start_matches('@');
    // Anything else may be a link, with a password in it.
    let is_handle = handle.split_once('@').is_some_and(|(name, _)| !name.contains([':', '/', '!']));
    let resource = is_handle.then(|| format!("acct:{handle}"));
    let webfinger = origin.get("/.well-known/webfinger").query(&[("resource", resource)]);
    let mut targets = Vec::new();
    for call in [origin.get("/.well-known/host-meta"), webfinger] {
        targets.extend(redirected(origin, call).await);
    }
    targets.dedup();
    targets
}

async fn redirected(origin: &Http, call: Call<'_>) -> Option<Url> {
    let reply = call.send().await.ok()?;
    let mut target = Url::parse(reply.header("location")?).ok()?;
    target.set_path("");
    target.set_query(None);
    // A stranger's server must not be able to point Anteroom at this machine.
    let plausible =
        is_loopback(&target) == is_loopback(origin.base()) && target.origin() != origin.base().origin();
    plausible.then_some(target)
}

#[cfg(test)]
mod tests {
    use super::*;

    fn bases(typed: &str) -> Vec<String> {
        candidates(typed).unwrap().iter().map(Url::to_string).collect()
    }

    #[test]
    fn every_usual_spelling_leads_to_the_same_origin() {
        let spellings = [
            "social.example",
            " Social.Example/ ",
            "@me@social.example",
            "me@social.example",
            "!gardening@social.example",
            "https://social.example/@me/1234?x=1#y",
            "social.example/@me@elsewhere.example",
            "https://me:secret@social.example",
        ];
        for typed in spellings {
            assert_eq!(bases(typed), ["https://social.example/"], "{typed}");
        }
    }

    #[test]
    fn a_link_into_a_folder_tries_the_folder_too() {
        assert_eq!(
            bases("example.org/forum/t/hello/3")[..2],
            ["https://example.org/", "https://example.org/forum"]
        );
    }

    #[test]
    fn only_loopback_defaults_to_plain_http() {
        assert_eq!(bases("127.0.0.1:8080"), ["http://127.0.0.1:8080/"]);
        assert_eq!(bases("localhost.example:8080"), ["https://localhost.example:8080/"]);
    }

    #[test]
    fn nonsense_is_bad_input() {
        for typed in ["", "@", "two words", "https://"] {
            assert!(matches!(candidates(typed), Err(Failure::BadInput(_))), "{typed}");
        }
    }
}
