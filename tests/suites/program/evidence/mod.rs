//! What a case keeps and shows as evidence.

mod archives;
mod editing;
mod forgetting;
mod keeping;
mod phrases;
mod showing;

use anteroom_desk::Target;
use anteroom_desk::evidence::{FullCase, WordChange, WordChangeKind};
use anteroom_engine::model::CommunityId;
use anteroom_tests::host::Host;
use anteroom_tests::stand_in::{Kind, StandIn, TestClock};
use chrono::TimeDelta;
use serde_json::Value;

pub async fn full_case(host: &Host, community: CommunityId, account: &str) -> FullCase {
    host.full_case(Target { community, account: account.into() }).await.unwrap()
}

/// A server that a moderator has connected.
pub struct Scene {
    pub host: Host,
    pub community: CommunityId,
}

impl Scene {
    pub async fn on(clock: &TestClock, server: &dyn StandIn) -> Self {
        let host = Host::new(clock).await;
        let community = host.connect(server).await;
        host.settle(community).await;
        Self { host, community }
    }

    pub async fn start(kind: Kind) -> (Box<dyn StandIn>, Self) {
        let clock = TestClock::default();
        let server = kind.start(&clock);
        let scene = Self::on(&clock, &*server).await;
        (server, scene)
    }

    /// Syncs between two pauses, so that what follows has a later date.
    pub async fn sync(&self) {
        self.host.clock.advance(TimeDelta::minutes(20));
        self.host.settle(self.community).await;
        self.host.clock.advance(TimeDelta::minutes(1));
    }

    pub fn target(&self, account: &str) -> Target {
        Target { community: self.community, account: account.into() }
    }

    pub async fn case(&self, account: &str) -> FullCase {
        full_case(&self.host, self.community, account).await
    }
}

async fn import(host: &Host, records: &[Value]) -> CommunityId {
    let lines: Vec<String> = records.iter().map(Value::to_string).collect();
    host.import_file(&host.file("garden.jsonl", lines.join("\n")), "Garden", "").await
}

/// Such as `a [-red-]{+blue+} pot`.
fn written(changes: &[WordChange]) -> String {
    let part = |change: &WordChange| match change.kind {
        WordChangeKind::Removed => format!("[-{}-]", change.text),
        WordChangeKind::Added => format!("{{+{}+}}", change.text),
        _ => change.text.clone(),
    };
    changes.iter().map(part).collect()
}
