//! `connect`, `disconnect` and `sync`.

use crate::arguments::Connect;
use crate::output::{Output, note};
use crate::read::{optional_community, or_else};
use anteroom_desk::connectors::{Field, Offer, Prompt};
use anteroom_desk::engine::wording::count;
use anteroom_desk::{Chosen, Desk, Error, ErrorCode, ProblemKind, Result, SignInStep};
use serde_json::{Value, json};
use std::collections::BTreeMap;
use std::io::IsTerminal;

/// The field for a code that a server's page shows as several lines of Base64.
const WRAPPED_CODE: &str = "payload";
const SHORTEST_FULL_LINE: usize = 60;

pub async fn connect(
    desk: &Desk,
    Connect { url, community, token_env, method }: Connect,
    out: Output,
) -> Result<()> {
    let server = desk.detect_server(url).await?;
    let first = match token_env {
        Some(variable) => desk.sign_in_from_environment(&variable).await?,
        None => {
            desk.begin_sign_in(
                method.or(server.methods.first().map(|first| first.id.clone())).unwrap_or_default(),
            )
            .await?
        }
    };
    let (user, offers, warnings) = sign_in(desk, first).await?;
    let remote = choose(&offers, &community)?.remote.clone();
    let ids = desk.finish_sign_in(vec![Chosen { remote, name: community }]).await?;
    let name = desk.community_settings(ids[0]).await?.name;
    warnings.iter().for_each(|warning| note(warning));
    let value = json!({ "community": name, "software": server.software, "host": server.host, "user": user, "warnings": warnings });
    out.print(&value, || {
        vec![format!(
            "Connected {name} on {} ({}) as {user}. `anteroom sync` fills the queue.",
            server.host, server.software
        )]
    })
}

/// Leads a sign-in to its end, and gives the user, their communities and any warnings.
pub async fn sign_in(desk: &Desk, mut step: SignInStep) -> Result<(String, Vec<Offer>, Vec<String>)> {
    loop {
        match step {
            SignInStep::Prompt { prompt } => step = answer(desk, prompt).await?,
            SignInStep::SignedIn { user, communities, warnings } => return Ok((user, communities, warnings)),
        }
    }
}

/// A server that is one community takes any name.
fn choose<'a>(offers: &'a [Offer], name: &str) -> Result<&'a Offer> {
    let wanted = name.trim().trim_start_matches('!').to_lowercase();
    let exact = offers.iter().find(|offer| offer.remote.is_empty() || offer.name.to_lowercase() == wanted);
    let mut at_any_host =
        offers.iter().filter(|offer| offer.name.to_lowercase().split('@').next() == Some(&wanted));
    exact.or(at_any_host.next().filter(|_| at_any_host.next().is_none())).ok_or_else(|| {
        let names: Vec<&str> = offers.iter().map(|offer| offer.name.as_str()).collect();
        Error::bad_input(format!(
            "\"{name}\" is not one of the communities that this account moderates: {}",
            names.join(", ")
        ))
    })
}

async fn answer(desk: &Desk, prompt: Prompt) -> Result<SignInStep> {
    note(&prompt.instructions);
    prompt.open.iter().for_each(|address| note(&format!("Open: {address}")));
    prompt.code.iter().for_each(|code| note(&format!("Code: {code}")));
    if prompt.waits {
        return desk.await_sign_in().await;
    }
    let ask_all = move || {
        prompt
            .fields
            .iter()
            .map(|field| Ok((field.name.clone(), ask(field)?)))
            .collect::<Result<BTreeMap<_, _>>>()
    };
    desk.answer_sign_in(tokio::task::spawn_blocking(ask_all).await??).await
}

fn ask(field: &Field) -> Result<String> {
    let unread =
        |error: std::io::Error| Error::bad_input(format!("{} could not be read: {error}", field.label));
    eprint!("{}: ", field.label);
    // It is encrypted to a key that only this process has, so it need not be hidden as it is pasted.
    if field.name == WRAPPED_CODE {
        return read_wrapped_code().map_err(unread);
    }
    if field.secret && std::io::stdin().is_terminal() {
        return rpassword::read_password().map_err(unread);
    }
    std::io::stdin().lines().next().unwrap_or(Err(std::io::ErrorKind::UnexpectedEof.into())).map_err(unread)
}

/// Only the last line of Base64 is short or padded. An empty line ends a code that was cut off.
fn read_wrapped_code() -> std::io::Result<String> {
    let mut code = String::new();
    for line in std::io::stdin().lines() {
        let line = line?;
        let line = line.trim();
        code.push_str(line);
        if line.len() < SHORTEST_FULL_LINE || line.ends_with('=') {
            break;
        }
    }
    Ok(code)
}

pub async fn disconnect(desk: &Desk, name: &str, erase: bool, out: Output) -> Result<()> {
    let community = desk.find_community(name).await?;
    let warning =
        if erase { desk.remove_community(community).await? } else { desk.disconnect(community).await? };
    warning.iter().for_each(|warning| note(warning));
    let done = if erase {
        format!("Erased {name}.")
    } else {
        format!("Disconnected {name}. Its cache is kept; --erase removes it.")
    };
    out.print(&json!({ "community": name, "erased": erase, "warning": warning }), || vec![done])
}

pub async fn sync(desk: &Desk, community: Option<String>, out: Output) -> Result<()> {
    let all = desk.sync(optional_community(desk, community).await?).await?;
    let value = all.iter().map(|synced| {
        json!({
            "community": synced.name, "new_posts": synced.new_posts, "new_reports": synced.new_reports, "sent": synced.sent,
            "waiting": synced.waiting, "stopped": synced.stopped, "problem": synced.problem,
        })
    });
    out.print(&json!({ "communities": value.collect::<Value>() }), || {
        let lines = all.iter().map(|synced| {
            let mut parts =
                vec![count(synced.new_posts, "new post"), count(synced.new_reports, "new report")];
            parts.push(format!("{} sent", count(synced.sent, "step")));
            parts.extend((synced.waiting > 0).then(|| format!("{} waiting", synced.waiting)));
            parts.extend(
                (synced.stopped > 0).then(|| format!("{} stopped (see `anteroom outbox`)", synced.stopped)),
            );
            format!("{}: {}", synced.name, parts.join(", "))
        });
        or_else(lines.collect(), "There is nothing to sync.")
    })?;
    // Waiting out a rate limit is how a sync is meant to go, and no failure.
    let problems = all.iter().filter_map(|synced| Some((&synced.name, synced.problem.as_ref()?)));
    let (waits, failures): (Vec<_>, Vec<_>) =
        problems.partition(|(_, problem)| problem.kind == ProblemKind::RateLimited);
    waits.iter().for_each(|(name, problem)| note(&format!("{name}: {}", problem.message)));
    let failures: Vec<String> =
        failures.iter().map(|(name, problem)| format!("{name}: {}", problem.message)).collect();
    if failures.is_empty() { Ok(()) } else { Err(Error::new(ErrorCode::Server, failures.join("\n"))) }
}
