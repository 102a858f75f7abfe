//! Finds the thread of a reply that names only its parent, wherever in the archive that parent is.

use super::FileError;
use super::archive::{Volume, record_type};
use super::fields::Fields;
use anteroom_engine::model::{PostId, ThreadId};
use std::collections::{HashMap, HashSet};
use std::ops::ControlFlow;

enum Place {
    In(ThreadId),
    Under(PostId),
}

/// Where each post is that a reply without a thread names. No other post is remembered.
pub struct Lineage(HashMap<PostId, Place>);

fn place(fields: &Fields) -> Option<(PostId, Place)> {
    record_type(fields).ok().filter(|kind| kind == "post")?;
    let id: PostId = fields.id("id").ok()??;
    let place = match (fields.id("thread").ok()?, fields.id("parent").ok()?) {
        (Some(thread), _) => Place::In(thread),
        (None, Some(parent)) => Place::Under(parent),
        (None, None) => Place::In(id.0.as_str().into()),
    };
    Some((id, place))
}

impl Lineage {
    pub fn read(volume: &Volume) -> Result<Self, FileError> {
        let mut parents = HashSet::new();
        volume.each_record(|fields, _| {
            if let Some((_, Place::Under(parent))) = place(fields) {
                parents.insert(parent);
            }
            ControlFlow::Continue(())
        })?;
        let mut places = HashMap::with_capacity(parents.len());
        volume.each_record(|fields, _| {
            places.extend(place(fields).filter(|(id, _)| parents.contains(id)));
            ControlFlow::Continue(())
        })?;
        Ok(Self(places))
    }

    pub fn thread_of(&mut self, reply: &PostId, parent: &PostId) -> ThreadId {
        // Each post passed is taken out, so a cycle ends as a missing parent does, and is put back with the
        // answer, so a long chain is climbed once.
        let (mut passed, mut next) = (Vec::new(), parent.clone());
        let thread = loop {
            match self.0.remove(&next) {
                Some(Place::Under(above)) => passed.push(std::mem::replace(&mut next, above)),
                Some(Place::In(thread)) => {
                    passed.push(next);
                    break thread;
                }
                None => break passed.last().unwrap_or(reply).0.as_str().into(),
            }
        };
        self.0.extend(passed.into_iter().map(|id| (id, Place::In(thread.clone()))));
        thread
    }
}
