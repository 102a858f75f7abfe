//! Three invented communities to practise on. Nobody in them exists, and every address ends in `.example`.
//!
//! Each has a text file beside this one, in sections: `past` deals its earlier months out of the pools of
//! names and prose there, and `today` reads the script of what is waiting now.
//!
//! Records are numbered as they are made, and one that a release made is known as invented only while it is still
//! made here. So add posts and reports at the end of a script, and never reword or drop one.

mod abilities;
mod dice;
mod extras;
mod install;
mod past;
mod pictures;
mod today;

pub(crate) use abilities::abilities;
pub(crate) use pictures::picture;

use anteroom_engine::model::{Account, AccountId, Batch, Post, PostId, PostKind, Report, Thread, Time};
use anteroom_engine::plan::Intent;
use anteroom_engine::policy::Policy;
use anteroom_store::Community;

const GARDEN: &str = "Allotment Talk";
const REPAIR: &str = "The Mending Bench";
const SOCIAL: &str = "harbour.example";

pub(crate) struct Practice {
    pub name: String,
    pub policy: Policy,
    pub batch: Batch,
    /// What its moderators decided, oldest first.
    pub past: Vec<(Time, AccountId, Intent)>,
}

/// Which of the three it is, whatever it is called now. Earlier releases kept that in its name alone.
pub(crate) fn original_name(community: &Community) -> Option<&'static str> {
    let known_as = if community.remote.is_empty() { &community.name } else { &community.remote };
    [GARDEN, REPAIR, SOCIAL].into_iter().find(|name| community.practice && known_as.starts_with(name))
}

/// It stands for a social server, and not a forum.
pub(crate) fn is_social(community: &Community) -> bool {
    original_name(community) == Some(SOCIAL)
}

/// The same communities every time, with their history ending at `now`.
pub(crate) fn communities(now: Time) -> Vec<Practice> {
    let mut garden = Policy::default();
    garden.gate.enabled = false;
    garden.approval.enabled = true;
    let mut social = Policy::default();
    social.gate.enabled = false;
    social.gate.check_reputation = false;
    social.reports.phrases = vec!["claim your lantern tokens".into(), "recovered my lost wallet".into()];
    [
        (GARDEN, garden, include_str!("garden.txt")),
        (REPAIR, Policy::default(), include_str!("repair.txt")),
        (SOCIAL, social, include_str!("social.txt")),
    ]
    .into_iter()
    .zip(1..)
    .map(|((name, policy, text), seed)| {
        let mut practice = Practice { name: name.into(), policy, batch: Batch::default(), past: Vec::new() };
        past::deal(&mut practice, Source(text), dice::Dice::new(seed), now);
        today::play(&mut practice, Source(text), now);
        extras::write_profiles(&mut practice, Source(text));
        practice.batch.posts.sort_by_key(|post| post.created_at);
        practice.past.sort_by_key(|(at, ..)| *at);
        practice
    })
    .collect()
}

#[derive(Clone, Copy)]
struct Source(&'static str);

impl Source {
    fn lines(self, section: &str) -> Vec<&'static str> {
        let heading = format!("[{section}]");
        let lines = self.0.lines().skip_while(|line| *line != heading).skip(1);
        lines.take_while(|line| !line.starts_with('[')).filter(|line| !line.trim().is_empty()).collect()
    }

    fn words(self, section: &str) -> Vec<&'static str> {
        self.lines(section).into_iter().flat_map(str::split_whitespace).collect()
    }
}

/// A name with a host belongs to another server.
fn account(name: &str, joined: Time) -> Account {
    let server = name.split_once('@').map(|(_, host)| host.to_owned());
    Account {
        name: name.to_owned(),
        created_at: Some(joined),
        local: server.is_none(),
        server,
        ..Account::new(name)
    }
}

impl Practice {
    /// Opens a thread. An empty title is none, as on a social server.
    fn topic(&mut self, author: &str, at: Time, title: &str, text: &str) -> &mut Post {
        let thread = Thread {
            id: format!("t{}", self.batch.threads.len() + 1).into(),
            title: (!title.is_empty()).then(|| title.to_owned()),
            ..Thread::default()
        };
        let topic = Post {
            kind: PostKind::Topic,
            thread: thread.id.clone(),
            title: thread.title.clone(),
            ..Post::default()
        };
        self.batch.threads.push(thread);
        self.write(topic, author, at, text)
    }

    fn reply(&mut self, parent: &PostId, author: &str, at: Time, text: &str) -> &mut Post {
        let answered = self.batch.posts.iter().rfind(|post| post.id == *parent);
        let thread = answered.expect("a reply follows its parent").thread.clone();
        self.write(Post { thread, parent: Some(parent.clone()), ..Post::default() }, author, at, text)
    }

    fn write(&mut self, place: Post, author: &str, at: Time, text: &str) -> &mut Post {
        let posts = &mut self.batch.posts;
        let id = format!("p{}", posts.len() + 1).into();
        posts.push(Post { id, author: author.into(), created_at: Some(at), content: text.into(), ..place });
        posts.last_mut().expect("it was just pushed")
    }

    /// Reports the target's latest posts, as many as `attached`.
    fn report(&mut self, by: &str, target: &str, at: Time, category: &str, attached: usize) -> &mut Report {
        let written = |post: &&Post| post.author.0 == target && post.created_at <= Some(at);
        let posts = self.batch.posts.iter().rev().filter(written).take(attached);
        let reports = &mut self.batch.reports;
        reports.push(Report {
            id: format!("r{}", reports.len() + 1).into(),
            reporter: by.into(),
            target: target.into(),
            category: category.into(),
            posts: posts.map(|post| post.id.clone()).collect(),
            created_at: Some(at),
            ..Report::default()
        });
        reports.last_mut().expect("it was just pushed")
    }

    fn appeal(&mut self, account: &str, at: Time, text: &str) {
        self.batch.appeals.push(anteroom_engine::model::Appeal {
            id: format!("a{}", self.batch.appeals.len() + 1).into(),
            account: account.into(),
            text: text.into(),
            created_at: at,
            state: Default::default(),
        });
    }
}
