<script lang="ts">
  import type { Policy } from "$ui/bindings";
  import Confirm from "$ui/components/Confirm.svelte";
  import Field from "$ui/components/Field.svelte";
  import Switch from "$ui/components/Switch.svelte";
  import { announce } from "$ui/decisions/decide.svelte";
  import { call } from "$ui/lib/backend";
  import { now } from "$ui/lib/clock";
  import { offer } from "$ui/lib/commands.svelte";
  import { communities } from "$ui/lib/communities.svelte";
  import { endSurge } from "./surge";
  import { age } from "./wording";

  const { community, policy }: { community: number; policy: Policy } = $props();
  const view = $derived(communities.find(community));
  const on = $derived(!!view?.surge && Date.parse(view.surge.until) > now());
  const usual = $derived(policy.gate.enabled ? policy.gate.min_account_age_days : 0);
  let asking = $state(false);
  const surge = $state({ hours: 12, min_account_age_days: 30, approval: false });

  function flip() {
    if (on) return endSurge(community);
    surge.min_account_age_days = Math.min(36500, Math.max(30, usual * 2));
    asking = true;
  }

  const start = async () => announce(await call("set_surge", { community, surge: $state.snapshot(surge) }));
  offer(() => [{ title: on ? "End the surge" : "Start a surge", group: "Thresholds", run: flip }]);
</script>

<span class="switch"><Switch label="Surge" checked={on} onchange={flip} /></span>

{#if asking}
  <Confirm title="Start a surge?" verb="Start the surge" action={start} onclose={() => (asking = false)}>
    <p>
      Stricter thresholds for the posts written from now on, comments too. The surge ends by itself, even if
      Anteroom is closed, and what it held stays in the queue.
    </p>
    <Field label="Hours it lasts" inline>
      <input type="number" required min="0.25" max="336" step="any" bind:value={surge.hours} data-autofocus />
    </Field>
    <Field
      label="Minimum account age, in days"
      hint={usual ? `Usually ${age(usual)}.` : "Usually none."}
      inline
    >
      <input
        type="number"
        required
        min={usual}
        max="36500"
        step="any"
        bind:value={surge.min_account_age_days}
      />
    </Field>
    {#if !policy.approval.enabled}<Switch
        label="Hold every account that nobody has approved"
        bind:checked={surge.approval}
      />{/if}
    {#if view?.sync && !policy.autopilot.hold}
      <p class="muted">
        The autopilot does not hold posts here, so what the surge catches stays public until you decide.
      </p>
    {/if}
  </Confirm>
{/if}

<style>
  .switch {
    margin-inline: var(--space-2);
  }
</style>
