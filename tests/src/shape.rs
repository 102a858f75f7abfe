//! Compares the shape of a stand-in's answer with recordings of the real server.

use std::collections::BTreeSet;
use std::mem::discriminant;

use serde_json::Value;

/// The paths at which `stand_in` has a field or a JSON type that none of the `recorded` bodies
/// has there, sorted and each given once: `$`, `$.account.id`, `$[].statuses[].url`.
///
/// - Values are not compared, whole and fractional numbers are one type, and the stand-in may
///   leave fields out. Nothing is listed below a path that is listed itself.
/// - The items of all the recorded arrays at one path are pooled.
/// - A null in the stand-in passes wherever the field was recorded at all. A few recordings cannot
///   show that a field is never null, and a null never makes a connector's work easier.
/// - A recorded null vouches for null alone, and an empty recorded array for no item: a value there
///   is listed, since it is what a connector could wrongly come to rely on. Pass more recordings of
///   the same thing, or have the test excuse that path with a reason.
pub fn invented(stand_in: &Value, recorded: &[&Value]) -> Vec<String> {
    let mut paths = BTreeSet::new();
    compare(stand_in, recorded, "$", &mut paths);
    paths.into_iter().collect()
}

fn compare(ours: &Value, recorded: &[&Value], path: &str, paths: &mut BTreeSet<String>) {
    let vouches = |theirs: &&Value| ours.is_null() || discriminant(*theirs) == discriminant(ours);
    if !recorded.iter().any(vouches) {
        paths.insert(path.to_owned());
        return;
    }
    match ours {
        Value::Object(fields) => {
            for (name, value) in fields {
                let theirs: Vec<_> = recorded.iter().filter_map(|body| body.get(name)).collect();
                compare(value, &theirs, &format!("{path}.{name}"), paths);
            }
        }
        Value::Array(items) => {
            let arrays = recorded.iter().filter_map(|body| body.as_array());
            let theirs: Vec<_> = arrays.flatten().collect();
            for item in items {
                compare(item, &theirs, &format!("{path}[]"), paths);
            }
        }
        _ => {}
    }
}
