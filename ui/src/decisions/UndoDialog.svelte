<script lang="ts">
  import Callout from "$ui/components/Callout.svelte";
  import Confirm from "$ui/components/Confirm.svelte";
  import Failed from "$ui/components/Failed.svelte";
  import Loading from "$ui/components/Loading.svelte";
  import { call } from "$ui/lib/backend";
  import { query } from "$ui/lib/query.svelte";
  import { undoNow } from "./decide.svelte";
  import Steps from "./Steps.svelte";

  const { decision, onclose }: { decision: number; onclose: () => void } = $props();
  const plan = query(() => call("preview_undo", { decision }), { live: false });
  const entry = query(
    () =>
      call("journal", { filter: { decision, community: null, unreviewed: false, before: null, limit: 1 } }),
    { live: false },
  );
</script>

<Confirm
  title="Undo this decision?"
  verb="Undo"
  size="medium"
  disabled={!plan.value}
  action={() => undoNow(decision)}
  {onclose}
>
  <p><strong>{entry.value?.[0]?.summary}</strong></p>
  <Failed error={plan.error} />
  {#if plan.value}
    {#if plan.value.kept.length}
      <Callout tone="warn">
        {#each plan.value.kept as kept, index (index)}<p>{kept}</p>{/each}
      </Callout>
    {/if}
    {#if plan.value.steps.length}
      <Steps steps={plan.value.steps} undoing />
    {:else}
      <p class="muted">Nothing of it has to be reversed. Whatever still waits to be sent is cancelled.</p>
    {/if}
  {:else if plan.loading}
    <Loading />
  {/if}
</Confirm>
