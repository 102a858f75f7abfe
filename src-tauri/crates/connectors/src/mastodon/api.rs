//! Calls to the server: what its statuses mean, and its rate-limit headers. Error texts are
//! translated, so only the status is ever tested.

use super::Software;
use super::blocks::Blocks;
use super::census::Rankings;
use super::details::Details;
use super::entities::{ADMINISTRATOR, AdminAccount, AdminReport, MANAGE_REPORTS, MANAGE_USERS, Me};
use super::status::{Context, Status};
use crate::http::{Call, Http, Reply, segment};
use crate::{Credentials, Failure, Login};
use anteroom_engine::model::{AccountId, PostId, ReportId, SetAside};
use anteroom_engine::text::shorten;
use secrecy::ExposeSecret;
use serde::Deserialize;
use serde::de::DeserializeOwned;
use serde_json::Value;
use std::sync::{Arc, Mutex};

/// Mastodon counts every call that carries a page cursor against a second, slower limit.
pub(super) const PAGING: &str = "paging";
pub(super) const POSTING: &str = "posting";
pub(super) const DELETING: &str = "deleting";

pub(super) const REPORTS: &str = "/api/v1/admin/reports";
/// Version 1 silently lists only active accounts.
pub(super) const ACCOUNTS: &str = "/api/v2/admin/accounts";

#[derive(Clone)]
pub(super) struct Api {
    pub http: Http,
    pub software: Software,
    pub me: AccountId,
    pub my_name: String,
    pub details: Arc<Mutex<Details>>,
    /// These two are costly to ask for, and are kept for the round that this connection lasts.
    pub rankings: Arc<Rankings>,
    pub blocks: Arc<tokio::sync::Mutex<Option<Blocks>>>,
}

#[derive(Deserialize)]
struct Complaint {
    error: String,
}

/// Reads items one by one. `noun` names those that are set aside.
pub(super) fn items<T: DeserializeOwned>(
    list: &[Value],
    noun: &str,
    set_aside: &mut Vec<SetAside>,
) -> Vec<T> {
    Reply::items(list, |item| format!("{noun} {}", item["id"].as_str().unwrap_or("without an id")), set_aside)
}

/// The server's own "no".
pub(super) fn refusal(host: &str, reply: &Reply) -> Failure {
    match reply.json::<Complaint>() {
        Ok(Complaint { error }) if reply.status >= 400 && reply.status != 408 => {
            Failure::Refused(format!("{host} refused (status {}): {}", reply.status, shorten(&error, 200)))
        }
        Err(failure) if reply.is_web_page() => failure,
        _ => Failure::Unsure(format!("something in front of {host} answered with status {}", reply.status)),
    }
}

pub(super) fn account_path(id: &AccountId, rest: &str) -> String {
    format!("/api/v1/admin/accounts/{}{rest}", segment(&id.0))
}

pub(super) fn report_path(id: &ReportId, rest: &str) -> String {
    format!("{REPORTS}/{}{rest}", segment(&id.0))
}

pub(super) fn status_path(id: &PostId, rest: &str) -> String {
    format!("/api/v1/statuses/{}{rest}", segment(&id.0))
}

impl Api {
    pub fn new(http: Http, login: &Login, credentials: &Credentials) -> Self {
        let bearer = format!("Bearer {}", credentials.token.expose_secret().trim());
        Self {
            http: http.with_secret_header("authorization", &bearer),
            software: Software::of(&login.server),
            me: login.user_id.as_str().into(),
            my_name: login.user_name.clone(),
            details: Arc::new(Mutex::new(Details::of(login))),
            rankings: Arc::default(),
            blocks: Arc::default(),
        }
    }

    pub fn polling(&self) -> Self {
        Self { http: self.http.polling(), ..self.clone() }
    }

    /// A success, or a refusal that came from the server itself and not from a proxy.
    pub async fn send(&self, call: Call<'_>, bucket: Option<&'static str>) -> Result<Reply, Failure> {
        let bucket = bucket.filter(|_| self.software == Software::Mastodon);
        let reply = bucket.into_iter().fold(call, Call::throttled_in).send().await?;
        self.heed_limit(&reply, bucket);
        let host = self.http.host();
        match (!reply.is_success()).then(|| refusal(host, &reply)) {
            Some(Failure::Refused(_)) if reply.status == 401 => {
                Err(Failure::SignedOut(format!("{host} does not accept the token")))
            }
            None | Some(Failure::Refused(_)) => Ok(reply),
            Some(unsure) => Err(unsure),
        }
    }

    /// The person's other apps, or other people at this address, may be spending the same allowance.
    fn heed_limit(&self, reply: &Reply, bucket: Option<&'static str>) {
        let (Some(limit), Some(left)) =
            (rate(reply, "x-ratelimit-limit"), rate(reply, "x-ratelimit-remaining"))
        else {
            return;
        };
        let until = reply.retry_at(self.http.now());
        if left == 0 {
            self.http.budget().block(bucket, until);
        } else if bucket.is_none() && left <= limit / 4 {
            self.http.budget().block_polling(until);
        }
    }

    /// The reply to a call that succeeded, or `None` if its object is gone or hidden from us.
    pub async fn ask(&self, call: Call<'_>, bucket: Option<&'static str>) -> Result<Option<Reply>, Failure> {
        let reply = self.send(call, bucket).await?;
        match reply.status {
            200..300 => Ok(Some(reply)),
            404 | 410 => Ok(None),
            403 => Err(self.forbidden(&reply).await),
            409 if self.software == Software::GoToSocial => {
                Err(Failure::Unsure(format!("{} is still at work on an earlier action", self.http.host())))
            }
            _ => Err(refusal(self.http.host(), &reply)),
        }
    }

    /// A 403 may be about this call, but admin paths also give it for an unknown token or a lost role.
    async fn forbidden(&self, reply: &Reply) -> Failure {
        match (self.whoami().await.map(|(me, _)| self.lack(&me)), refusal(self.http.host(), reply)) {
            (Err(failure), _) => failure,
            (Ok(Some(lack)), _) => Failure::SignedOut(lack),
            (Ok(None), Failure::Refused(words)) => Failure::Refused(format!(
                "{words}. The token may lack a scope, the account may rank as high as yours, or its state \
                 may rule this out. Look at it on the server"
            )),
            (Ok(None), failure) => failure,
        }
    }

    /// The token's owner, and the calls that the server allows in five minutes.
    pub async fn whoami(&self) -> Result<(Me, Option<u32>), Failure> {
        let reply = self.send(self.http.get("/api/v1/accounts/verify_credentials"), None).await?;
        if !reply.is_success() {
            return Err(Failure::SignedOut(format!(
                "{} will not say whose token this is (status {}). The login may be frozen or unconfirmed, \
                 its role may require two-factor authentication that is not set up yet, or the token may \
                 lack the read:accounts scope",
                self.http.host(),
                reply.status
            )));
        }
        Ok((reply.json()?, rate(&reply, "x-ratelimit-limit")))
    }

    /// What keeps this person from moderating, if anything does.
    pub fn lack(&self, me: &Me) -> Option<String> {
        let who = format!("@{} on {}", me.username, self.http.host());
        if self.software == Software::GoToSocial {
            return (!me.may(ADMINISTRATOR))
                .then(|| format!("{who} is not an admin, and GoToSocial lets only admins moderate"));
        }
        let needed = [(MANAGE_REPORTS, "Manage Reports"), (MANAGE_USERS, "Manage Users")];
        let lacking: Vec<_> = needed.iter().filter(|(bit, _)| !me.may(*bit)).map(|(_, name)| *name).collect();
        (!lacking.is_empty()).then(|| {
            format!("the role of {who} lacks {}. Ask an admin for the Moderator role", lacking.join(" and "))
        })
    }

    /// A token made by hand may have the role and not the scopes.
    pub async fn check_scopes(&self) -> Result<(), Failure> {
        for (path, what) in [(REPORTS, "reports"), (ACCOUNTS, "accounts")] {
            if !self.send(self.http.get(path).query(&[("limit", 1)]), None).await?.is_success() {
                return Err(Failure::Refused(format!(
                    "this token may not read the {what} on {}. Make one with the scopes {}",
                    self.http.host(),
                    self.software.scopes()
                )));
            }
        }
        Ok(())
    }

    /// One record, or `None` if it is gone. A malformed one is `Refused`.
    pub async fn one<T: DeserializeOwned>(&self, path: &str, noun: &str) -> Result<Option<T>, Failure> {
        let Some(reply) = self.ask(self.http.get(path), None).await? else { return Ok(None) };
        let mut set_aside = Vec::new();
        let item = items(&[reply.json()?], noun, &mut set_aside).pop();
        set_aside.first().map_or(Ok(item), |aside| Err(unreadable(aside)))
    }

    pub async fn account(&self, id: &AccountId) -> Result<Option<AdminAccount>, Failure> {
        self.one(&account_path(id, ""), "account").await
    }

    pub async fn report(&self, id: &ReportId) -> Result<Option<AdminReport>, Failure> {
        self.one(&report_path(id, ""), "report").await
    }

    pub async fn status(&self, id: &PostId) -> Result<Option<Status>, Failure> {
        self.one(&status_path(id, ""), "post").await
    }

    pub async fn context(&self, id: &PostId) -> Result<Option<Context>, Failure> {
        let Some(reply) = self.ask(self.http.get(&status_path(id, "/context")), None).await? else {
            return Ok(None);
        };
        Ok(Some(Context { growing: reply.header("mastodon-async-refresh").is_some(), ..reply.json()? }))
    }

    /// Whether it blocks this moderator or the other way round, which can empty its lists without a sign.
    pub async fn is_blocked(&self, id: &AccountId) -> Result<Option<bool>, Failure> {
        let call = self.http.get("/api/v1/accounts/relationships").query(&[("id[]", &id.0)]);
        let reply = self.send(call, None).await?;
        let relationship = &reply.json::<Value>()?[0];
        Ok(relationship["blocked_by"].as_bool().map(|blocked| blocked || relationship["blocking"] == true))
    }
}

pub(super) fn unreadable(aside: &SetAside) -> Failure {
    Failure::Refused(format!("{} cannot be read: {}. Look at it on the server", aside.item, aside.cause))
}

fn rate(reply: &Reply, header: &str) -> Option<u32> {
    reply.header(header)?.trim().parse().ok()
}
