//! Other servers, and limits on them. Only a person limits one or lifts a limit: nothing here reaches the autopilot.

mod decide;
mod due;
mod known;
mod lists;
mod practice;
mod rows;
mod views;

pub use crate::servers::ServersAsked;
pub use anteroom_engine::limits::LimitIntent;
pub use decide::{LeftOutServer, LimitPreview, LimitRequest};
pub use due::{DueLimit, RecentAccount};
pub(crate) use practice::seed_practice;
pub use rows::{BlockView, ServerRow};
pub use views::{ServersPage, ServersQuery, ServersShown};

use crate::api::calls;
use crate::waves::WaveId;
use crate::{Decided, ServerView, SignInStep};
use anteroom_connectors::files::ReadOptions;
use anteroom_engine::model::{CommunityId, Domain};
use std::path::PathBuf;

calls! {
    servers(community: CommunityId, query: ServersQuery) -> ServersPage;
    wave_servers(id: WaveId) -> Vec<ServersPage>;
    listed_servers(community: CommunityId, path: PathBuf, options: ReadOptions) -> ServersPage;
    ask_about_servers(community: CommunityId, domains: Vec<Domain>) -> ServersAsked;
    export_servers(community: CommunityId, domains: Vec<Domain>, path: PathBuf) -> u32;
    due_limits(community: CommunityId) -> Vec<DueLimit>;
    count_due_limits(community: Option<CommunityId>) -> u32;
    server_communities() -> Vec<CommunityId>;

    preview_limits(request: LimitRequest) -> LimitPreview;
    decide_limits(request: LimitRequest) -> Decided;

    open_limits_sign_in(community: CommunityId) -> ServerView;
    begin_limits_sign_in(method: String) -> SignInStep;
    finish_limits_sign_in(community: CommunityId) -> ();
}
