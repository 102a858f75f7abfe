//! The suite's people name their calls as API v3 does. This is how they make them on 1.0, written apart from the
//! connector's own table so that neither hides a mistake in the other.

use reqwest::Method;
use serde_json::Value;

pub fn on_v4(method: Method, path: &str, mut fields: Value) -> (Method, &str, Value) {
    if ["/community/ban_user", "/admin/purge/comment", "/post/lock"].contains(&path) {
        fields["reason"] = "Because".into();
    }
    if let Some(remove) = fields.get("remove_data").cloned() {
        fields["remove_or_restore_data"] = remove;
    }
    let (method, path) = match path {
        "/post/delete" => (Method::DELETE, "/post"),
        "/comment/delete" => (Method::DELETE, "/comment"),
        "/user" => (method, "/person"),
        "/user/login" => (method, "/account/auth/login"),
        "/user/logout" => (method, "/account/auth/logout"),
        "/user/register" => (method, "/account/auth/register"),
        "/user/block" => (method, "/account/block/person"),
        "/user/report_count" => (method, "/account/unread_counts"),
        "/user/save_user_settings" => (method, "/account/settings/save"),
        "/user/mark_all_as_read" => (method, "/account/notification/mark_as_read/all"),
        _ => (method, path),
    };
    (method, path, fields)
}
