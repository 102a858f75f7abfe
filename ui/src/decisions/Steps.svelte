<!-- @component A plan's steps: in a preview, the outbox or the journal. -->
<script lang="ts">
  import type { StepState, StepView } from "$ui/bindings";
  import Badge from "$ui/components/Badge.svelte";
  import Button from "$ui/components/Button.svelte";
  import { communities } from "$ui/lib/communities.svelte";
  import type { Tone } from "$ui/lib/extensions";
  import { count } from "$ui/lib/format";
  import Wording from "./Wording.svelte";

  interface Props {
    steps: StepView[];
    /** Leaves out the texts and side effects. */
    brief?: boolean;
    /** The steps take a decision back. No undo is itself undone, so none is singled out for that. */
    undoing?: boolean;
  }

  const { steps, brief = false, undoing = false }: Props = $props();
  const STATES: Record<StepState, [string, Tone]> = {
    waiting: ["Waiting", "neutral"],
    sending: ["Sending", "accent"],
    unsure: ["No reply yet", "warn"],
    conflict: ["Conflict", "danger"],
    failed: ["Failed", "danger"],
    done: ["Done", "good"],
    cancelled: ["Cancelled", "neutral"],
  };
  let most = $state(12);
  const hidden = $derived(steps.slice(most));
  // However long the plan, none of its side effects is out of sight.
  const hiddenEffects = $derived([...new Set(hidden.flatMap(({ side_effects }) => side_effects))]);
</script>

{#snippet effects(all: string[])}
  {#each brief ? [] : all as effect, index (index)}<p class="muted small">{effect}</p>{/each}
{/snippet}

<ol class="steps plain">
  {#each steps.slice(0, most) as step, index (index)}
    <li>
      <div class="row wrap">
        <span class="summary">{step.summary}</span>
        {#if step.destroys}
          <Badge tone="danger">Deletes for good</Badge>
        {:else if !step.reversible && !undoing}
          <Badge tone="warn">Cannot be undone</Badge>
        {/if}
        {#if !step.sent && communities.find(step.community)?.sync}<Badge>In Anteroom only</Badge>{/if}
        {#if step.delivery}
          {@const [label, tone] = STATES[step.delivery.state]}
          <Badge {tone}>{label}</Badge>
        {/if}
      </div>
      {#if step.delivery?.problem}<p class="muted small">{step.delivery.problem}</p>{/if}
      {#if step.text && !brief}<Wording community={step.community} text={step.text} />{/if}
      {@render effects(step.side_effects)}
    </li>
  {/each}
  {#if hidden.length}
    <li>
      <Button small onclick={() => (most += 500)}>Show {count(hidden.length, "more step")}</Button>
      {@render effects(hiddenEffects)}
    </li>
  {/if}
</ol>

<style>
  ol {
    border: 1px solid var(--line);
    border-radius: var(--radius);
    background: var(--surface);
  }
  li {
    padding: 6px var(--space-3);
    overflow-wrap: anywhere;
  }
  li + li {
    border-top: 1px solid var(--line);
  }
  .summary {
    flex: 1 1 200px;
  }
</style>
