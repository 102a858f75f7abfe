//! Applications to join the server, which only its admins see.

use super::api::{Api, Error, NOT_THERE, Result, number};
use super::rows::Person;
use super::survey::Survey;
use crate::http::MAX_PAGES;
use anteroom_engine::model::{Account, SignUp};
use serde::Deserialize;
use serde_json::{Value, json};

const PATH: &str = "/admin/registration_application";
const HANDLE: &str = "application";

#[derive(Deserialize)]
struct ApplicationRow {
    registration_application: Application,
    creator_local_user: Applicant,
    creator: Person,
}

#[derive(Deserialize)]
struct Application {
    id: i64,
    answer: String,
    /// Whoever decided. An old `deny_reason` survives an approval, so it tells nothing.
    admin_id: Option<i64>,
}

#[derive(Deserialize)]
struct Applicant {
    accepted_application: bool,
}

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Stage {
    Pending,
    Approved,
    Denied,
    /// No longer pending, and the server does not say how it ended.
    Settled,
}

impl Survey<'_> {
    fn see_application(&mut self, row: ApplicationRow) -> Stage {
        let ApplicationRow { registration_application: application, creator_local_user, creator } = row;
        let stage = match application.admin_id {
            _ if creator_local_user.accepted_application => Stage::Approved,
            Some(_) => Stage::Denied,
            None => Stage::Pending,
        };
        self.see_person(&creator);
        let account = self.amend(creator.id);
        account.sign_up = Some(SignUp { pending: stage == Stage::Pending, reason: application.answer });
        account.handles.insert(HANDLE.into(), application.id.to_string());
        stage
    }

    fn settle_application(&mut self, person: i64) {
        let sign_up = self.account(person).and_then(|account| account.sign_up).unwrap_or_default();
        self.amend(person).sign_up = Some(SignUp { pending: false, ..sign_up });
    }

    async fn undecided(&self) -> Result<super::paging::Pages> {
        let list = (&*format!("{PATH}/list"), "registration_applications");
        self.api.pages(list, json!({ "unread_only": true }), MAX_PAGES, |_| false).await
    }

    pub async fn read_applications(&mut self) -> Result<()> {
        let pages = self.undecided().await?;
        let listed: Vec<i64> = pages.rows.iter().filter_map(|row| row["creator"]["id"].as_i64()).collect();
        self.recall(Vec::new(), listed.clone()).await;
        for row in self.parse(&pages.rows) {
            self.see_application(row);
        }
        for dossier in self.dossiers().iter().filter(|d| pages.complete && d.account.awaits_admission()) {
            let person = number(&dossier.account.id.0)?;
            if !listed.contains(&person) {
                self.settle_application(person);
            }
        }
        Ok(())
    }

    pub async fn read_application(&mut self, person: i64) -> Result<Stage> {
        let row: Option<Value> = match self.api.get(PATH, json!({ "person_id": person })).await {
            // Before 0.19.6 there is only the list.
            Err(error) if error.is(NOT_THERE) || error.is_not_found() => {
                self.undecided().await?.rows.into_iter().find(|row| row["creator"]["id"] == person)
            }
            answer => Some(answer?.part("/registration_application")?),
        };
        let Some(row) = row else {
            self.settle_application(person);
            return Ok(Stage::Settled);
        };
        let row = ApplicationRow::deserialize(row).map_err(|_| Error::Malformed("application"))?;
        Ok(self.see_application(row))
    }
}

pub(super) async fn decide(api: &Api, account: &Account, approve: bool) -> Result<()> {
    let id = number(account.handles.get(HANDLE).map_or("", String::as_str))?;
    let answer = api.put(&format!("{PATH}/approve"), json!({ "id": id, "approve": approve })).await?;
    answer.shows("/registration_application/creator_local_user/accepted_application", approve)
}
