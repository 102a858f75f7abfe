//! One item that a server cannot serve must not hold up the rest of a pull, nor a broken server be asked for them all.

use crate::Failure;
use anteroom_engine::model::SetAside;

/// After this many failed items, the next ends the pull.
const MOST: usize = 3;

/// The items of one pull that got no usable answer.
#[derive(Default)]
pub(crate) struct Mishaps(Vec<(String, Failure)>);

/// What came of reading one item, where the pull can go on.
pub(crate) enum Borne<T> {
    Read(T),
    /// Asking again will not help, so the moderator is shown this.
    Refused(SetAside),
    /// It is still owed.
    Later,
}

impl Mishaps {
    /// `item` is for people: "account 41". An error ends the pull.
    pub fn bear<T>(&mut self, item: String, outcome: Result<T, Failure>) -> Result<Borne<T>, Failure> {
        match outcome {
            Ok(read) => Ok(Borne::Read(read)),
            Err(Failure::Refused(cause)) => Ok(Borne::Refused(SetAside { item, cause, url: None })),
            Err(failure) => self.note(item, failure).map(|()| Borne::Later),
        }
    }

    /// For what cannot be set aside, such as a whole list. An error ends the pull.
    pub fn note(&mut self, item: String, failure: Failure) -> Result<(), Failure> {
        if !matches!(failure, Failure::Unsure(_) | Failure::Refused(_)) || self.0.len() >= MOST {
            return Err(failure);
        }
        self.0.push((item, failure));
        Ok(())
    }

    pub fn has_failed(&self, item: &str) -> bool {
        self.0.iter().any(|(failed, _)| failed == item)
    }

    /// Why a pull that got to its end is still not complete.
    pub fn last(mut self) -> Option<Failure> {
        self.0.pop().map(|(_, failure)| failure)
    }
}
