//! Answering a complaint.

mod afterwards;
mod choices;
mod command_line;
mod practice;
mod private_messages;
mod servers;

use anteroom_desk::answers::{AnswerPreview, AnswerRequest};
use anteroom_desk::{Decided, Options, Result, Target};
use anteroom_engine::model::CommunityId;
use anteroom_engine::plan::{Answer, Penalty};
use anteroom_tests::host::Host;
use anteroom_tests::stand_in::TestClock;

const SOCIAL: &str = "harbour.example";
const FORUM: &str = "The Mending Bench";

/// One account, and a desk to answer on.
struct Accused<'a> {
    host: &'a Host,
    target: Target,
}

/// With the window's guards, and no grace period.
async fn practising() -> Host {
    let host =
        Host::with(&TestClock::default(), |options| options.guard_keys = Options::window().guard_keys).await;
    host.add_practice().await.unwrap();
    host
}

fn imposing(penalty: Penalty) -> Answer {
    let mut answer = Answer::default();
    answer.penalty = Some(penalty);
    answer
}

impl<'a> Accused<'a> {
    fn new(host: &'a Host, community: CommunityId, account: &str) -> Self {
        Self { host, target: Target { community, account: account.into() } }
    }

    async fn named(host: &'a Host, community: &str, account: &str) -> Self {
        Self::new(host, host.find_community(community).await.unwrap(), account)
    }

    async fn options(&self) -> anteroom_engine::plan::AnswerOptions {
        self.host.answer_options(self.target.clone()).await.unwrap()
    }

    async fn preview(&self, answer: &Answer) -> Result<AnswerPreview> {
        self.host.preview_answer(self.target.clone(), answer.clone()).await
    }

    /// Records what the preview shows, and sends nothing.
    async fn answer(&self, answer: &Answer) -> Decided {
        let mut request =
            AnswerRequest::new(self.target.community, self.target.account.clone(), answer.clone());
        request.previewed = Some(self.preview(answer).await.unwrap().preview.digest);
        request.confirmed = true;
        self.host.answer(request).await.unwrap()
    }

    async fn refusal(&self, answer: &Answer) -> String {
        self.preview(answer).await.unwrap_err().message
    }
}

fn kinds(planned: &AnswerPreview) -> Vec<String> {
    let kind = |view: &anteroom_desk::AnyStepView| view.measure.map_or(view.step.kind.name(), |it| it.name());
    planned.any_steps.iter().map(kind).collect()
}
