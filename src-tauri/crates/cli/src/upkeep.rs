//! `backup`, `restore`, `retention` and `erase`.

use crate::output::Output;
use anteroom_desk::engine::wording::count;
use anteroom_desk::{Desk, Error, ErrorCode, Options, Preferences, Result, Target};
use serde_json::json;
use std::path::{Path, PathBuf};

pub async fn back_up(desk: &Desk, file: PathBuf, out: Output) -> Result<()> {
    desk.back_up(file.clone()).await?;
    out.print(&json!({ "backup": file.to_string_lossy() }), || {
        vec![format!("Backed up to {}. It holds no tokens.", file.display())]
    })
}

pub async fn restore(options: Options, file: &Path, out: Output) -> Result<()> {
    let kept = options.folder()?.join("backups");
    anteroom_desk::restore(options, file).await?;
    let done = format!("Restored {}. The data that it replaced is in {}.", file.display(), kept.display());
    out.print(&json!({ "restored": file.to_string_lossy() }), || vec![done])
}

pub async fn retention(desk: &Desk, days: Option<u32>, off: bool, out: Output) -> Result<()> {
    let mut pruned = 0;
    if days.is_some() || off {
        desk.set_preferences(Preferences { retention_days: days, ..desk.preferences().await? }).await?;
        pruned = desk.prune().await?;
    }
    let days = desk.preferences().await?.retention_days;
    out.print(&json!({ "days": days, "pruned": pruned }), || {
        let kept = days.map_or("Posts are kept for good.".into(), |days| {
            format!("Posts are kept for {}.", count(days, "day"))
        });
        [kept].into_iter().chain((pruned > 0).then(|| format!("Pruned {}.", count(pruned, "post")))).collect()
    })
}

pub async fn erase(desk: &Desk, community: &str, typed: &str, confirm: bool, out: Output) -> Result<()> {
    let community = desk.find_community(community).await?;
    let account = match desk.find_account(community, typed).await {
        // An earlier try may have deleted it, and failed to rewrite the database.
        Err(error) if confirm && error.code == ErrorCode::NotFound && desk.finish_erasure().await? => {
            let done = format!("Finished an earlier erasure. There is no account {typed} now.");
            return out.print(&json!({ "erased": null }), || vec![done]);
        }
        found => found?,
    };
    if !confirm {
        return Err(Error::new(ErrorCode::NeedsConfirmation, format!("erasing {typed} cannot be undone")));
    }
    desk.erase_account(Target { community, account: account.clone() }).await?;
    out.print(&json!({ "erased": account }), || {
        vec![format!("Erased {typed} from Anteroom. Backups that you made earlier still hold it.")]
    })
}
