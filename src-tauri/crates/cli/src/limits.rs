//! `servers`, `limit`, `lift` and `allow-limits`.

use crate::connect::sign_in;
use crate::decide::{print_plan, send_and_print};
use crate::output::{Output, note};
use anteroom_desk::connectors::files::ReadOptions;
use anteroom_desk::engine::limits::USUAL_DAYS;
use anteroom_desk::engine::model::{CommunityId, Domain, Severity};
use anteroom_desk::engine::powers::ServerLimits;
use anteroom_desk::engine::wording::count;
use anteroom_desk::limits::{DueLimit, LimitIntent, LimitRequest, ServerRow, ServersPage, ServersQuery};
use anteroom_desk::{Desk, Result};
use clap::{Args, Subcommand};
use serde_json::{Value, json};
use std::path::PathBuf;

/// Each count is a call, so a listing counts only its first rows.
const COUNTED: usize = 50;

#[derive(Subcommand)]
pub enum Command {
    /// Show which servers accounts, reports and spam come from, and the blocks on them
    Servers(Servers),
    /// Limit whole servers for a time, or extend their limits
    Limit(Limit),
    /// Lift limits that Anteroom put on servers
    Lift {
        community: String,
        #[arg(value_name = "DOMAIN", value_parser = domain, required_unless_present = "due")]
        domains: Vec<Domain>,
        /// Lift every limit whose time is up
        #[arg(long)]
        due: bool,
        /// Print the plan, and change nothing
        #[arg(long)]
        preview: bool,
    },
    /// Sign in to a community again, with the right to limit servers
    AllowLimits {
        community: String,
        /// Read a token that has that right from this variable on every run, and store none
        #[arg(long, value_name = "VARIABLE")]
        token_env: Option<String>,
        /// How to sign in, as for `connect`
        #[arg(long, conflicts_with = "token_env")]
        method: Option<String>,
    },
}

#[derive(Args)]
pub struct List {
    /// Mastodon's CSV of domain blocks, or one server on each line
    #[arg(long, value_name = "FILE")]
    list: Option<PathBuf>,
    /// The list's encoding, if it cannot be told
    #[arg(long, value_name = "NAME", requires = "list")]
    encoding: Option<String>,
}

#[derive(Args)]
pub struct Servers {
    community: String,
    /// With --export: the servers to write [default: those that are limited or sent spam]
    #[arg(value_name = "DOMAIN", value_parser = domain, requires = "export")]
    domains: Vec<Domain>,
    #[command(flatten)]
    list: List,
    /// Write Mastodon's CSV, for an admin to import
    #[arg(long, value_name = "FILE", conflicts_with = "list")]
    export: Option<PathBuf>,
}

#[derive(Args)]
pub struct Limit {
    community: String,
    #[arg(value_name = "DOMAIN", value_parser = domain, required_unless_present = "list")]
    domains: Vec<Domain>,
    #[command(flatten)]
    list: List,
    /// Also take the list's servers that are followed, not counted yet, limited by Anteroom already, or `noop`
    #[arg(long, requires = "list")]
    all: bool,
    /// How long from now
    #[arg(long, value_name = "N", default_value_t = USUAL_DAYS)]
    days: u32,
    /// Print the plan, and change nothing
    #[arg(long)]
    preview: bool,
}

fn domain(typed: &str) -> std::result::Result<Domain, &'static str> {
    Domain::from_typed(typed).ok_or("this is not a server's name, such as far.example")
}

pub async fn run(desk: &Desk, command: Command, out: Output) -> Result<()> {
    match command {
        Command::Servers(asked) => servers(desk, asked, out).await,
        Command::Limit(asked) => limit(desk, asked, out).await,
        Command::Lift { community, mut domains, due, preview } => {
            let community = desk.find_community(&community).await?;
            ask(desk, community, Vec::new()).await?;
            let due = if due { desk.due_limits(community).await? } else { Vec::new() };
            for limit in due {
                if !limit.quiet {
                    note(&format!("{}. {}", limit.server.domain, limit.meanwhile));
                }
                domains.push(limit.server.domain);
            }
            decide(desk, LimitRequest::new(community, domains, LimitIntent::Lift), preview, out).await
        }
        Command::AllowLimits { community: name, token_env, method } => {
            let community = desk.find_community(&name).await?;
            let server = desk.open_limits_sign_in(community).await?;
            let method = method.or(server.methods.first().map(|first| first.id.clone())).unwrap_or_default();
            let first = match token_env {
                Some(variable) => desk.sign_in_from_environment(&variable).await?,
                None => desk.begin_limits_sign_in(method).await?,
            };
            let (user, ..) = sign_in(desk, first).await?;
            desk.finish_limits_sign_in(community).await?;
            out.print(&json!({ "community": name, "user": user }), || {
                vec![format!("Servers can now be limited from {name}, as {user}.")]
            })
        }
    }
}

/// Returns whether the server answered everything. If not, what was last known serves.
async fn ask(desk: &Desk, community: CommunityId, domains: Vec<Domain>) -> Result<bool> {
    let problem = desk.ask_about_servers(community, domains).await?.problem;
    problem.iter().for_each(|problem| note(&format!("Going by what was last known: {problem}")));
    Ok(problem.is_none())
}

impl List {
    /// The list's servers, or without one all that Anteroom has met.
    async fn page(&self, desk: &Desk, community: CommunityId) -> Result<ServersPage> {
        let options = ReadOptions { encoding: self.encoding.clone(), ..ReadOptions::default() };
        match &self.list {
            Some(path) => desk.listed_servers(community, path.clone(), options).await,
            None => desk.servers(community, ServersQuery::default()).await,
        }
    }
}

async fn servers(
    desk: &Desk,
    Servers { community, domains, list, export }: Servers,
    out: Output,
) -> Result<()> {
    let community = desk.find_community(&community).await?;
    let rows = list.page(desk, community).await?.rows;
    ask(desk, community, rows.into_iter().take(COUNTED).map(|row| row.domain).collect()).await?;
    if let Some(path) = export {
        let rows = desk.export_servers(community, domains, path.clone()).await?;
        return out.print(&json!({ "exported": rows }), || {
            vec![format!("Wrote {} to {}.", count(rows, "server"), path.display())]
        });
    }
    let (page, due) = (list.page(desk, community).await?, desk.due_limits(community).await?);
    page.notes.iter().for_each(|text| note(text));
    if page.limits == ServerLimits::NotPermitted {
        note("Your role may not read the server's blocks, so none is shown.");
    }
    let mut value = json!({ "servers": page.rows.iter().map(|row| row_json(row, &due)).collect::<Value>() });
    list.list.iter().for_each(|_| value["notes"] = json!(page.notes));
    out.print(&value, || table(&page.rows, &due))
}

fn row_json(row: &ServerRow, due: &[DueLimit]) -> Value {
    let mut value = json!({
        "domain": row.domain, "accounts": row.accounts, "reports": row.reports, "spam": row.spam,
        "follows": row.follows, "followers": row.followers, "counted_at": row.counted_at,
    });
    row.block.iter().for_each(|block| value["block"] = json!(block));
    row.unsent.iter().for_each(|state| value["unsent"] = json!(state));
    due.iter()
        .filter(|due| due.server.domain == row.domain)
        .for_each(|due| value["meanwhile"] = json!(due.meanwhile));
    if let Some(line) = row.line {
        (value["line"], value["asks"], value["new"]) = (json!(line), json!(row.asks), json!(row.is_new()));
    }
    value
}

fn state(row: &ServerRow) -> String {
    let mut parts = Vec::new();
    if let Some(block) = &row.block {
        parts.push(match (block.until, block.severity) {
            (Some(until), _) => {
                format!("limited until {}{}", until.date_naive(), if block.due { ", due" } else { "" })
            }
            (_, Severity::Suspend) => "suspended".into(),
            (_, Severity::Limit) => "limited".into(),
            _ => "blocked in part".into(),
        });
        parts.extend((block.domain != row.domain).then(|| format!("as part of {}", block.domain)));
    } else if row.line.is_some() {
        parts.push(row.obstacle.clone().unwrap_or("new".into()));
    }
    parts.extend(row.unsent.map(|_| "a step is not sent yet".into()));
    parts.extend((row.asks == Some(Severity::Suspend)).then(|| "the list asks for suspension".into()));
    parts.extend(row.counted_at.filter(|_| row.stale).map(|at| format!("counted on {}", at.date_naive())));
    parts.join(", ")
}

fn table(rows: &[ServerRow], due: &[DueLimit]) -> Vec<String> {
    let Some(width) = rows.iter().map(|row| row.domain.as_str().len().max(6)).max() else {
        return vec!["No other server is known.".into()];
    };
    let known = |number: Option<u64>| number.map_or("?".into(), |number| number.to_string());
    let mut lines = vec![format!("{:width$}  Accounts  Reports  Spam  Follows  Followers", "Server")];
    for row in rows {
        let ServerRow { domain, accounts, reports, spam, .. } = row;
        let (domain, follows, followers) = (domain.as_str(), known(row.follows), known(row.followers));
        let line = format!(
            "{domain:width$}  {accounts:8}  {reports:7}  {spam:4}  {follows:>7}  {followers:>9}  {}",
            state(row)
        );
        lines.push(line.trim_end().to_owned());
    }
    if !due.is_empty() {
        lines.push(String::new());
        lines.push("Due: `anteroom lift` ends a limit, and `anteroom limit` extends it.".into());
        lines.extend(due.iter().map(|due| format!("  {}. {}", due.server.domain, due.meanwhile)));
    }
    lines
}

async fn limit(desk: &Desk, asked: Limit, out: Output) -> Result<()> {
    let Limit { community, mut domains, list, all, days, preview } = asked;
    let (community, intent) = (desk.find_community(&community).await?, LimitIntent::Limit { days });
    // What cannot be done is refused before any call is spent on it.
    desk.preview_limits(LimitRequest::new(community, domains.clone(), intent)).await?;
    let mut wanted = domains.clone();
    if list.list.is_some() {
        wanted.extend(
            list.page(desk, community)
                .await?
                .rows
                .into_iter()
                .filter(ServerRow::is_new)
                .map(|row| row.domain),
        );
    }
    let answered = ask(desk, community, wanted).await?;
    if list.list.is_some() {
        let page = list.page(desk, community).await?;
        page.notes.iter().for_each(|text| note(text));
        for row in page.rows {
            match row.held_back(answered).filter(|_| !all && !domains.contains(&row.domain)) {
                Some(why) => note(&format!("Left out {}: {why}. Name it, or add --all.", row.domain)),
                None => domains.push(row.domain),
            }
        }
    }
    decide(desk, LimitRequest::new(community, domains, intent), preview, out).await
}

async fn decide(desk: &Desk, request: LimitRequest, only_preview: bool, out: Output) -> Result<()> {
    let preview = desk.preview_limits(request.clone()).await?;
    let decided = if only_preview { None } else { Some(desk.decide_limits(request).await?) };
    preview.left_out.iter().for_each(|left| note(&format!("Left out: {}", left.reason)));
    preview.warnings.iter().for_each(|warning| note(warning));
    if let Some(decided) = decided {
        return send_and_print(desk, decided, out).await;
    }
    if preview.needs_sign_in {
        note("Deciding this takes a wider sign-in first: see `anteroom allow-limits`.");
    }
    let heading = format!("Preview: {}", preview.title);
    if out.json || preview.steps.is_empty() {
        return print_plan(desk, &heading, None, &preview.steps, out).await;
    }
    // A person reads the side effects once, and not under each of a hundred servers.
    out.print(&(), || {
        let steps = preview.steps.iter().map(|view| format!("  {}", view.step.summary));
        [heading].into_iter().chain(steps).chain(preview.effects).chain([preview.affects]).collect()
    })
}
