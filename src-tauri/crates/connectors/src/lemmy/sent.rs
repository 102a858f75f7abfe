//! The messages that this copy has sent on 1.0, which lists none that went to another server. They are noted on
//! their recipient, without their words.

use crate::Receipt;
use anteroom_engine::model::{Account, Time};
use serde::{Deserialize, Serialize};

const HANDLE: &str = "sent";
const MOST: usize = 20;

#[derive(Serialize, Deserialize)]
pub(super) struct Sent {
    pub id: i64,
    pub at: Time,
    pub reference: String,
}

/// Oldest first.
pub(super) fn to(account: &Account) -> Vec<Sent> {
    account.handles.get(HANDLE).and_then(|list| serde_json::from_str(list).ok()).unwrap_or_default()
}

pub(super) fn adding(account: &Account, message: Sent) -> Receipt {
    let mut list = to(account);
    list.push(message);
    list.drain(..list.len().saturating_sub(MOST));
    receipt(account, &list)
}

pub(super) fn dropping(account: &Account, id: i64) -> Receipt {
    let mut list = to(account);
    match list.iter().position(|sent| sent.id == id).map(|at| list.remove(at)) {
        Some(_) => receipt(account, &list),
        None => Receipt::default(),
    }
}

fn receipt(account: &Account, list: &[Sent]) -> Receipt {
    // These are from before the step, and would undo its own effect.
    let mut account = Account { sanctions: None, told_at: None, ..account.clone() };
    account.handles = [(HANDLE.to_owned(), serde_json::json!(list).to_string())].into();
    let mut receipt = Receipt::default();
    receipt.facts.accounts.push(account);
    receipt
}
