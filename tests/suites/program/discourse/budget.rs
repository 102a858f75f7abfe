//! Living within a user API key's 20 calls a minute and 2,880 a day, by the stand-in's own log.

use super::*;
use anteroom_engine::model::Time;

fn call_times(forum: &Discourse) -> Vec<Time> {
    let requests = forum.wire().take_requests().into_iter();
    requests.filter(|request| request.header("user-api-key").is_some()).map(|request| request.at).collect()
}

fn most_within(times: &[Time], span: TimeDelta) -> usize {
    let ending_at =
        |(index, at): (usize, &Time)| index + 1 - times.partition_point(|earlier| *earlier <= *at - span);
    times.iter().enumerate().map(ending_at).max().unwrap_or(0)
}

#[tokio::test]
async fn a_small_forums_first_sync_fits_in_one_minute() {
    for version in BOTH {
        let clock = TestClock::default();
        let forum = Discourse::start(&clock, version);
        let [ada, bo, new] = [forum.add_member("ada"), forum.add_member("bo"), forum.add_newcomer("nia")];
        let topic = forum.add_post(&ada, None, "Which beans?");
        (0..70).for_each(|n| drop(forum.add_post(&bo, Some(&topic), &format!("Reply {n}"))));
        forum.add_report(&ada, &forum.add_post(&new, Some(&topic), ADVERT), true);
        forum.add_sign_up("gil", "I grow leeks");
        clock.advance(TimeDelta::minutes(1));
        let host = Host::new(&clock).await;
        let id = host.connect(&forum).await;
        assert_eq!(host.sync_once(id).await.problem, None);
        assert_eq!(host.queued(id).await.len(), 2);
    }
}

#[tokio::test]
async fn a_wave_is_read_and_held_across_many_interruptions() {
    let scene = Scene::on(Version::Old).await;
    scene.host.set(scene.id, &["autopilot.hold=true"]).await;
    let posts = Vec::from_iter((0..24).map(|n| {
        let post = scene.forum.add_post(&scene.forum.add_stranger(&format!("promo{n}")), None, ADVERT);
        scene.flag(&post, 1);
        post
    }));
    for _ in 0..45 {
        scene.clock.advance(TimeDelta::seconds(61));
        scene.host.run_due().await.unwrap();
    }
    assert!(posts.iter().all(|post| !scene.forum.is_public(post) && scene.forum.is_locked(post)));
    assert_eq!((scene.forum.writes().len(), scene.forum.refusals()), (4 * 24, 0));
    assert_eq!(scene.host.outbox().await.unwrap(), []);
}

/// 720 posts by members, 48 newcomers held (a third appeal, and all are approved in two sittings) and
/// 8 spammers with 5 posts each.
#[tokio::test]
async fn a_busy_day_stays_within_the_keys_limits() {
    let scene = Scene::on(Version::New).await;
    let forum = &scene.forum;
    forum.lift_limits();
    scene.host.set(scene.id, &["autopilot.hold=true", "autopilot.suspend=true"]).await;
    let members = Vec::from_iter((0..60).map(|n| forum.add_member(&format!("member{n}"))));
    let topics =
        Vec::from_iter(members[..12].iter().map(|member| forum.add_post(member, None, "A question")));
    let (mut newcomers, mut spammers, mut approved) = (Vec::<(String, String)>::new(), Vec::new(), 0);
    for poll in 0..720 {
        let topic = Some(topics[poll % 11].as_str());
        forum.add_post(&members[poll % 60], topic, &format!("Thought {poll}"));
        if poll < 672 && poll % 14 == 0 {
            let new = forum.add_newcomer(&format!("new{poll}"));
            newcomers.push((new.clone(), forum.add_post(&new, topic, &format!("Hello {poll}"))));
        }
        if poll < 672 && poll % 42 == 10 {
            forum.appeal(&newcomers.last().unwrap().0, "Please look again");
        }
        if poll % 90 == 5 {
            let spammer = forum.add_stranger(&format!("promo{poll}"));
            let posts = Vec::from_iter((0..5).map(|_| forum.add_post(&spammer, topic, ADVERT)));
            scene.flag(&posts[0], 2);
            spammers.push((spammer, posts));
        }
        if poll == 349 || poll == 680 {
            for (new, _) in &newcomers[approved..] {
                scene.decide(new, Intent::Approve).await;
            }
            approved = newcomers.len();
        }
        scene.clock.advance(TimeDelta::minutes(2));
        scene.host.run_due().await.unwrap();
    }

    let times = call_times(forum);
    let (minute, day) = (most_within(&times, TimeDelta::minutes(1)), most_within(&times, TimeDelta::days(1)));
    println!("at most {minute} calls in a minute, and {day} in the day");
    assert!(newcomers.iter().all(|(_, post)| forum.is_public(post) && forum.staff_notice(post).is_none()));
    let messages: usize = newcomers.iter().map(|(new, _)| forum.messages_to(new).len()).sum();
    assert_eq!(messages, 48 + 16, "one for each hold, and an answer to each appeal");
    assert!(
        spammers
            .iter()
            .all(|(who, posts)| forum.is_sanctioned(who) && posts.iter().all(|p| forum.is_deleted(p)))
    );
    let linked = forum.notices().join("\n").matches("[Read the post]").count();
    assert_eq!((newcomers.len(), spammers.len(), linked), (48, 8, 48));
    scene.assert_idle().await;
    // Polling stops at 2,580, so a day that ends below that was never cut short.
    assert!(minute <= 20 && day < 2_580, "{minute} a minute, {day} a day");
}
