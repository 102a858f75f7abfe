<script lang="ts">
  import type { BulkRow, Preview } from "$ui/bindings";
  import Dialog from "$ui/components/Dialog.svelte";
  import Failed from "$ui/components/Failed.svelte";
  import Loaded from "$ui/components/Loaded.svelte";
  import Segmented from "$ui/components/Segmented.svelte";
  import { call } from "$ui/lib/backend";
  import { count } from "$ui/lib/format";
  import { query } from "$ui/lib/query.svelte";
  import { keyOf } from "$ui/lib/targets";
  import { Task } from "$ui/lib/task.svelte";
  import { untrack } from "svelte";
  import { SvelteMap } from "svelte/reactivity";
  import Accounts from "./Accounts.svelte";
  import Commit from "./Commit.svelte";
  import { announce, type Options, type Request } from "./decide.svelte";
  import Steps from "./Steps.svelte";
  import ThreadChange from "./ThreadChange.svelte";
  import Warnings from "./Warnings.svelte";

  const { asked, onclose }: { asked: Request & Options; onclose: () => void } = $props();
  const { targets: all, title, picked = false, ondone, onundone } = untrack(() => asked);
  const alternatives = untrack(() => asked.alternatives ?? []).filter(
    ({ intent }) => intent.kind !== "sanction",
  );
  const many = all.length > 1;
  const SHOWN = 5;

  let intent = $state.raw(untrack(() => asked.intent));
  const rows = query(async () => (many ? call("bulk_rows", { targets: all, intent }) : []), { live: false });
  const ticks = new SvelteMap<string, boolean>();
  const isTicked = (row: BulkRow) => ticks.get(keyOf(row.target)) ?? (picked || row.caution === null);
  const targets = $derived(many ? rows.value?.filter(isTicked).map(({ target }) => target) : all);
  // Not live: a plan must not change under the reader. The desk refuses one that no longer holds.
  const plan = query(async () => targets && call("preview", { targets, intent }), { live: false });
  const task = new Task();
  let agreedTo = $state<string>();

  async function submit() {
    if (!targets || !plan.value || plan.loading) return;
    const previewed = plan.value.digest;
    const request = { targets, intent, previewed, confirmed: agreedTo === previewed };
    await task.run(async () => {
      const decided = await call("decide", { request });
      onclose();
      announce(decided, onundone);
      ondone?.(decided, request.intent, request.targets);
    });
    if (task.error?.code === "plan_changed") plan.reload();
  }
</script>

{#snippet changes({ threads, more_threads }: Preview)}
  {#each threads as change (`${change.before.community} ${change.before.id}`)}<ThreadChange {change} />{/each}
  {#if more_threads}<p class="muted">And {count(more_threads, "more thread")}.</p>{/if}
{/snippet}

{#snippet forOne(plan: Preview)}
  <div class="columns">
    <section class="stack tight">
      <h3 class="eyebrow">What will happen</h3>
      {#if plan.steps.length > SHOWN && plan.totals}<p><strong>{plan.totals}</strong></p>{/if}
      <Steps steps={plan.steps} />
    </section>
    {#if plan.threads.length}
      <section class="stack tight">
        <h3 class="eyebrow">What readers will see</h3>
        {@render changes(plan)}
      </section>
    {/if}
  </div>
{/snippet}

{#snippet forMany(plan: Preview)}
  <section class="stack tight">
    <h3 class="eyebrow">What will happen</h3>
    <p aria-live="polite"><strong>{plan.totals}</strong></p>
    {#each new Set(plan.steps.flatMap(({ side_effects }) => side_effects)) as effect (effect)}
      <p class="muted small">{effect}</p>
    {/each}
    <details>
      <summary>Every step</summary>
      <Steps steps={plan.steps} />
    </details>
    {#if plan.threads.length}
      <details>
        <summary>What readers will see</summary>
        <div class="stack tight">{@render changes(plan)}</div>
      </details>
    {/if}
  </section>
{/snippet}

<Dialog
  title={(targets?.length === all.length ? title : undefined) ?? plan.value?.title ?? "Preview"}
  size={many || alternatives.length > 1 || plan.value?.threads.length ? "large" : "medium"}
  {onclose}
  onsubmit={submit}
>
  {#if alternatives.length > 1}
    <Segmented
      label="Decision"
      options={alternatives.map(({ intent, label }) => ({ value: intent, label }))}
      bind:value={intent}
    />
  {/if}
  <Failed error={task.error ?? rows.error} />
  {#if many}
    <Accounts rows={rows.value ?? []} {isTicked} ontick={(row, on) => ticks.set(keyOf(row.target), on)} />
  {/if}
  <Loaded query={plan}>
    {#snippet children(shown)}
      {#if shown}
        <Warnings warnings={shown.warnings} />
        {#if shown.skipped.length}
          <details open={shown.skipped.length <= SHOWN}>
            <summary>{count(shown.skipped.length, "account")} left out</summary>
            <ul class="bullets muted">
              {#each shown.skipped as { name, reason }, index (index)}<li>
                  <bdi>{name}</bdi>: {reason}
                </li>{/each}
            </ul>
          </details>
        {/if}
        {#if shown.steps.length}
          {@render (many ? forMany : forOne)(shown)}
        {:else}
          <p class="muted">{targets?.length ? "This would change nothing." : "Nobody is ticked."}</p>
        {/if}
      {/if}
    {/snippet}
  </Loaded>
  {#snippet footer()}
    <Commit plan={plan.value} bind:agreedTo ready={!plan.loading && !task.busy} key="Enter" {onclose} />
  {/snippet}
</Dialog>

<style>
  .columns {
    display: grid;
    grid-template-columns: repeat(auto-fit, minmax(min(340px, 100%), 1fr));
    align-items: start;
    gap: var(--space-4);
  }
</style>
