<script lang="ts">
  import type { Backtest, Policy } from "$ui/bindings";
  import Button from "$ui/components/Button.svelte";
  import Failed from "$ui/components/Failed.svelte";
  import Loaded from "$ui/components/Loaded.svelte";
  import Loading from "$ui/components/Loading.svelte";
  import Page from "$ui/components/Page.svelte";
  import Segmented from "$ui/components/Segmented.svelte";
  import { call } from "$ui/lib/backend";
  import { offer } from "$ui/lib/commands.svelte";
  import { communityName } from "$ui/lib/communities.svelte";
  import { query } from "$ui/lib/query.svelte";
  import { untrack } from "svelte";
  import SavePolicy from "../community/SavePolicy.svelte";
  import AppealsTab from "./AppealsTab.svelte";
  import { draftFor } from "./draft.svelte";
  import GateTab from "./GateTab.svelte";
  import RulesTab from "./RulesTab.svelte";
  import ScoreTab from "./ScoreTab.svelte";
  import SurgeSwitch from "./SurgeSwitch.svelte";

  const { community }: { community: number } = $props();
  const draft = $derived(draftFor(community));
  let tab = $state<"gate" | "rules" | "appeals" | "score">("gate");
  let limit = $state(2);
  let saving = $state.raw<Policy>();

  const settings = query(() => call("community_settings", { community }));
  const policy = $derived(settings.value && draft.over(settings.value.policy));
  const history = query(() => call("read_history", { community }), { live: false });

  // A drag can outrun the answers, so the next question waits for the last and skips what came between.
  let asked = $state.raw<{ policy: Policy; limit_percent: number }>();
  const tried = query(async () => asked && call("try_policy", { community, ...asked }), { live: false });
  $effect(() => {
    if (!policy || history.loading || tried.loading) return;
    if (asked?.policy !== policy || asked.limit_percent !== limit) asked = { policy, limit_percent: limit };
  });

  // The last good answer stays, so that the setting that was refused can be put right.
  let backtest = $state.raw<Backtest>();
  $effect(() => {
    if (tried.value) backtest = tried.value;
  });

  const unsaved = $derived(JSON.stringify(policy) !== JSON.stringify(settings.value?.policy));
  // Once saved, the draft must let go, or undoing the save would leave the sliders where they were.
  $effect(() => {
    if (settings.value) untrack(() => unsaved || draft.clear());
  });

  offer(() => [
    {
      title: "Review and save the thresholds",
      group: "Thresholds",
      keys: ["Ctrl+S"],
      disabled: !unsaved,
      run: () => (saving = policy),
    },
    { title: "Discard the changes", group: "Thresholds", disabled: !unsaved, run: () => draft.clear() },
  ]);
</script>

<Page title="Thresholds" subtitle={communityName(community)} fill>
  {#snippet actions()}
    <Segmented
      label="Thresholds for"
      bind:value={tab}
      options={[
        { value: "gate", label: "Holds" },
        { value: "rules", label: "Report rules" },
        { value: "appeals", label: "Appeals" },
        { value: "score", label: "Spam score" },
      ]}
    />
    {#if settings.value}<SurgeSwitch {community} policy={settings.value.policy} />{/if}
    <Button disabled={!unsaved} onclick={() => draft.clear()}>Discard</Button>
    <Button kind="primary" disabled={!unsaved} onclick={() => (saving = policy)}>Save…</Button>
  {/snippet}
  <Loaded query={settings}>
    {#snippet children(settings)}
      <div class="column">
        {#if tried.error}<div class="refusal"><Failed error={tried.error} /></div>{/if}
        {#if tab === "score"}
          <ScoreTab {community} />
        {:else if backtest && policy}
          {@const props = { settings, policy, draft, backtest }}
          {#if tab === "gate"}<GateTab {...props} bind:limit />{:else if tab === "rules"}<RulesTab
              {...props}
            />{:else}<AppealsTab {...props} />{/if}
        {:else if !tried.error}
          <Loading text="Reading this community’s history…" />
        {/if}
      </div>
    {/snippet}
  </Loaded>
</Page>

{#if saving}<SavePolicy {community} policy={saving} onclose={() => (saving = undefined)} />{/if}

<style>
  .column {
    display: flex;
    flex: 1;
    flex-direction: column;
    min-width: 0;
    min-height: 0;
  }

  .refusal {
    padding: var(--space-3) var(--space-4) 0;
  }
</style>
