<!-- @component One wave: its evidence, its accounts, and the decision. -->
<script lang="ts">
  import Empty from "$ui/components/Empty.svelte";
  import Loaded from "$ui/components/Loaded.svelte";
  import Badge from "$ui/components/Badge.svelte";
  import { call } from "$ui/lib/backend";
  import { count, number } from "$ui/lib/format";
  import { query } from "$ui/lib/query.svelte";
  import type { WaveId } from "$ui/bindings";
  import Ripples from "@lucide/svelte/icons/waves-horizontal";
  import type { Snippet } from "svelte";
  import WaveServers from "../servers/WaveServers.svelte";
  import Accounts from "./Accounts.svelte";
  import Decision from "./Decision.svelte";
  import Evidence from "./Evidence.svelte";
  import Phrases from "./Phrases.svelte";
  import { Ticks } from "./ticks.svelte";

  const { id, onmerged, next }: { id: WaveId; onmerged: (id: WaveId) => void; next: Snippet } = $props();
  const found = query(() => call("wave", { id }));
  const ticks = new Ticks();
  const confirmed = $derived(found.value?.accounts.some(({ progress }) => progress === "spam"));

  $effect(() => {
    if (found.value && found.value.id !== id) onmerged(found.value.id);
  });
</script>

<div class="wave">
  <Loaded query={found}>
    {#snippet children(wave)}
      {#if wave}
        <!-- svelte-ignore a11y_no_noninteractive_tabindex (it scrolls, so the keyboard must reach it) -->
        <section class="evidence stack" tabindex="0" aria-label="What the posts share">
          <div class="row wrap">
            <h2>
              {count(wave.posts, "post")} from {count(
                wave.accounts.length + wave.accounts_not_shown,
                "account",
              )}
            </h2>
            {#if wave.state === "cleared"}<Badge tone="good">Cleared</Badge>{/if}
            {#if wave.state === "dismissed"}<Badge>Not spam</Badge>{/if}
            {#if wave.accounts_not_shown}
              <span class="muted small">
                The first {number(wave.accounts.length)} are shown, and the rest follow once these are decided.
              </span>
            {/if}
          </div>
          {#if confirmed && wave.state === "cleared"}<Phrases {id} />{/if}
          <Evidence {wave} />
        </section>
        <Accounts {wave} {ticks} />
        <WaveServers id={wave.id} />
        <Decision {wave} {ticks} {next} />
      {:else}
        <Empty
          icon={Ripples}
          title="This is no longer a wave"
          text="Its posts were edited or deleted, or link a site that has proved to be common."
        >
          {@render next()}
        </Empty>
      {/if}
    {/snippet}
  </Loaded>
</div>

<style>
  .wave {
    display: flex;
    flex: 1;
    flex-direction: column;
    min-width: 0;
  }
  .evidence {
    flex: none;
    max-height: 58%;
    padding: var(--space-3) var(--space-4);
    overflow-y: auto;
    outline-offset: -2px;
    background: var(--surface-sunken);
  }
  @media (max-width: 800px) {
    .evidence {
      max-height: none;
    }
  }
</style>
