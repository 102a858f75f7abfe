<!-- @component The two decisions, each beside what it would do to the ticked rows. -->
<script lang="ts">
  import type { Label, Preview, SweepScreen } from "$ui/bindings";
  import Button from "$ui/components/Button.svelte";
  import { call } from "$ui/lib/backend";
  import { offer } from "$ui/lib/commands.svelte";
  import { query, type Query } from "$ui/lib/query.svelte";
  import { targetOf } from "$ui/lib/targets";
  import { intentOf, type Sitting } from "./sitting.svelte";

  const { sitting, screen }: { sitting: Sitting; screen: SweepScreen } = $props();
  const ticked = $derived(sitting.ticked.length);

  // The rows are checked as they change, and a change to the ticks asks again.
  const planOf = (verdict: Label) =>
    query(
      async () =>
        sitting.ticked.length
          ? call("preview", { targets: sitting.ticked.map(targetOf), intent: intentOf(verdict) })
          : undefined,
      { live: false },
    );
  const VERDICTS = [
    { verdict: "spam", key: "s", label: "Spam", fill: "danger", plan: planOf("spam") },
    { verdict: "ok", key: "a", label: "Approve", fill: "primary", plan: planOf("ok") },
  ] as const;

  function effect({ totals, steps }: Preview) {
    const lasting = steps.some(({ reversible }) => !reversible) && "Not all of it can be undone once sent.";
    const outcome = totals && `If chosen: ${totals}`;
    return [outcome, screen.server && `Sent to ${screen.server}.`, lasting].filter(Boolean).join(" ");
  }

  /** It reaches a server, or writes in the moderator's name. */
  const isOutward = (plan: Preview | undefined) =>
    !!screen.server || !!plan?.steps.some(({ kind }) => kind === "post_notice");

  // Nothing is decided before the screen has said what that would do.
  const decide = (verdict: Label, plan: Query<Preview | undefined>) => plan.value && sitting.decide(verdict);
  const ready = $derived(sitting.seen && !sitting.busy && VERDICTS.every(({ plan }) => plan.value));

  offer(() =>
    VERDICTS.map(({ verdict, key, label, plan }) => ({
      title: `${label}: the ticked rows`,
      group: "Sweep",
      keys: [key],
      disabled: !ticked,
      run: () => decide(verdict, plan),
    })),
  );
</script>

<div class="verdicts" role="group" aria-label="Decide" data-ready={ready}>
  <div class="others">
    <Button key="n" onclick={() => sitting.skip()}>Skip these</Button>
    <p class="hint muted small"><kbd>j</kbd> <kbd>k</kbd> then <kbd>Enter</kbd> opens a case</p>
  </div>
  {#each VERDICTS as { verdict, key, label, fill, plan } (verdict)}
    {@const said = plan.error?.message ?? (plan.value ? effect(plan.value) : "")}
    <p class="small" class:outward={isOutward(plan.value)} id="effect-{verdict}" title={said}>{said}</p>
    <Button
      kind={screen.lean === verdict ? fill : "plain"}
      {key}
      disabled={!ticked}
      aria-describedby="effect-{verdict}"
      onclick={() => decide(verdict, plan)}
    >
      {label}
      {ticked}{screen.lean && screen.lean !== verdict ? "…" : ""}
    </Button>
  {/each}
</div>

<style>
  .verdicts {
    display: grid;
    flex: none;
    grid-template: 36px 36px / auto minmax(0, 1fr) 140px;
    align-items: center;
    gap: 0 var(--space-3);
    padding: 10px var(--space-4);
    border-top: 1px solid var(--line);
    background: var(--surface-sunken);
  }
  .others {
    display: grid;
    grid-row: 1 / 3;
    grid-template-rows: 36px 36px;
    place-items: center start;
  }
  p {
    max-height: 36px;
    overflow: hidden;
    text-align: end;
  }
  .outward {
    color: var(--warn);
    font-weight: 600;
  }
  @media (max-width: 860px) {
    .hint {
      display: none;
    }
  }
</style>
