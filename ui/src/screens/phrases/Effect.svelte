<!-- @component What adding phrases would do in one community. -->
<script lang="ts">
  import Callout from "$ui/components/Callout.svelte";
  import Failed from "$ui/components/Failed.svelte";
  import { call } from "$ui/lib/backend";
  import { count } from "$ui/lib/format";
  import { query } from "$ui/lib/query.svelte";

  const { community, phrases, onknown }: { community: number; phrases: string[]; onknown: () => void } =
    $props();
  const preview = query(() => call("preview_phrases", { community, add: phrases }), { live: false });
  $effect(() => {
    if (preview.value) onknown();
  });
</script>

<Failed error={preview.error} />
{#if preview.value}
  {@const { added, risky, cases_changed, automatic } = preview.value}
  <p class="muted small">
    {#if added === 0}
      It has {phrases.length === 1 ? "this" : "these"} already.
    {:else}
      Adds {count(added, "phrase")}. {cases_changed
        ? `Changes ${count(cases_changed, "open case")}.`
        : "The queue stays as it is."}
    {/if}
  </p>
  {#if risky.length}
    <Callout tone="warn">
      Good posts there match “<bdi class="verbatim">{risky[0]}</bdi>”{risky.length > 1
        ? ` and ${count(risky.length - 1, "other phrase")}`
        : ""}.
    </Callout>
  {/if}
  {#if automatic}<Callout tone="warn">
      The autopilot will act on {count(automatic, "account")} straight away.
    </Callout>{/if}
{:else if preview.loading}
  <p class="muted small" aria-busy="true">Working out what it changes…</p>
{/if}
