import type { Backtest, CommunitySettings, Policy } from "$ui/bindings";
import type { Draft } from "./draft.svelte";

/** What each tab of Thresholds is given. */
export interface TabProps {
  settings: CommunitySettings;
  /** The draft over the saved policy. It is ahead of `backtest` while an answer is on its way. */
  policy: Policy;
  draft: Draft;
  backtest: Backtest;
}
