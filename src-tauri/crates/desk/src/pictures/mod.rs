//! Showing a case's pictures. The window names one by its account and its place, never by an address, and is given
//! a small preview that Anteroom has encoded itself.

mod ahead;
mod caution;
mod kept;
mod memory;
mod preview;
mod sources;

pub(crate) use caution::is_reported_as_illegal;
pub(crate) use memory::Remembered;
pub(crate) use sources::{pictures_in, pictures_of};

use crate::api::calls;
use crate::place::Place;
use crate::{Desk, Error, Result, Target};
use anteroom_connectors::pictures::{PictureError, PictureHosts};
use anteroom_engine::model::{Account, AttachmentKind, CommunityId, PostId};
use anteroom_store::Db;
use base64::Engine;
use serde::{Deserialize, Serialize};
use sources::Source;
use std::collections::BTreeSet;
use ts_rs::TS;

const GREY: &str = "pictures in grey";
const KEEPING: &str = "communities that keep pictures";

calls! {
    picture(target: Target, place: PicturePlace) -> Picture;
    pictures_in_grey() -> bool;
    set_pictures_in_grey(on: bool) -> ();
    kept_pictures(community: CommunityId) -> KeptPictures;
    keep_pictures(community: CommunityId, on: bool) -> ();
}

#[derive(Debug, Clone, PartialEq, Serialize, Deserialize, TS)]
#[serde(tag = "kind", rename_all = "snake_case")]
#[non_exhaustive]
pub enum PicturePlace {
    Avatar,
    Header,
    /// `index` counts a post's pictures, and then those that it has lost since it was reported.
    Post {
        post: PostId,
        index: u32,
    },
}

#[derive(Debug, Clone, PartialEq, Serialize, TS)]
#[serde(tag = "kind", rename_all = "snake_case")]
#[non_exhaustive]
pub enum Picture {
    /// A `data:` address.
    Shown { data: String },
    /// A sentence.
    Missing { why: String },
}

#[derive(Debug, Clone, PartialEq, Serialize, TS)]
#[non_exhaustive]
pub struct KeptPictures {
    /// The community has a server to fetch them from.
    pub possible: bool,
    pub on: bool,
    pub pictures: u32,
    pub kilobytes: u32,
}

/// Why there is no preview.
#[derive(Debug, thiserror::Error)]
enum Unshown {
    #[error("{0}")]
    Fetching(#[from] PictureError),
    #[error("{0}")]
    Because(&'static str),
}

async fn keeping(db: &mut Db) -> Result<BTreeSet<CommunityId>> {
    Ok(db.setting(KEEPING).await?.unwrap_or_default())
}

impl Desk {
    /// From memory, from the previews kept for offline review, or else from the community's server.
    pub async fn picture(&self, target: Target, place: PicturePlace) -> Result<Picture> {
        let mut db = self.store.read().await?;
        let community = Place::load(&mut db, target.community).await?;
        let dossier = community.stored(&mut db, &target.account).await?;
        drop(db);
        let source =
            sources::at(&dossier, &place).ok_or_else(|| Error::not_found("there is no such picture"))?;
        let address = source.address.as_deref().unwrap_or_default();
        let remembered = self.memory().pictures.get(&target, address);
        let preview = match remembered.or_else(|| self.shelf().ok()?.read(&target, address)) {
            Some(preview) => preview,
            None => match self.fetch_preview(&community, &dossier.account, &source).await {
                Ok(preview) => {
                    self.memory().pictures.put(&target, address, preview.clone());
                    preview
                }
                Err(why) => return Ok(Picture::Missing { why: why.to_string() }),
            },
        };
        let encoded = base64::engine::general_purpose::STANDARD.encode(preview);
        Ok(Picture::Shown { data: format!("data:image/jpeg;base64,{encoded}") })
    }

    async fn fetch_preview(
        &self,
        place: &Place,
        author: &Account,
        source: &Source,
    ) -> std::result::Result<Vec<u8>, Unshown> {
        let because = Unshown::Because;
        if place.server.is_none() && !place.community.practice {
            return Err(because("This community came from a file, so there is no server to ask for it."));
        }
        let address = source.address.as_deref().ok_or(because(match source.kind {
            AttachmentKind::Picture => "Your server has no copy of it, and Anteroom asks no other.",
            _ => "Your server has no still picture of it.",
        }))?;
        let bytes = match &place.server {
            None => {
                crate::practice::picture(address).ok_or(because("Nobody has drawn this invented picture."))?
            }
            Some(remote) if remote.connection.token.is_none() => {
                return Err(because("This community is disconnected, so its server is not asked."));
            }
            Some(remote) => {
                let hosts =
                    PictureHosts::new(&remote.login.server.base, &place.rules.powers().picture_origins)
                        .never(author.server.as_deref(), author.url.as_deref().filter(|_| !author.local))
                        .within(self.options.timeout);
                match source.written_by_author {
                    true => hosts.fetch_written(address).await?,
                    false => hosts.fetch(address).await?,
                }
            }
        };
        preview::of(bytes).await.map_err(because)
    }

    pub async fn pictures_in_grey(&self) -> Result<bool> {
        Ok(self.store.read().await?.setting(GREY).await?.unwrap_or(false))
    }

    pub async fn set_pictures_in_grey(&self, on: bool) -> Result<()> {
        let mut db = self.store.write().await?;
        db.save_setting(GREY, &on).await?;
        self.publish(db).await
    }

    pub async fn kept_pictures(&self, community: CommunityId) -> Result<KeptPictures> {
        let db = &mut self.store.read().await?;
        let possible = Place::load(db, community).await?.server.is_some();
        let sizes = self.shelf()?.sizes(community)?;
        Ok(KeptPictures {
            possible,
            on: keeping(db).await?.contains(&community),
            pictures: sizes.len() as u32,
            kilobytes: sizes.iter().sum::<u64>().div_ceil(1_000) as u32,
        })
    }

    /// Whether previews of the community's open cases are kept on disk. Turning it off deletes them.
    pub async fn keep_pictures(&self, community: CommunityId, on: bool) -> Result<()> {
        let mut db = self.store.write().await?;
        let place = Place::load(&mut db, community).await?;
        if on && place.server.is_none() {
            return Err(Error::bad_input(format!(
                "{} has no server to fetch pictures from",
                place.community.name
            )));
        }
        let mut communities = keeping(&mut db).await?;
        communities.retain(|kept| *kept != community);
        communities.extend(on.then_some(community));
        db.save_setting(KEEPING, &communities).await?;
        self.memory().pictures.look_again();
        self.publish(db).await?;
        self.delete_unwanted_pictures().await
    }
}
