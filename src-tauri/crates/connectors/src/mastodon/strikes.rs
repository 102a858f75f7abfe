//! The one call behind every warning and restriction. It records a strike, which can cite a report. A member's
//! e-mail then gives that report's category and rules as the reason, and quotes its posts.

use super::Software;
use super::api::{Api, account_path};
use super::filing::OTHER;
use crate::Failure;
use anteroom_engine::model::{Dossier, Report, ReportId};
use anteroom_engine::plan::Citation;
use serde_json::{Value, json};

/// The report to cite, of those that are `open`. Where nobody chose, it is the only one, and for a member only if
/// it puts no reporter's reason in the moderator's mouth and quotes nothing that few could have reported.
pub(super) fn cited<'a>(
    chosen: Option<&'a Citation>,
    dossier: &Dossier,
    open: &[&'a Report],
) -> Option<&'a ReportId> {
    if let Some(chosen) = chosen {
        return chosen.report.as_ref();
    }
    let [only] = *open else { return None };
    let reasonless = [OTHER, Report::UNSPECIFIED].contains(&only.category.as_str());
    let public = only.posts.iter().all(|id| dossier.post(id).is_some_and(|post| !post.private));
    (!dossier.account.local || (reasonless && public)).then_some(&only.id)
}

impl Api {
    /// `kind` is as the server spells it. Returns the report that it cited.
    pub async fn strike(
        &self,
        dossier: &Dossier,
        kind: &str,
        text: &str,
        chosen: Option<&Citation>,
    ) -> Result<Option<ReportId>, Failure> {
        let (account, host) = (&dossier.account, self.http.host());
        // An account first met in somebody's thread shows its role only when it is reread.
        if account.moderator {
            let name = account.name();
            return Err(Failure::Refused(format!(
                "{name} is a moderator, and Anteroom does not act against them"
            )));
        }
        let open: Vec<_> = dossier.open_reports().collect();
        let report = cited(chosen, dossier, &open).filter(|_| self.software == Software::Mastodon);
        // Mastodon does not check whom the report is about.
        if report.is_some_and(|report| dossier.report(report).is_none()) {
            return Err(Failure::Refused(format!("the report to cite is not one on {}", account.name())));
        }
        // Left out, the e-mail would default to on. A member needs it, because it is their way to appeal.
        let mut body = json!({ "type": kind, "text": text, "send_email_notification": account.local });
        report.into_iter().for_each(|report| body["report_id"] = json!(report));
        let reply = self.ask(self.http.post(&account_path(&account.id, "/action")).json(&body), None).await?;
        let reply = reply.ok_or_else(|| {
            let what = if report.is_some() { "account, or the report to cite," } else { "account" };
            Failure::Refused(format!("the {what} has been deleted from {host}"))
        })?;
        // A proxy's page may come with a 200 too.
        super::steps::confirmed(self, reply.json().map(|answer: Value| answer.is_object()))?;
        Ok(report.cloned())
    }
}
