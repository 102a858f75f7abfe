//! An answer of API v4, in the shape that the connector reads. A part that is missing stays missing, so that whoever
//! reads it finds it malformed.

use serde_json::{Map, Value, json};

/// Stands for a moderator whom the modlog does not name.
pub const UNNAMED: i64 = 0;

const RENAMED: [(&str, &str); 5] = [
    ("published_at", "published"),
    ("updated_at", "updated"),
    ("expires_at", "expires"),
    ("ban_expires_at", "ban_expires"),
    ("ap_id", "actor_id"),
];

/// By 1.0's kind, the list that an entry belongs in, and its own name there.
const LOGGED: [(&str, &str, &str); 8] = [
    ("mod_remove_post", "removed_posts", "mod_remove_post"),
    ("mod_remove_comment", "removed_comments", "mod_remove_comment"),
    ("mod_ban_from_community", "banned_from_community", "mod_ban_from_community"),
    ("admin_ban", "banned", "mod_ban"),
    ("mod_lock_post", "locked_posts", "mod_lock_post"),
    ("mod_lock_comment", "locked_comments", "mod_lock_comment"),
    ("mod_warn_post", "warnings", "mod_warn"),
    ("mod_warn_comment", "warnings", "mod_warn"),
];

/// `path` is the one that the connector asked for, and `body` is an object.
pub fn answer(path: &str, mut body: Value) -> Value {
    respell(&mut body);
    match path {
        "/user/report_count" => {
            let open = body["report_count"].take();
            return json!({ "post_reports": open, "comment_reports": open, "private_message_reports": open });
        }
        "/user/ban" => body["banned"] = body["person_view"]["banned"].clone(),
        "/account" => {
            body["person_blocks"] = each(&body["person_blocks"], |person| json!({ "target": person }));
            body["instance_blocks"] = each(&body["instance_persons_blocks"], |it| json!({ "instance": it }));
            body["community_blocks"] = each(&body["community_blocks"], |it| json!({ "community": it }));
        }
        "/modlog" => sort_entries(&mut body),
        "/private_message/list" => body["private_messages"] = each(&body["items"], |row| row["data"].clone()),
        "/post/list" => body["posts"] = body["items"].take(),
        "/comment/list" => body["comments"] = body["items"].take(),
        "/post/report/list" => body["post_reports"] = body["items"].take(),
        "/comment/report/list" => body["comment_reports"] = body["items"].take(),
        "/private_message/report/list" => body["private_message_reports"] = body["items"].take(),
        "/admin/registration_application/list" => body["registration_applications"] = body["items"].take(),
        _ => {}
    }
    body
}

fn each(list: &Value, change: impl Fn(&Value) -> Value) -> Value {
    list.as_array().map_or(Value::Null, |items| items.iter().map(change).collect())
}

fn respell(value: &mut Value) {
    match value {
        Value::Array(items) => items.iter_mut().for_each(respell),
        Value::Object(fields) => {
            fields.values_mut().for_each(respell);
            for (new, old) in RENAMED {
                let value = fields.remove(new);
                fields.extend(value.map(|value| (old.to_owned(), value)));
            }
            unfold(fields);
        }
        _ => {}
    }
}

/// 1.0 keeps counts in the post or the person, and a person's ban beside them.
fn unfold(row: &mut Map<String, Value>) {
    let pick = |from: &Value, names: &[&str]| {
        names.iter().map(|name| (*name, from[name].clone())).collect::<Value>()
    };
    if let Some(item) = row.get("comment").or(row.get("post")).filter(|item| item.is_object()) {
        row.insert("counts".into(), pick(item, &["score", "comments", "published"]));
        let blurhash = row.get("image_details").map(|image| image["blurhash"].clone());
        if let (Some(blurhash), Some(Value::Object(post))) = (blurhash, row.get_mut("post")) {
            post.insert("blurhash".into(), blurhash);
        }
    } else if let (Some(banned), Some(person)) = (row.get("banned").cloned(), row.get("person")) {
        let (counts, until) =
            (pick(person, &["post_count", "comment_count"]), row.get("ban_expires").cloned());
        row.insert("counts".into(), counts);
        if let Some(Value::Object(person)) = row.get_mut("person") {
            person.extend([("banned".into(), banned), ("ban_expires".into(), until.into())]);
        }
    }
}

/// 1.0 has one list. `oldest` is the date at which this page of it ends.
fn sort_entries(body: &mut Value) {
    let Value::Array(rows) = body["items"].take() else { return };
    body["oldest"] = rows.last().map(|row| row["modlog"]["published"].clone()).into();
    for (_, list, _) in LOGGED {
        body[list] = json!([]);
    }
    for row in rows {
        let entry = &row["modlog"];
        let Some((_, list, name)) = LOGGED.into_iter().find(|(kind, ..)| entry["kind"] == *kind) else {
            continue;
        };
        let sorted = json!({
            name: {
                "id": entry["id"], "reason": entry["reason"], "expires": entry["expires"], "when_": entry["published"],
                "mod_person_id": row["moderator"]["id"].as_i64().unwrap_or(UNNAMED),
                "removed": entry["is_revert"].as_bool().map(|reverts| !reverts),
                "in_bulk": !entry["bulk_action_parent_id"].is_null(),
            },
            "post": row["target_post"], "comment": row["target_comment"], "community": row["target_community"],
            "commenter": row["target_person"], "banned_person": row["target_person"],
            "moderator": row["target_instance"]["id"].as_i64().map(|id| json!({ "instance_id": id })),
        });
        if let Some(list) = body[list].as_array_mut() {
            list.push(sorted);
        }
    }
}
