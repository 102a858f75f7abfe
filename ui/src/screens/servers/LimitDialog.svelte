<!-- @component The preview of limiting, extending or lifting, and the wider sign-in if it is the first. -->
<script lang="ts" module>
  import type { LimitIntent } from "$ui/bindings";

  export const USUAL: LimitIntent = { kind: "limit", days: 7 };
  export const LIFT: LimitIntent = { kind: "lift" };
</script>

<script lang="ts">
  import Button from "$ui/components/Button.svelte";
  import Callout from "$ui/components/Callout.svelte";
  import Dialog from "$ui/components/Dialog.svelte";
  import Failed from "$ui/components/Failed.svelte";
  import Loaded from "$ui/components/Loaded.svelte";
  import Segmented from "$ui/components/Segmented.svelte";
  import { announce } from "$ui/decisions/decide.svelte";
  import Steps from "$ui/decisions/Steps.svelte";
  import { call } from "$ui/lib/backend";
  import { count } from "$ui/lib/format";
  import { query } from "$ui/lib/query.svelte";
  import { Task } from "$ui/lib/task.svelte";
  import { onMount, untrack } from "svelte";
  import { COUNTED_AT_ONCE } from "./asking.svelte";
  import SignIn from "./SignIn.svelte";

  interface Props {
    community: number;
    domains: string[];
    intent: LimitIntent;
    ondone?: () => void;
    onclose: () => void;
  }

  const props: Props = $props();
  const { community, domains, intent: first, ondone, onclose } = untrack(() => ({ ...props }));
  const SHOWN = 5;
  const lengths = [
    { value: 1, label: "A day" },
    { value: 3, label: "3 days" },
    { value: 7, label: "A week" },
    { value: 14, label: "2 weeks" },
    { value: 30, label: "30 days" },
    { value: 90, label: "90 days" },
  ];
  let days = $state(first.kind === "limit" ? first.days : 0);
  let signingIn = $state(false);
  const request = $derived({
    community,
    domains,
    intent: first.kind === "limit" ? { ...first, days } : first,
  });
  // Not live: a plan must not change under the reader. The desk refuses one that no longer holds.
  const plan = query(() => call("preview_limits", { request: { ...request, previewed: null } }), {
    live: false,
  });
  const task = new Task();
  const ready = $derived(!!plan.value?.steps.length && !plan.loading && !task.busy);

  // A server that was ticked before it was counted may turn out to be followed.
  onMount(async () => {
    if (first.kind !== "limit" || domains.length > COUNTED_AT_ONCE) return;
    await call("ask_about_servers", { community, domains }).then(plan.reload, () => undefined);
  });

  async function submit() {
    if (!ready || !plan.value) return;
    const { digest: previewed, needs_sign_in } = plan.value;
    if (needs_sign_in) return void (signingIn = true);
    await task.run(async () => {
      announce(await call("decide_limits", { request: { ...request, previewed } }));
      onclose();
      ondone?.();
    });
    if (task.error) plan.reload();
  }
</script>

{#if signingIn}<SignIn {community} ondone={plan.reload} onclose={() => (signingIn = false)} />{:else}
  <Dialog title={plan.value?.title ?? "Preview"} size="medium" {onclose} onsubmit={submit}>
    {#if first.kind === "limit"}<Segmented
        label="How long from now"
        options={lengths}
        bind:value={days}
      />{/if}
    <Failed error={task.error} />
    <Loaded query={plan}>
      {#snippet children({ steps, effects, affects, warnings, left_out, needs_sign_in })}
        {#if needs_sign_in && steps.length}
          <Callout tone="accent">
            Anteroom has not asked for the right to limit servers before. Sign in once more to allow it. The
            community and its waiting decisions are kept.
          </Callout>
        {/if}
        {#if warnings.length}
          <Callout tone="warn">
            {#each warnings.slice(0, SHOWN) as warning (warning)}<p>{warning}</p>{/each}
            {#if warnings.length > SHOWN}<p>
                And {count(warnings.length - SHOWN, "more server")} with follows.
              </p>{/if}
          </Callout>
        {/if}
        {#if left_out.length}
          <details open={left_out.length <= SHOWN}>
            <summary>{count(left_out.length, "server")} left out</summary>
            <ul class="bullets muted">
              {#each left_out as { domain, reason } (domain)}<li>{reason}</li>{/each}
            </ul>
          </details>
        {/if}
        {#if steps.length}
          <h3 class="eyebrow">What will happen</h3>
          <ul class="bullets">
            {#each [...effects, affects] as sentence (sentence)}<li>{sentence}</li>{/each}
          </ul>
          <Steps {steps} brief />
        {:else}
          <p class="muted">This would change nothing.</p>
        {/if}
      {/snippet}
    </Loaded>
    {#snippet footer()}
      <span class="grow muted">{plan.value?.steps.length ? "One undo takes it all back." : ""}</span>
      <Button onclick={onclose}>Cancel</Button>
      <Button type="submit" kind="primary" key="Enter" disabled={!ready}>
        {plan.value?.needs_sign_in ? "Sign in to allow it…" : "Confirm"}
      </Button>
    {/snippet}
  </Dialog>
{/if}
