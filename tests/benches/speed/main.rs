//! `cargo xtask bench [PART]...`: each figure beside its baseline from the same run. The parts are `files`,
//! `desk`, `window`, `wave` and `learning`; docs/performance.md gives the method.

mod desk;
mod files;
mod generate;
mod learning;
mod learning_cost;
mod table;
mod wave;
mod window;

#[tokio::main]
async fn main() {
    let words = std::env::args().skip(1).filter(|word| !word.starts_with('-'));
    let (settings, parts): (Vec<String>, Vec<String>) = words.partition(|word| word.contains('='));
    let setting = |name: &str| settings.iter().find_map(|word| word.strip_prefix(name)?.strip_prefix('='));
    if let Some(folder) = setting(learning_cost::DECIDE_IN) {
        return learning_cost::decide_in(folder.as_ref(), parts == ["learning"]).await;
    }
    let wanted = |part: &str| parts.is_empty() || parts.iter().any(|named| named == part);
    // On the disk that the build is on, because a temporary folder may be in memory.
    let folder = tempfile::tempdir_in(env!("CARGO_TARGET_TMPDIR")).unwrap();
    table::heading();
    if wanted("files") {
        files::measure(folder.path()).await;
    }
    if wanted("desk") || wanted("window") {
        let large = desk::Data::build(folder.path(), 1_000_000).await;
        if wanted("desk") {
            desk::measure(&desk::Data::build(folder.path(), 10_000).await, &large).await;
        }
        large.desk.close().await;
        if wanted("window") {
            window::measure(&large.folder).await;
        }
    }
    if wanted("wave") {
        wave::measure().await;
    }
    if wanted("learning") {
        learning::measure().await;
        let posts = setting("posts").map_or(1_000_000, |posts| posts.parse().expect("posts= takes a number"));
        learning_cost::measure(folder.path(), posts).await;
    }
}
