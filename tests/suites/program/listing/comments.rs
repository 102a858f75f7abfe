//! Invented comments on a baking forum. `seller7` advertises, and `baker7` talks about bread.

use serde_json::{Value, json};

pub const POLICY: &str = "[approval]\nenabled = true\n[gate]\nenabled = false\n";

fn pick<'a>(choices: &[&'a str], n: usize) -> &'a str {
    choices[n % choices.len()]
}

pub fn advert(n: usize) -> String {
    let call = pick(&["Claim", "Grab", "Unlock", "Order", "Win"], n);
    let goods = pick(&["cheap followers", "casino bonus chips", "replica watches", "instant loans"], n / 2);
    let hurry = pick(&["today only", "limited offer", "no deposit needed"], n / 3);
    format!("{call} {goods} now, {hurry}! Visit https://deal{n}.example/promo")
}

pub fn remark(n: usize) -> String {
    let loaf = pick(&["rye loaf", "sourdough", "brioche", "focaccia", "seeded bloomer"], n);
    let result = pick(&["rose well", "came out dense", "had a lovely crust", "split at the side"], n / 2);
    let cause = pick(&["a cold proof", "more kneading", "using the dutch oven"], n / 3);
    format!("My {loaf} {result} after {cause} of {} minutes, thanks for the recipe", 20 + n)
}

/// Written `minute` minutes into a day in the past.
pub fn post(author: &str, minute: usize, content: &str) -> Value {
    json!({ "type": "post", "id": format!("{author}-{minute}"), "author": author, "thread": "bread",
        "created_at": 1_700_000_000 + minute * 60, "content": content })
}

/// An account and its one post.
pub fn newcomer(name: &str, minute: usize, content: &str) -> [Value; 2] {
    [json!({ "type": "account", "id": name }), post(name, minute, content)]
}

/// Sellers and bakers by turns, all waiting.
pub fn waiting(pairs: usize) -> Vec<Value> {
    let pair = |n| {
        [
            newcomer(&format!("seller{n}"), 2 * n, &advert(n)),
            newcomer(&format!("baker{n}"), 2 * n + 1, &remark(n)),
        ]
    };
    (0..pairs).flat_map(pair).flatten().collect()
}

/// A labelled past, long enough for the score to have a record. None of it waits.
pub fn past() -> Vec<Value> {
    let settled = |name: String, n: usize, content: String, label: &str, approval: &str| {
        let mut post = post(&name, n, &content);
        post["label"] = label.into();
        [json!({ "type": "account", "id": name, "approval": approval }), post]
    };
    let pair = |n| {
        [
            settled(format!("banned{n}"), n, advert(n), "spam", "spammer"),
            settled(format!("member{n}"), n, remark(n), "ok", "approved"),
        ]
    };
    (100..400).flat_map(pair).flatten().collect()
}

/// `olive` reports the first post of `target`.
pub fn report(target: &str, minute: usize, category: &str, comment: &str) -> Value {
    json!({ "type": "report", "id": format!("on-{target}"), "reporter": "olive", "target": target,
        "category": category, "comment": comment, "posts": [format!("{target}-{minute}")] })
}
