//! Readings that are only shown. They take the calls that a pull has left, and a failure troubles no pull.

use super::facts::account_id;
use super::pull::{HOUR, Round};
use crate::Failure;

/// An ordinary poll leaves these of the minute's calls, since the autopilot sends its holds straight after it.
const LEFT_FOR_STEPS: u32 = 8;
const RETRY_AFTER: i64 = HOUR;

impl Round<'_> {
    pub async fn read_evidence(&mut self) -> Result<(), Failure> {
        let read = async {
            self.read_revisions().await?;
            self.read_profiles().await?;
            self.read_backgrounds().await
        };
        match read.await {
            Err(Failure::RateLimited { .. }) => Ok(()),
            read => read,
        }
    }

    /// It is due, and has not failed lately.
    pub fn is_wanted(&mut self, what: &str, every: i64) -> bool {
        self.is_due(what, every) && self.is_due(&format!("failed {what}"), RETRY_AFTER)
    }

    pub fn can_spare_a_call(&self) -> bool {
        let left = self.forum.http.budget().left_for_polling(self.forum.http.now());
        self.slowdown == 1 && left > if self.pull.thorough { 0 } else { LEFT_FOR_STEPS }
    }

    /// Writes down how the reading went, so that it is repeated only if it got no answer.
    pub fn noted<T>(&mut self, what: &str, read: Result<T, Failure>) -> Result<Option<T>, Failure> {
        match &read {
            Ok(_) | Err(Failure::Refused(_)) => self.mark_read(what),
            Err(Failure::Unsure(_)) => self.mark_read(&format!("failed {what}")),
            Err(failure) => return Err(failure.clone()),
        }
        Ok(read.ok())
    }

    pub fn name_to_ask_by(&self, id: i64) -> Option<String> {
        let read = self.facts.users.get(&id).and_then(|user| user.username.clone());
        read.or_else(|| Some(self.facts.cache.accounts.get(&account_id(id))?.name.clone()))
            .filter(|name| !name.is_empty())
    }
}
