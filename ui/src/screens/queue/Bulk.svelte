<!-- @component Takes the place of the case while several are selected. -->
<script lang="ts">
  import Button from "$ui/components/Button.svelte";
  import Initial from "$ui/components/Initial.svelte";
  import Menu from "$ui/components/Menu.svelte";
  import Page from "$ui/components/Page.svelte";
  import VirtualList from "$ui/components/VirtualList.svelte";
  import { count } from "$ui/lib/format";
  import { keyOf } from "$ui/lib/targets";
  import AlarmClock from "@lucide/svelte/icons/alarm-clock";
  import X from "@lucide/svelte/icons/x";
  import type { Queue } from "./queue.svelte";
  import { SNOOZES, TRIAGE } from "./triage";

  const { queue }: { queue: Queue } = $props();
  const rows = $derived([...queue.selected.values()]);
  const snoozes = SNOOZES.map(({ label, hours }) => ({
    label: `Snooze for ${label}`,
    run: () => queue.snooze(hours),
  }));
</script>

<Page title="{count(rows.length, 'case')} selected" fill>
  {#snippet actions()}
    <Button kind="quiet" onclick={() => queue.selectAll()}>Select all</Button>
    <Button kind="quiet" key="Escape" onclick={() => queue.selected.clear()}>Clear</Button>
  {/snippet}
  <div class="bulk">
    <div class="decisions stack tight">
      <div class="row wrap">
        {#each TRIAGE as { key, title, bulk } (key)}
          {#if bulk}<Button {key} onclick={() => queue.chooseForSelected(bulk)}>{title}…</Button>{/if}
        {/each}
        <Menu kind="plain" label="Snooze" icon={AlarmClock} items={snoozes} />
      </div>
      <p class="muted small">You see a preview first, and one undo takes back the lot.</p>
    </div>
    <VirtualList label="Selected cases" items={rows} key={keyOf}>
      {#snippet children(row)}
        <div class="one row">
          <Initial name={row.name} community={row.community} size={22} />
          <strong class="name truncate"><bdi>{row.name}</bdi></strong>
          <span class="grow muted truncate"><bdi>{row.excerpt}</bdi></span>
          <Button kind="quiet" small icon={X} label="Unselect {row.name}" onclick={() => queue.toggle(row)} />
        </div>
      {/snippet}
    </VirtualList>
  </div>
</Page>

<style>
  .bulk {
    display: flex;
    flex: 1;
    flex-direction: column;
    min-width: 0;
  }
  .decisions {
    padding: var(--space-3) var(--space-4);
    border-bottom: 1px solid var(--line);
  }
  .one {
    padding: var(--space-1) var(--space-4);
  }
  .name {
    max-width: 45%;
  }
</style>
