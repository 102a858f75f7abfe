//! Profiles in archives.

use super::{full_case, import};
use anteroom_tests::host::Host;
use anteroom_tests::stand_in::TestClock;
use serde_json::{Value, json};

#[tokio::test]
async fn a_profile_goes_through_an_import_and_an_export_whole() {
    let profile = json!({
        "bio": "Potter\n<b>and</b> “kiln” fan", "fields": [{ "name": "Shop", "value": "pots.example", "verified": true }],
        "links": ["https://pots.example/"], "avatar": "https://social.example/a.png",
        "header": "https://social.example/h.png", "posts": 12, "followers": 0, "following": 900, "bot": true,
        "moved_to": "ada@far.example", "blanked": true,
    });
    let host = Host::new(&TestClock::default()).await;
    let garden = import(&host, &[json!({ "type": "account", "id": "ada", "profile": profile })]).await;
    let path = host.file("out.jsonl", "");
    host.export_to(garden, path.clone()).await.unwrap();
    let exported: Value = serde_json::from_str(&std::fs::read_to_string(path).unwrap()).unwrap();
    assert_eq!(exported["profile"], profile);
}

#[tokio::test]
async fn another_programs_profile_field_stops_no_import() {
    for profile in
        [json!("https://forum.example/u/ada"), json!([1]), json!({ "posts": [], "bio": { "en": "Hi" } })]
    {
        let host = Host::new(&TestClock::default()).await;
        let garden = import(&host, &[json!({ "type": "account", "id": "ada", "profile": profile })]).await;
        assert_eq!(full_case(&host, garden, "ada").await.evidence.profile, None);
    }
}
