//! A night's spam wave, with the autopilot on and the server's real rate limit in force.

use super::*;
use anteroom_engine::model::Time;
use std::collections::BTreeSet;

const SPAMMERS: usize = 300;

struct Night {
    scene: Scene,
    /// The write that each spammer should get.
    deserved: BTreeSet<String>,
    bystanders: Vec<String>,
    requests: Vec<Request>,
}

impl Night {
    /// Every bystander is reported for the same posts as the spammers, so only a safeguard saves them.
    async fn fall(settings: &[&str]) -> Self {
        let scene = Scene::new(Version::V4_6).await;
        let server = &scene.server;
        scene.host.set(scene.community, &[&AUTOPILOT[..], settings].concat()).await;
        let (mut deserved, mut bystanders) = (BTreeSet::new(), Vec::new());
        for n in 0..SPAMMERS {
            let name = format!("coins{n}");
            let spammer = match n % 10 {
                0 => scene.on_a_large_server(&name),
                farm => server.add_remote(&name, &format!("farm{farm}.example"), TimeDelta::zero()),
            };
            scene.spam_from(&spammer);
            deserved.insert(format!("suspend {spammer}"));
            if n % 60 == 0 {
                let [followed, hidden, fan] =
                    ["followed", "hidden", "fan"].map(|kind| scene.on_a_large_server(&format!("{kind}{n}")));
                server.follow(&scene.ada, &followed);
                server.follow(&scene.ben, &hidden);
                server.hide_followers(&hidden);
                server.follow(&fan, &scene.ben);
                let all = [followed, hidden, fan, server.add_member(&format!("member{n}"))];
                all.iter().for_each(|bystander| drop(scene.spam_from(bystander)));
                bystanders.extend(all);
            }
        }
        let victim = server.add_member("victim");
        let greetings: Vec<_> =
            (0..8).map(|_| server.add_post(&victim, None, "Good morning, everyone")).collect();
        for n in 0..4 {
            let remote = server.add_remote("actor", &format!("mob{n}.example"), TimeDelta::zero());
            for reporter in [remote, server.add_newcomer(&format!("mob{n}"))] {
                server.report_posts(&reporter, &greetings, "spam");
            }
        }
        bystanders.push(victim);
        // Connecting came before there was a budget to count against.
        server.wire().take_requests();
        Self { scene, deserved, bystanders, requests: Vec::new() }
    }

    /// A round, and then a wait as long as the rate limit's window.
    async fn pass_five_minutes(&mut self) {
        let problem = self.scene.problem().await;
        assert!(matches!(problem, None | Some(ProblemKind::RateLimited)), "{problem:?}");
        self.requests.extend(self.scene.server.wire().take_requests());
        self.scene.host.clock.advance(TimeDelta::seconds(301));
    }

    fn times(&self, path_end: &str) -> Vec<Time> {
        self.requests.iter().filter(|request| request.path.ends_with(path_end)).map(|r| r.at).collect()
    }

    /// How many were suspended, having checked that each deserved it and that nothing else was sent.
    fn suspended(&self) -> usize {
        let writes = self.scene.server.writes();
        let distinct: BTreeSet<_> = writes.iter().cloned().collect();
        assert!(distinct.len() == writes.len() && distinct.is_subset(&self.deserved), "{writes:?}");
        writes.len()
    }
}

#[tokio::test]
async fn with_the_cap_raised_every_spammer_is_suspended_once_and_nobody_else_is_touched() {
    let mut night = Night::fall(&["autopilot.max_suspensions_per_hour=1000"]).await;
    let dusk = night.scene.host.clock.now();
    while night.suspended() < SPAMMERS {
        assert!(night.scene.host.clock.now() - dusk < TimeDelta::hours(2), "only {}", night.suspended());
        night.pass_five_minutes().await;
    }
    let (calls, took) = (night.requests.len(), *night.times("/action").last().unwrap() - dusk);
    println!("{SPAMMERS} suspensions took {calls} calls and {} minutes", took.num_minutes());
    night.scene.sync().await;
    assert_eq!(night.suspended(), SPAMMERS);
    assert_eq!(
        BTreeSet::from_iter(night.scene.queued().await),
        BTreeSet::from_iter(night.bystanders.clone())
    );
    let times = night.times("");
    assert!(
        times.windows(301).all(|calls| calls[300] - calls[0] > TimeDelta::minutes(5)),
        "within the limit"
    );
}

#[tokio::test]
async fn with_the_default_cap_it_stops_at_thirty_in_an_hour() {
    let mut night = Night::fall(&[]).await;
    for _ in 0..12 {
        night.pass_five_minutes().await;
    }
    assert_eq!(night.suspended(), 30);
    assert!(night.scene.host.overview().await.unwrap().communities[0].capped);
}
