//! The admin API.

use super::Version;
use super::paging::newest_first;
use super::routes::{Answer, error, field, ok};
use super::world::{Job, MEMBER_ROLE, RULES, Suspension, World};
use crate::stand_in::{Request, Response};
use serde_json::json;

impl World {
    pub fn list_reports(&self, request: &Request) -> Answer {
        let closed = match (self.version, request.param("resolved")) {
            (Version::GoToSocial, resolved) => resolved.map(|resolved| resolved == "true"),
            (Version::V4_3, resolved) => Some(resolved.is_some()),
            (Version::V4_6, resolved) => Some(resolved.is_some_and(|resolved| resolved == "true")),
        };
        let target = request.param("target_account_id");
        let reports = self.reports.iter().zip(0..).filter(|(report, _)| {
            self.stands(report)
                && closed.is_none_or(|closed| closed == report.closed.is_some())
                && target.as_ref().is_none_or(|target| *target == self.accounts[report.target].id)
        });
        let sizes = if self.is_gotosocial() { (20, 100) } else { (100, 200) };
        let reports = newest_first(reports.map(|(report, place)| (report.id.clone(), place)));
        self.page(request, reports, sizes, Self::report_json)
    }

    pub fn list_accounts(&self, request: &Request) -> Answer {
        let (origin, status) = (request.param("origin"), request.param("status"));
        let accounts = self.accounts.iter().zip(0..).filter(|(account, _)| {
            !account.deleted
                && origin.as_ref().is_none_or(|origin| (origin == "local") == account.domain.is_none())
                && status.as_ref().is_none_or(|status| (status == "pending") == account.pending)
        });
        if !self.is_gotosocial() {
            let accounts = newest_first(accounts.map(|(account, place)| (account.id.clone(), place)));
            return self.page(request, accounts, (100, 200), Self::admin_json);
        }
        let mut by_name: Vec<_> =
            accounts.map(|(account, place)| (format!("/@{}", account.name), place)).collect();
        by_name.sort();
        self.page(request, by_name, (50, 200), Self::admin_json)
    }

    pub fn change_report(&mut self, caller: usize, id: &str, verb: &str) -> Answer {
        let place = self.find_report(id).ok_or_else(|| error(404))?;
        let (now, gotosocial) = (self.now(), self.is_gotosocial());
        let report = &mut self.reports[place];
        match verb {
            "resolve" => {
                report.closed = Some((caller, now));
                let reporter = &self.accounts[report.reporter];
                self.mails.extend((gotosocial && reporter.domain.is_none()).then(|| reporter.id.clone()));
            }
            _ if gotosocial => return Err(error(404)),
            "reopen" => report.closed = None,
            "assign_to_self" => report.assigned = Some(caller),
            "unassign" => report.assigned = None,
            _ => return Err(error(404)),
        }
        self.writes.push(format!("{verb} {id}"));
        ok(self.report_json(place))
    }

    /// Rules that are not mentioned stay, and only a violation may have any.
    pub fn file_report(&mut self, id: &str, request: &Request) -> Answer {
        let place = self.find_report(id).ok_or_else(|| error(404))?;
        let report = &mut self.reports[place];
        let category = field(request, "category").unwrap_or(report.category.clone());
        let rules: Vec<String> =
            serde_json::from_value(request.json()["rule_ids"].take()).unwrap_or(report.rules.clone());
        let sound = match category.as_str() {
            "violation" => rules.iter().all(|rule| RULES.iter().any(|(id, _)| id == rule)),
            "spam" | "legal" | "other" => rules.is_empty(),
            _ => false,
        };
        if !sound {
            return Err(error(422));
        }
        (report.category, report.rules) = (category, rules);
        self.writes.push(format!("file {id}"));
        ok(self.report_json(place))
    }

    pub fn act(&mut self, caller: usize, id: &str, request: &Request) -> Answer {
        let gotosocial = self.is_gotosocial();
        let target = self.find_account(id).ok_or_else(|| error(if gotosocial { 500 } else { 404 }))?;
        let kind = field(request, "type").unwrap_or_default();
        if gotosocial {
            if kind != "suspend" {
                return Err(error(400));
            }
            if self.jobs.iter().any(|job| matches!(job, Job::Suspend(running) if *running == target)) {
                return Err(error(409));
            }
            self.jobs.push(Job::Suspend(target));
            self.writes.push(format!("suspend {id}"));
            return ok(json!({ "message": "OK" }));
        }
        if self.accounts[target].permissions != MEMBER_ROLE {
            return Err(error(403));
        }
        let report = field(request, "report_id").map(|id| self.find_report(&id).ok_or_else(|| error(404)));
        let (report, now) = (report.transpose()?, self.now());
        match kind.as_str() {
            "none" => report.into_iter().for_each(|report| self.reports[report].closed = Some((caller, now))),
            "silence" => {
                (self.accounts[target].silenced, self.accounts[target].flagged_by_block) = (true, None);
                self.close_reports(target, caller);
            }
            "disable" if self.accounts[target].domain.is_some() => {
                return Err(Response::text(500, "text/html", "<html></html>"));
            }
            "disable" | "sensitive" => {
                self.accounts[target].frozen |= kind == "disable";
                self.accounts[target].sensitized |= kind == "sensitive";
                self.close_reports(target, caller);
            }
            "suspend" => self.suspend(target, caller),
            _ => return Err(error(422)),
        }
        self.accounts[target].strikes.push(field(request, "report_id"));
        let notify = field(request, "send_email_notification").is_none_or(|notify| notify == "true");
        self.mails.extend((notify && self.accounts[target].domain.is_none()).then(|| id.to_owned()));
        self.writes.push(format!("{} {id}", if kind == "none" { "warn" } else { &kind }));
        ok(json!({}))
    }

    pub fn change_account(&mut self, id: &str, verb: &str) -> Answer {
        let place = self.find_account(id).ok_or_else(|| error(404))?;
        let gotosocial = self.is_gotosocial();
        let account = &mut self.accounts[place];
        match verb {
            "approve" if gotosocial => self.jobs.push(Job::Approve(place)),
            "approve" if account.pending => account.pending = false,
            "reject" if account.pending && gotosocial => self.jobs.push(Job::Reject(place)),
            "reject" if account.pending => account.deleted = true,
            "reject" if gotosocial => return Err(error(422)),
            _ if gotosocial => return Err(error(404)),
            "unsilence" => account.silenced = false,
            "enable" => account.frozen = false,
            "unsensitive" => account.sensitized = false,
            "unsuspend" if account.suspended.is_some_and(|by| by != Suspension::AtHome) => {
                account.suspended = None
            }
            "approve" | "reject" | "unsuspend" => return Err(error(403)),
            _ => return Err(error(404)),
        }
        self.writes.push(format!("{verb} {id}"));
        let mut answer = if self.accounts[place].deleted { json!({}) } else { self.admin_json(place) };
        // GoToSocial answers as if the work were done.
        if verb == "approve" {
            answer["approved"] = true.into();
        }
        ok(answer)
    }
}
