<!-- @component The foot of a preview: how much of the plan can be taken back, and the buttons. -->
<script lang="ts">
  import type { Preview } from "$ui/bindings";
  import Button from "$ui/components/Button.svelte";
  import { count } from "$ui/lib/format";

  interface Props {
    plan: Preview | undefined;
    /** The digest of the plan whose deletion was agreed to. Another plan asks again. */
    agreedTo: string | undefined;
    ready: boolean;
    key: string;
    onclose: () => void;
  }

  let { plan, agreedTo = $bindable(), ready, key, onclose }: Props = $props();
  const steps = $derived(plan?.steps ?? []);
  const lasting = $derived(steps.filter(({ reversible }) => !reversible).length);
  const confirmed = $derived(agreedTo !== undefined && agreedTo === plan?.digest);
</script>

<div class="verdict">
  {#if plan?.destroys}
    <label class="row lasting">
      <input
        type="checkbox"
        checked={confirmed}
        onchange={() => (agreedTo = confirmed ? undefined : plan?.digest)}
      />
      I understand that this deletes for good
    </label>
  {:else if lasting}
    <span class="lasting">{count(lasting, "step")} cannot be undone once sent.</span>
  {:else if steps.length}
    <span class="muted">
      You can undo this{steps.some(({ side_effects }) => side_effects.length)
        ? ", apart from some side effects"
        : ""}.
    </span>
  {/if}
</div>
<Button onclick={onclose}>Cancel</Button>
<Button
  type="submit"
  kind={plan?.destroys ? "danger" : "primary"}
  {key}
  disabled={!ready || !steps.length || (plan?.destroys && !confirmed)}
>
  {plan?.destroys ? "Delete for good" : "Confirm"}
</Button>

<style>
  .verdict {
    flex: 1 1 180px;
  }
  .lasting {
    color: var(--danger);
    font-weight: 500;
  }
</style>
