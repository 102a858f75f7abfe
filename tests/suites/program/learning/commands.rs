//! `check --learned-from` and `queue`, with nothing running in between.

use super::*;
use anteroom_tests::program::Program;

async fn check(host: &Host, records: &[Value]) -> Value {
    let file = host.file("new.jsonl", lines(records));
    Program::on(&host.data_dir()).json(&["check", file.to_str().unwrap(), "--learned-from", "plots"]).await
}

#[tokio::test]
async fn check_scores_a_file_without_its_labels_and_changes_nothing_else() {
    let (host, _) = community_of(&[labelled_pairs(70)]).await;
    let mut scored = check(&host, &newcomers()).await;
    assert_eq!([&scored["posts"][0]["looks"], &scored["posts"][1]["looks"]], ["spam", "fine"]);
    let lies = newcomers()
        .into_iter()
        .zip(["ok", "spam"])
        .map(|(post, label)| with(post, json!({ "label": label })));
    assert_eq!(check(&host, &lies.collect::<Vec<_>>()).await, scored);
    let reported = check(&host, &[post("grower", QUESTION), report("grower", "harassment")]).await;
    assert_eq!(reported["posts"][0]["looks"], "unsure");

    for post in scored["posts"].as_array_mut().unwrap() {
        let post = post.as_object_mut().unwrap();
        assert!((0.0..1.0).contains(&post.remove("spam_score").unwrap().as_f64().unwrap()));
        post.remove("looks");
    }
    let file = host.file("new.jsonl", lines(&newcomers()));
    assert_eq!(Program::on(&host.data_dir()).json(&["check", file.to_str().unwrap()]).await, scored);
}

#[tokio::test]
async fn check_leaves_the_scores_out_and_says_why_when_too_little_is_known() {
    let only_good = labelled_pairs(40).into_iter().filter(|post| post["label"] == "ok").collect();
    let (host, _) = community_of(&[only_good]).await;
    let checked = check(&host, &newcomers()).await;
    assert!(checked["posts"][0].get("spam_score").is_none() && checked["posts"][0].get("looks").is_none());
    assert!(checked["notes"].to_string().contains("0 spam posts and 40 good posts"), "{checked}");

    let file = host.file("new.jsonl", lines(&newcomers()));
    let ran = Program::on(&host.data_dir())
        .run(&["check", file.to_str().unwrap(), "--learned-from", "Nowhere"])
        .await;
    assert!(ran.status == 2 && ran.err.contains("Nowhere") && ran.out.is_empty(), "{ran:?}");
}

#[tokio::test]
async fn the_queue_knows_the_decision_of_a_moment_ago() {
    let (host, _) = community_of(&[labelled_pairs(10), newcomers(), vec![post("twin", QUESTION)]]).await;
    host.learn(None).await.unwrap();
    let program = Program::on(&host.data_dir());
    let grower = async || {
        let queue = program.json(&["queue"]).await;
        let case =
            queue["cases"].as_array().unwrap().iter().find(|case| case["account"] == "grower").unwrap();
        assert_eq!(case["looks"], "unsure");
        case["spam_score"].as_f64().unwrap()
    };
    let before = grower().await;
    program.json(&["spam", "Plots", "twin"]).await;
    assert!(grower().await > before + 0.3);
}
