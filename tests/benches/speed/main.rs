//! `cargo xtask bench [PART]...`: each figure beside its baseline from the same run. The parts are `files`,
//! `desk`, `window` and `wave`; docs/performance.md gives the method.

mod desk;
mod files;
mod generate;
mod table;
mod wave;
mod window;

#[tokio::main]
async fn main() {
    let parts: Vec<String> = std::env::args().skip(1).filter(|word| !word.starts_with('-')).collect();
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
}
