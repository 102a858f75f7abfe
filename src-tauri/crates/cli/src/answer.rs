//! `answer` and `revoke`.

use crate::arguments::OnAccount;
use crate::decide::{decide, print_plan, send_and_print};
use crate::output::{Output, note, word};
use anteroom_desk::answers::{AnswerPreview, AnswerRequest, LiftOption};
use anteroom_desk::engine::plan::{Answer, AnswerOptions, BrokenRule, Intent, Length, Lifting, Penalty};
use anteroom_desk::{Desk, Error, Result, Target};
use clap::{Args, Subcommand};
use serde_json::json;

#[derive(Subcommand)]
pub enum Command {
    /// Answer a complaint: remove posts, sanction, lock, tell the person, and uphold the reports
    Answer(Box<Asked>),
    /// End a sanction, a freeze, a sensitive mark or a lock that was imposed from here
    Revoke {
        #[command(flatten)]
        on: OnAccount,
        #[command(flatten)]
        what: Revoked,
    },
}

#[derive(Args)]
pub struct Asked {
    #[command(flatten)]
    on: OnAccount,
    /// List what can be chosen for this account, with the ids, and do nothing
    #[arg(long, conflicts_with = "Parts")]
    options: bool,
    #[command(flatten)]
    parts: Parts,
}

#[derive(Args)]
struct Parts {
    /// Start from what the window would suggest. The other options add to it or replace its parts
    #[arg(long)]
    suggested: bool,
    /// Remove this post. May be repeated
    #[arg(long, value_name = "POST")]
    remove: Vec<String>,
    /// Remove every reported post
    #[arg(long)]
    remove_reported: bool,
    /// warn, mark_sensitive, limit, freeze, silence, ban or suspend
    #[arg(long, value_name = "KIND", value_parser = penalty)]
    sanction: Option<Penalty>,
    /// How long it lasts, where it ends by itself [default: reports.sanction_days]
    #[arg(long, conflicts_with = "no_end")]
    days: Option<u32>,
    /// Give it no end
    #[arg(long)]
    no_end: bool,
    /// Lock this thread. May be repeated
    #[arg(long, value_name = "THREAD")]
    lock_thread: Vec<String>,
    /// Lock the replies to this comment. May be repeated
    #[arg(long, value_name = "POST")]
    lock_replies: Vec<String>,
    /// The server's rule that was broken
    #[arg(long, value_name = "ID", conflicts_with = "rule_text")]
    rule: Option<String>,
    /// The rule that was broken, in your own words
    #[arg(long, value_name = "TEXT")]
    rule_text: Option<String>,
    /// The report whose posts the person is shown with the sanction
    #[arg(long, value_name = "REPORT")]
    cite: Option<String>,
    /// Your own words to the person
    #[arg(long, value_name = "TEXT", allow_hyphen_values = true, conflicts_with = "quiet")]
    reason: Option<String>,
    /// Write nothing to the person
    #[arg(long)]
    quiet: bool,
}

#[derive(Args)]
#[group(required = true, multiple = false)]
pub struct Revoked {
    /// mark_sensitive, limit, freeze, silence, ban or suspend
    #[arg(long, value_name = "KIND", value_parser = penalty)]
    sanction: Option<Penalty>,
    /// Unlock this thread
    #[arg(long, value_name = "THREAD")]
    lock_thread: Option<String>,
    /// Unlock the replies to this comment
    #[arg(long, value_name = "POST")]
    lock_replies: Option<String>,
}

fn penalty(typed: &str) -> std::result::Result<Penalty, String> {
    Penalty::ALL.iter().copied().find(|penalty| word(penalty) == typed.replace('-', "_")).ok_or_else(|| {
        format!("it is one of {}", Penalty::ALL.iter().map(word).collect::<Vec<_>>().join(", "))
    })
}

async fn target_of(desk: &Desk, on: &OnAccount) -> Result<Target> {
    let community = desk.find_community(&on.community).await?;
    Ok(Target { community, account: desk.find_account(community, &on.account).await? })
}

pub async fn run(desk: &Desk, command: Command, out: Output) -> Result<()> {
    match command {
        Command::Answer(asked) => answer(desk, *asked, out).await,
        Command::Revoke { on, what } => revoke(desk, on, what, out).await,
    }
}

async fn answer(desk: &Desk, Asked { on, options: list, parts }: Asked, out: Output) -> Result<()> {
    let target = target_of(desk, &on).await?;
    let options = desk.answer_options(target.clone()).await?;
    if list {
        let liftings = desk.guidance(target).await?.liftings;
        let mut value = json!(options);
        value["liftings"] = json!(liftings);
        return out.print(&value, || option_lines(&options, &liftings));
    }
    let answer = parts.into_answer(options)?;
    if on.preview {
        return print_preview(desk, desk.preview_answer(target, answer).await?, out).await;
    }
    let warnings = desk.preview_answer(target.clone(), answer.clone()).await?.preview.warnings;
    warnings.iter().for_each(|warning| note(warning));
    let mut request = AnswerRequest::new(target.community, target.account, answer);
    request.confirmed = on.confirm;
    send_and_print(desk, desk.answer(request).await?, out).await
}

impl Parts {
    fn into_answer(self, options: AnswerOptions) -> Result<Answer> {
        if let Some(why) = options.no_removal.filter(|_| self.remove_reported) {
            return Err(Error::bad_input(why));
        }
        let mut answer = if self.suggested { options.suggested } else { Answer::default() };
        let reported = options.posts.into_iter().filter(|post| post.reported && self.remove_reported);
        answer.remove.extend(reported.map(|post| post.id).chain(self.remove.into_iter().map(Into::into)));
        answer.penalty = self.sanction.or(answer.penalty);
        answer.length =
            self.days.map(Length::Days).or(self.no_end.then_some(Length::NoEnd)).unwrap_or_default();
        answer.lock_threads = self.lock_thread.into_iter().map(Into::into).collect();
        answer.lock_replies = self.lock_replies.into_iter().map(Into::into).collect();
        answer.rule =
            self.rule.map(BrokenRule::Listed).or(self.rule_text.map(BrokenRule::Typed)).or(answer.rule);
        if answer.penalty.is_none() && (self.cite.is_some() || answer.length != Length::Usual) {
            return Err(Error::bad_input("--cite, --days and --no-end go with a --sanction"));
        }
        answer.cite = self.cite.map(Into::into).or(answer.cite);
        (answer.reason, answer.quiet) = (self.reason.unwrap_or_default(), self.quiet);
        if answer == Answer::default() && !self.suggested {
            return Err(Error::bad_input("say what to do. --options lists what can be chosen"));
        }
        Ok(answer)
    }
}

async fn revoke(desk: &Desk, on: OnAccount, what: Revoked, out: Output) -> Result<()> {
    let lifting = match (what.sanction, what.lock_thread, what.lock_replies) {
        (_, Some(thread), _) => Lifting::ThreadLock { thread: thread.into() },
        (_, _, Some(post)) => Lifting::RepliesLock { post: post.into() },
        (Some(Penalty::Freeze), ..) => Lifting::Freeze,
        (Some(Penalty::MarkSensitive), ..) => Lifting::SensitiveMark,
        (penalty, ..) => {
            let sanction = penalty.filter(|penalty| *penalty != Penalty::Warn).and_then(Penalty::sanction);
            let sanction = sanction.ok_or_else(|| Error::bad_input("a warning cannot be taken back"))?;
            return decide(desk, on, Intent::LiftSanction { sanction }, out).await;
        }
    };
    let target = target_of(desk, &on).await?;
    match on.preview {
        true => print_preview(desk, desk.preview_lifting(target, lifting).await?, out).await,
        false => send_and_print(desk, desk.lift_measure(target, lifting, None).await?, out).await,
    }
}

async fn print_preview(desk: &Desk, planned: AnswerPreview, out: Output) -> Result<()> {
    planned.preview.warnings.iter().for_each(|warning| note(warning));
    print_plan(desk, &format!("Preview: {}", planned.preview.title), None, &planned.any_steps, out).await
}

fn option_lines(options: &AnswerOptions, liftings: &[LiftOption]) -> Vec<String> {
    let suggested = &options.suggested;
    let line = |chosen: bool, option: String, about: &str| {
        format!("{} {option:28} {about}", if chosen { '*' } else { ' ' }).trim_end().to_owned()
    };
    let mut lines =
        vec![format!("An answer to {} can hold these. --suggested takes those with a *.", options.name)];
    for post in &options.posts {
        lines.push(line(suggested.remove.contains(&post.id), format!("--remove {}", post.id), &post.excerpt));
    }
    for option in &options.penalties {
        let about = match (option.timed, options.open_ended) {
            (false, _) => option.label.clone(),
            (true, false) => format!("{}, for --days N", option.label),
            (true, true) => format!("{}, for --days N or with --no-end", option.label),
        };
        let flag = format!("--sanction {}", word(&option.penalty));
        lines.push(line(suggested.penalty == Some(option.penalty), flag, &about));
    }
    for (flag, locks) in [("--lock-thread", &options.lock_threads), ("--lock-replies", &options.lock_replies)]
    {
        lines.extend(locks.iter().map(|lock| line(false, format!("{flag} {}", lock.id), &lock.excerpt)));
    }
    for rule in &options.rules {
        let chosen = suggested.rule == Some(BrokenRule::Listed(rule.id.clone()));
        lines.push(line(chosen, format!("--rule {}", rule.id), &rule.text));
    }
    for report in &options.reports {
        let risk = if report.exposes_reporter { " (could show who reported)" } else { "" };
        let chosen = suggested.cite.as_ref() == Some(&report.id);
        lines.push(line(chosen, format!("--cite {}", report.id), &format!("{}{risk}", report.label)));
    }
    lines.extend(options.no_removal.clone());
    lines.extend(liftings.iter().map(|option| {
        let flag = match &option.lifting {
            Lifting::ThreadLock { thread } => format!("--lock-thread {thread}"),
            Lifting::RepliesLock { post } => format!("--lock-replies {post}"),
            Lifting::Freeze => "--sanction freeze".into(),
            _ => "--sanction mark_sensitive".into(),
        };
        format!("{}: revoke {flag}", option.label)
    }));
    lines
}
