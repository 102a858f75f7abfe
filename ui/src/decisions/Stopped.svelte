<!-- @component A step that a conflict or a refusal has stopped, and what can be done about it. -->
<script lang="ts">
  import type { DeliveryView, Resolution } from "$ui/bindings";
  import Button from "$ui/components/Button.svelte";
  import Callout from "$ui/components/Callout.svelte";
  import { call } from "$ui/lib/backend";
  import { attempt } from "$ui/lib/toasts.svelte";
  import { undo } from "./decide.svelte";

  interface Props {
    summary: string;
    delivery: DeliveryView;
    onshow?: () => void;
    /** Called once the decision is on its way again. */
    onresumed?: () => void;
  }

  const { summary, delivery, onshow, onresumed }: Props = $props();
  const labels: Record<Resolution, string> = $derived({
    send: delivery.conflict ? "Send anyway" : "Try again",
    skip: "Skip this step",
    skip_account: "Skip all for this account",
  });

  async function resolve(resolution: Resolution) {
    const resumed = onresumed;
    const done = await attempt(() => call("resolve_step", { step: delivery.id, resolution }));
    if (done !== undefined && resolution !== "skip_account") resumed?.();
  }
</script>

<Callout tone="danger">
  <p>
    <strong>
      {delivery.conflict ? "Not sent, because something changed" : "The server did not take this"}: {summary}
    </strong>
  </p>
  <p>{delivery.conflict?.explanation ?? delivery.problem}</p>
  <div class="row wrap">
    {#each delivery.resolutions as resolution (resolution)}
      <Button small onclick={() => resolve(resolution)}>{labels[resolution]}</Button>
    {/each}
    <Button small onclick={() => undo(delivery.decision)}>Undo the decision</Button>
    {#if onshow}<Button small onclick={onshow}>Show the case</Button>{/if}
  </div>
</Callout>

<style>
  .row {
    margin-top: var(--space-2);
  }
</style>
