<!-- @component While cases are selected, the keys and buttons decide on all of them. -->
<script lang="ts">
  import Button from "$ui/components/Button.svelte";
  import Menu from "$ui/components/Menu.svelte";
  import { count } from "$ui/lib/format";
  import AlarmClock from "@lucide/svelte/icons/alarm-clock";
  import type { Queue } from "./queue.svelte";
  import { SNOOZES, TRIAGE } from "./triage";

  const { queue }: { queue: Queue } = $props();
  const snoozes = SNOOZES.map(({ label, hours }) => ({
    label: `Snooze for ${label}`,
    run: () => queue.snooze(hours),
  }));
</script>

<div class="bulk stack" role="group" aria-label="Selected cases">
  <div class="row wrap">
    <h2 class="grow" aria-live="polite">{count(queue.selected.size, "case")} selected</h2>
    <Button small kind="quiet" onclick={() => queue.selectAll()}>Select all</Button>
    <Button small kind="quiet" key="Escape" onclick={() => queue.selected.clear()}>Clear</Button>
  </div>
  <div class="row wrap">
    {#each TRIAGE as { key, title, bulk } (key)}
      {#if bulk}<Button {key} onclick={() => queue.chooseForSelected(bulk)}>{title}…</Button>{/if}
    {/each}
    <Menu kind="plain" label="Snooze" icon={AlarmClock} items={snoozes} />
  </div>
</div>

<style>
  .bulk,
  .row {
    gap: 6px;
  }
  .bulk {
    padding: 10px var(--space-4);
    border-bottom: 2px solid var(--accent);
    background: var(--accent-soft);
  }
</style>
