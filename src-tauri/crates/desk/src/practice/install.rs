//! Adding the practice communities, and removing them.

use super::Practice;
use crate::cache::{Absorbed, Source};
use crate::communities::free_name;
use crate::decisions::Actor;
use crate::place::Place;
use crate::{DecideRequest, Desk, Result};
use anteroom_engine::model::{AccountId, Batch, CommunityId, Dossier, Report, Time};
use anteroom_engine::wording::list;
use anteroom_store::{Community, Db};
use std::collections::HashSet;

impl Desk {
    /// Adds whichever practice communities are missing, and returns them all.
    pub async fn add_practice(&self) -> Result<Vec<CommunityId>> {
        let (mut db, now) = (self.store.write().await?, self.now());
        let present = db.communities().await?;
        let (mut ids, mut pasts, mut added) = (Vec::new(), Vec::new(), Vec::new());
        for Practice { name: original, policy, mut batch, past } in super::communities(now) {
            if let Some(known) = present.iter().find(|it| super::original_name(it) == Some(&original)) {
                ids.push(known.id);
                continue;
            }
            let name = match Place::named(&mut db, &original).await? {
                Some(_) => free_name(&mut db, &format!("{original} (practice)")).await?,
                None => original.clone(),
            };
            let mut community = Community {
                name,
                remote: original,
                practice: true,
                connected_at: now,
                policy,
                ..Community::default()
            };
            community.id = db.add_community(&community).await?;
            let place = Place::new(community, None);
            // A decision closes every open report on its account, so those that came after it wait.
            let came_later = |report: &mut Report| {
                let last = past.iter().rfind(|(_, account, _)| *account == report.target);
                last.is_some_and(|(at, ..)| Some(*at) < report.created_at)
            };
            let reports = batch.reports.extract_if(.., came_later).collect();
            take_in(&mut db, &place, batch, now).await?;
            pasts.extend(past.into_iter().map(|(at, account, intent)| (at, place.id(), account, intent)));
            ids.push(place.id());
            added.push((place, Batch { reports, ..Batch::default() }));
        }
        pasts.sort_by_key(|(at, ..)| *at);
        for (at, community, account, intent) in pasts {
            let place = Place::load(&mut db, community).await?;
            self.decide_in(&mut db, &DecideRequest::new(community, account.clone(), intent), Actor::Past, at)
                .await?;
            // Invented history has no outbox to wait in.
            for stored in db.any_unsent_for(community, std::slice::from_ref(&account)).await? {
                place.complete(&mut db, stored, Default::default(), at).await?;
            }
            place.refresh_one(&mut db, &account, now).await?;
        }
        for (place, later) in added {
            take_in(&mut db, &place, later, now).await?;
            crate::limits::seed_practice(&mut db, &place, now).await?;
        }
        self.publish(db).await?;
        Ok(ids)
    }

    /// Spares any that a file has been imported into.
    pub async fn remove_practice(&self) -> Result<()> {
        self.remove_invented().await.map(drop)
    }

    /// The same, and says which it spared.
    pub async fn remove_invented(&self) -> Result<Option<String>> {
        let communities = self.store.read().await?.communities().await?;
        let mut kept = Vec::new();
        for community in communities.iter().filter(|community| community.practice) {
            if is_all_invented(&mut self.store.read().await?, community).await? {
                self.remove_community(community.id).await?;
            } else {
                kept.push(format!("\"{}\"", community.name));
            }
        }
        let (was, it) = if kept.len() == 1 { ("was", "it") } else { ("were", "them") };
        Ok((!kept.is_empty()).then(|| {
            format!(
                "{} {was} kept, because a file was imported into {it}. Remove {it} by name if you mean to.",
                list(&kept)
            )
        }))
    }
}

async fn take_in(db: &mut Db, place: &Place, batch: Batch, now: Time) -> Result<()> {
    let mut absorbed = Absorbed::default();
    place.absorb(db, batch, Source::File, now, &mut absorbed).await?;
    place.settle(db, &absorbed, now).await
}

/// No release has marked what an import added, so the community is compared with what it was made from.
async fn is_all_invented(db: &mut Db, community: &Community) -> Result<bool> {
    let mut invented = Batch::default();
    super::communities(community.connected_at)
        .into_iter()
        .for_each(|practice| invented.extend(practice.batch));
    let posts: HashSet<_> =
        invented.posts.iter().map(|post| (&post.id, &post.author, &post.content)).collect();
    let reports: HashSet<_> = invented.reports.iter().map(|it| (&it.id, &it.reporter, &it.target)).collect();
    let appeals: HashSet<_> = invented.appeals.iter().map(|appeal| (&appeal.id, &appeal.account)).collect();
    let people: HashSet<&AccountId> = (invented.accounts.iter().map(|account| &account.id))
        .chain(posts.iter().map(|(_, author, _)| *author))
        .chain(reports.iter().map(|(_, _, target)| *target))
        .collect();
    let mut ids = db.account_ids_after(community.id, None).await?;
    while !ids.is_empty() {
        let is_invented = |dossier: &Dossier| {
            people.contains(&dossier.account.id)
                && dossier.posts.iter().all(|post| posts.contains(&(&post.id, &post.author, &post.content)))
                && dossier.reports.iter().all(|it| reports.contains(&(&it.id, &it.reporter, &it.target)))
                && dossier.appeals.iter().all(|appeal| appeals.contains(&(&appeal.id, &appeal.account)))
        };
        if !db.dossiers(community.id, &ids).await?.iter().all(is_invented) {
            return Ok(false);
        }
        ids = db.account_ids_after(community.id, ids.last()).await?;
    }
    Ok(true)
}
