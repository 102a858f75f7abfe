<script lang="ts">
  import Button from "$ui/components/Button.svelte";
  import Callout from "$ui/components/Callout.svelte";
  import Dialog from "$ui/components/Dialog.svelte";
  import Failed from "$ui/components/Failed.svelte";
  import Loaded from "$ui/components/Loaded.svelte";
  import Segmented from "$ui/components/Segmented.svelte";
  import { call } from "$ui/lib/backend";
  import { count } from "$ui/lib/format";
  import { query } from "$ui/lib/query.svelte";
  import { Task } from "$ui/lib/task.svelte";
  import { untrack } from "svelte";
  import { announce, type Options, type Request } from "./decide.svelte";
  import ReasonField from "./ReasonField.svelte";
  import Steps from "./Steps.svelte";
  import ThreadChange from "./ThreadChange.svelte";

  const { asked, onclose }: { asked: Request & Options; onclose: () => void } = $props();
  const { targets, title, alternatives = [], ondone, onundone } = untrack(() => asked);
  const SHOWN = 5;

  let chosen = $state.raw(untrack(() => asked.intent));
  let reason = $state("");
  const intent = $derived(chosen.kind === "sanction" ? { ...chosen, text: reason } : chosen);
  // Not live: a plan must not change under the reader. The desk refuses one that no longer holds.
  const plan = query(() => call("preview", { targets, intent }), { live: false });
  const task = new Task();
  /** The digest of the plan whose deletion was agreed to. Another plan asks again. */
  let agreedTo = $state<string>();

  const steps = $derived(plan.value?.steps ?? []);
  const lasting = $derived(steps.filter(({ reversible }) => !reversible).length);
  const destroys = $derived(plan.value?.destroys ?? false);
  const confirmed = $derived(destroys && agreedTo === plan.value?.digest);
  const ready = $derived(steps.length > 0 && !plan.loading && !task.busy && (!destroys || confirmed));

  async function submit() {
    const previewed = plan.value?.digest;
    if (!ready || previewed === undefined) return;
    await task.run(async () => {
      const request = { targets, intent, previewed, confirmed };
      const decided = await call("decide", { request });
      onclose();
      announce(decided, onundone);
      ondone?.(decided, request.intent);
    });
    if (task.error?.code === "plan_changed") plan.reload();
  }
</script>

<Dialog
  title={title ?? plan.value?.title ?? "Preview"}
  size={alternatives.length > 1 || plan.value?.threads.length ? "large" : "medium"}
  {onclose}
  onsubmit={submit}
>
  {#if alternatives.length > 1}
    <Segmented
      label="Decision"
      options={alternatives.map(({ intent, label }) => ({ value: intent, label }))}
      bind:value={chosen}
    />
  {/if}
  {#if chosen.kind === "sanction"}<ReasonField bind:text={reason} />{/if}
  <Failed error={task.error} />
  <Loaded query={plan}>
    {#snippet children({ warnings, skipped, totals, threads, more_threads })}
      {#if warnings.length}
        <Callout tone="warn">
          {#each warnings.slice(0, SHOWN) as warning, index (index)}<p>{warning}</p>{/each}
          {#if warnings.length > SHOWN}<p>And {count(warnings.length - SHOWN, "more warning")}.</p>{/if}
        </Callout>
      {/if}
      {#if skipped.length}
        <details open={skipped.length <= SHOWN}>
          <summary>{count(skipped.length, "account")} left out</summary>
          <ul class="bullets muted">
            {#each skipped as { name, reason }, index (index)}<li><bdi>{name}</bdi>: {reason}</li>{/each}
          </ul>
        </details>
      {/if}
      {#if steps.length}
        <h3 class="eyebrow">What will happen</h3>
        {#if steps.length > SHOWN && totals}<p><strong>{totals}</strong></p>{/if}
        <Steps {steps} />
      {:else}
        <p class="muted">This would change nothing.</p>
      {/if}
      {#if threads.length}<h3 class="eyebrow">What readers will see</h3>{/if}
      {#each threads as change (`${change.before.community} ${change.before.id}`)}<ThreadChange
          {change}
        />{/each}
      {#if more_threads}<p class="muted">And {count(more_threads, "more thread")}.</p>{/if}
    {/snippet}
  </Loaded>
  {#snippet footer()}
    <div class="verdict">
      {#if destroys}
        <label class="row lasting">
          <input
            type="checkbox"
            checked={confirmed}
            onchange={() => (agreedTo = confirmed ? undefined : plan.value?.digest)}
          />
          I understand that this deletes for good
        </label>
      {:else if lasting}
        <span class="lasting">{count(lasting, "step")} cannot be undone once sent.</span>
      {:else if steps.length}
        <span class="muted">
          Every step can be undone{steps.some(({ side_effects }) => side_effects.length)
            ? ", but side effects may stay"
            : ""}.
        </span>
      {/if}
    </div>
    <Button onclick={onclose}>Cancel</Button>
    <Button
      type="submit"
      kind={destroys ? "danger" : "primary"}
      key={chosen.kind === "sanction" ? "Ctrl+Enter" : "Enter"}
      disabled={!ready}
    >
      {destroys ? "Delete for good" : "Confirm"}
    </Button>
  {/snippet}
</Dialog>

<style>
  .verdict {
    flex: 1 1 180px;
  }
  .lasting {
    color: var(--danger);
    font-weight: 500;
  }
</style>
