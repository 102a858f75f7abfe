<!-- @component Holds the fields of a policy, and saves it once its effect on the queue has been seen. -->
<script lang="ts">
  import type { CommunitySettings, Policy } from "$ui/bindings";
  import Button from "$ui/components/Button.svelte";
  import Loaded from "$ui/components/Loaded.svelte";
  import type { Snippet } from "svelte";
  import type { Draft } from "./draft.svelte";
  import SavePolicy from "./SavePolicy.svelte";

  const { draft, children: fields }: { draft: Draft; children: Snippet<[Policy, CommunitySettings]> } =
    $props();
  let saving = $state.raw<Policy>();

  function onsubmit(event: SubmitEvent) {
    event.preventDefault();
    saving = $state.snapshot(draft.policy);
  }
</script>

<Loaded query={draft.settings}>
  {#snippet children(settings)}
    <form class="stack" {onsubmit}>
      {#if draft.policy}{@render fields(draft.policy, settings)}{/if}
      {#if draft.changed}
        <div class="bar row wrap">
          <!-- On the left, where no toast covers them. -->
          <Button type="submit" kind="primary">Review and save</Button>
          <Button onclick={() => draft.discard()}>Discard</Button>
          <span class="muted">Not saved yet</span>
        </div>
      {/if}
    </form>
  {/snippet}
</Loaded>

{#if saving}<SavePolicy
    community={draft.community}
    policy={saving}
    onclose={() => (saving = undefined)}
  />{/if}

<style>
  .bar {
    position: sticky;
    bottom: var(--space-3);
    padding: var(--space-2) var(--space-3);
    border-radius: var(--radius-l);
    background: var(--surface-raised);
    box-shadow: var(--shadow);
  }
</style>
