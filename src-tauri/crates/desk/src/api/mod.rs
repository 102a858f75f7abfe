//! The calls that the window can make. Each line of a table names a method of [`Desk`], and gives both the
//! dispatch by name and the TypeScript type, so the two cannot drift apart.

mod bindings;
mod table;

pub(crate) use bindings::Bindings;
pub use bindings::write_bindings;
pub(crate) use table::{Arguments, calls};

use crate::*;
use anteroom_connectors::files::{Column, ReadChoices, ReadOptions};
use anteroom_engine::model::{CommunityId, DecisionId, StepId};
use anteroom_engine::plan::Intent;
use anteroom_engine::policy::Policy;
use serde_json::Value;
use std::collections::BTreeMap;
use std::path::PathBuf;

calls! {
    overview() -> Overview;
    queue(query: QueueQuery) -> QueuePage;
    case(target: Target) -> CaseView;
    thread(query: ThreadQuery) -> ThreadView;
    set_note(target: Target, text: String) -> ();
    snooze(targets: Vec<Target>, hours: Option<f64>) -> ();

    preview(targets: Vec<Target>, intent: Intent) -> Preview;
    decide(request: DecideRequest) -> Decided;
    preview_undo(decision: DecisionId) -> Decided;
    undo(decision: DecisionId) -> Decided;
    resolve_step(step: StepId, resolution: Resolution) -> ();
    outbox() -> Vec<StepView>;
    journal(filter: JournalFilter) -> Vec<JournalEntry>;
    confirm(decisions: Vec<DecisionId>) -> ();

    community_settings(community: CommunityId) -> CommunitySettings;
    rename_community(community: CommunityId, name: String) -> ();
    clear_set_aside(community: CommunityId) -> ();
    sample_messages(community: CommunityId, policy: Policy) -> Vec<SampleMessage>;
    preview_policy(community: CommunityId, policy: Policy) -> PolicyPreview;
    set_policy(community: CommunityId, policy: Policy) -> Decided;
    set_surge(community: CommunityId, surge: Option<SurgeRequest>) -> Decided;
    add_practice() -> Vec<CommunityId>;
    remove_practice() -> ();
    remove_invented() -> Option<String>;
    remove_community(community: CommunityId) -> Option<String>;

    preview_file(path: PathBuf, options: ReadOptions) -> FilePreview;
    import(request: ImportRequest) -> Imported;
    survey_file(path: PathBuf, choices: ReadChoices) -> FileSurvey;
    file_columns(path: PathBuf, choices: ReadChoices) -> Vec<Column>;
    import_with(request: FileImport) -> Imported;
    cancel_import() -> ();
    export_to(community: CommunityId, path: PathBuf) -> ();

    detect_server(address: String) -> ServerView;
    begin_sign_in(method: String) -> SignInStep;
    await_sign_in() -> SignInStep;
    answer_sign_in(answers: BTreeMap<String, String>) -> SignInStep;
    finish_sign_in(chosen: Vec<Chosen>) -> Vec<CommunityId>;
    cancel_sign_in() -> ();
    disconnect(community: CommunityId) -> Option<String>;
    sync(community: Option<CommunityId>) -> Vec<Synced>;

    preferences() -> Preferences;
    set_preferences(preferences: Preferences) -> ();
    back_up(path: PathBuf) -> ();
    restore_on_restart(path: PathBuf) -> ();
    prune() -> u32;
    erase_account(target: Target) -> ();
}

impl Desk {
    /// Runs the call of that name. `arguments` is an object with one field for each parameter.
    pub async fn call(&self, name: &str, arguments: Value) -> Result<Value> {
        let arguments = &mut Arguments(arguments);
        let call = (dispatch(self, name, arguments))
            .or_else(|| answers::dispatch(self, name, arguments))
            .or_else(|| evidence::dispatch(self, name, arguments))
            .or_else(|| introduction::dispatch(self, name, arguments))
            .or_else(|| learning::dispatch(self, name, arguments))
            .or_else(|| limits::dispatch(self, name, arguments))
            .or_else(|| listing::dispatch(self, name, arguments))
            .or_else(|| pictures::dispatch(self, name, arguments))
            .or_else(|| history::dispatch(self, name, arguments))
            .or_else(|| language::dispatch(self, name, arguments))
            .or_else(|| waves::dispatch(self, name, arguments));
        call.ok_or_else(|| Error::internal(format!("there is no call \"{name}\"")))?.await
    }
}

fn describe_all(bindings: &mut Bindings) {
    describe(bindings);
    answers::describe(bindings);
    evidence::describe(bindings);
    introduction::describe(bindings);
    learning::describe(bindings);
    limits::describe(bindings);
    listing::describe(bindings);
    pictures::describe(bindings);
    history::describe(bindings);
    language::describe(bindings);
    waves::describe(bindings);
    bindings.include::<Error>();
    bindings.include::<Event>();
}
