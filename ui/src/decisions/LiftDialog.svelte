<!-- @component Ends a freeze, a sensitive mark or a lock. -->
<script lang="ts">
  import type { Lifting, Target } from "$ui/bindings";
  import Confirm from "$ui/components/Confirm.svelte";
  import Loaded from "$ui/components/Loaded.svelte";
  import { call } from "$ui/lib/backend";
  import { query } from "$ui/lib/query.svelte";
  import { announce } from "./decide.svelte";
  import Steps from "./Steps.svelte";

  const { target, lifting, onclose }: { target: Target; lifting: Lifting; onclose: () => void } = $props();
  const plan = query(() => call("preview_lifting", { target, lifting }), { live: false });
  const lift = async () =>
    announce(await call("lift_measure", { target, lifting, previewed: plan.value?.digest ?? null }));
</script>

<Confirm
  title={plan.value?.title ?? "Preview"}
  verb="Confirm"
  size="medium"
  disabled={!plan.value}
  action={lift}
  {onclose}
>
  <Loaded query={plan}>
    {#snippet children({ steps })}<Steps {steps} />{/snippet}
  </Loaded>
</Confirm>
