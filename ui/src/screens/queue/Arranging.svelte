<!-- @component The queue's order and filters: four fields while open, and otherwise a line if any is unusual. -->
<script lang="ts">
  import Button from "$ui/components/Button.svelte";
  import { offer } from "$ui/lib/commands.svelte";
  import { count } from "$ui/lib/format";
  import RefreshCw from "@lucide/svelte/icons/refresh-cw";
  import X from "@lucide/svelte/icons/x";
  import { inWords, SETTINGS, USUAL } from "./arrangement";
  import type { Queue } from "./queue.svelte";

  const { queue, open, onclose }: { queue: Queue; open: boolean; onclose: () => void } = $props();
  const unusual = $derived(inWords(queue.arrangement).join(" · "));
  const outdated = $derived(queue.page.value?.outdated ?? false);
  const leftOut = $derived(queue.page.value?.urgent_left_out ?? 0);

  function onkeydown(event: KeyboardEvent) {
    if (event.key !== "Escape") return;
    event.preventDefault();
    onclose();
  }

  offer(() => [
    {
      title: "Sort again by the latest scores",
      group: "Queue",
      keys: ["F"],
      disabled: !outdated,
      run: () => queue.arrange(),
    },
    ...SETTINGS.flatMap(({ name, label, options }) =>
      options.map(([value, words]) => ({
        title: `${label}: ${words.toLowerCase()}`,
        group: "Queue",
        disabled: value === queue.arrangement[name],
        run: () => queue.arrange({ [name]: value }),
      })),
    ),
  ]);
</script>

{#if open}
  <div
    class="fields"
    role="group"
    aria-label="Order and filters"
    {@attach (fields) => fields.querySelector("select")?.focus()}
  >
    {#each SETTINGS as { name, label, options } (name)}
      <label>
        <span class="muted small">{label}</span>
        <select
          aria-label={label}
          bind:value={() => queue.arrangement[name], (value) => queue.arrange({ [name]: value })}
          {onkeydown}
        >
          {#each options as [value, words] (words)}<option {value}>{words}</option>{/each}
        </select>
      </label>
    {/each}
  </div>
{/if}
{#if unusual}
  <div class="summary row small">
    <span class="grow truncate" title={unusual}>{unusual}</span>
    {#if outdated}
      <Button
        kind="quiet"
        small
        icon={RefreshCw}
        title="Scores have changed since this list was drawn (Shift+F)"
        onclick={() => queue.arrange()}
      >
        Sort again
      </Button>
    {/if}
    <Button
      kind="quiet"
      small
      icon={X}
      label="Back to the usual order, unfiltered"
      onclick={() => queue.arrange(USUAL)}
    />
  </div>
{/if}
{#if leftOut}
  <button
    type="button"
    class="left-out small"
    onclick={() => queue.arrange({ ...USUAL, order: queue.arrangement.order })}
  >
    The filters hide {count(leftOut, "urgent case")}. <span class="link">Show all</span>
  </button>
{/if}

<style>
  .fields {
    display: grid;
    grid-template-columns: repeat(auto-fit, minmax(128px, 1fr));
    gap: 6px var(--space-2);
    padding-top: var(--space-2);
  }
  label {
    display: grid;
    min-width: 0;
  }
  .summary {
    gap: 0;
    margin: 6px 0 -4px;
    color: var(--accent);
    font-weight: 500;
  }
  .left-out {
    width: 100%;
    margin-top: var(--space-2);
    padding: var(--space-1) var(--space-2);
    border-radius: var(--radius);
    background: var(--warn-soft);
  }
</style>
