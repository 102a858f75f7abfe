//! A call as API v4 takes it.

use reqwest::Method;
use serde_json::{Value, json};

/// The one list of all reports.
pub const REPORTS: &str = "/report/list";

pub fn request(method: Method, path: &str, mut fields: Value) -> (Method, &str, Value) {
    // An admin is otherwise shown a community's reports only once they are three days old.
    let reports = |kind: &str| (REPORTS, json!({ "type_": kind, "show_community_rule_violations": true }));
    let (method, (path, more)) = match path {
        "/comment/delete" => (Method::DELETE, ("/comment", Value::Null)),
        "/private_message/delete" => (Method::DELETE, ("/private_message", Value::Null)),
        _ => (
            method,
            match path {
                // Or the token ends after a week.
                "/user/login" => ("/account/auth/login", json!({ "stay_logged_in": true })),
                "/user/logout" => ("/account/auth/logout", Value::Null),
                "/user/validate_auth" => ("/account/validate_auth", Value::Null),
                "/user/report_count" => ("/account/unread_counts", Value::Null),
                "/user/ban" => ("/admin/ban", Value::Null),
                "/private_message/list" => {
                    ("/account/notification/list", json!({ "type_": "private_message" }))
                }
                "/post/report/list" => reports("posts"),
                "/comment/report/list" => reports("comments"),
                "/private_message/report/list" => reports("private_messages"),
                // The account's own settings would cut the feeds short, hide pictures, and mark everything read.
                "/post/list" => (
                    path,
                    json!({ "time_range_seconds": 0, "hide_posts_with_media": false, "mark_as_read": false }),
                ),
                "/comment/list" => (path, json!({ "time_range_seconds": 0 })),
                // Or the removals and restorations that come with a ban are left out.
                "/modlog" => (path, json!({ "show_bulk": true })),
                _ => (path, Value::Null),
            },
        ),
    };
    if let Some(fields) = fields.as_object_mut() {
        for name in ["type_", "sort"] {
            if let Some(Value::String(word)) = fields.get_mut(name) {
                *word = if word == "ModBan" { "admin_ban".into() } else { snake_case(word) };
            }
        }
        let expires = fields.remove("expires");
        fields.extend(expires.map(|at| ("expires_at".to_owned(), at)));
        fields.extend(more.as_object().cloned().unwrap_or_default());
    }
    (method, path, fields)
}

fn snake_case(word: &str) -> String {
    let parted = word
        .char_indices()
        .flat_map(|(at, c)| (at > 0 && c.is_uppercase()).then_some('_').into_iter().chain([c]));
    parted.collect::<String>().to_lowercase()
}
