<!-- @component Servers with their figures and blocks, and with `ticks` a box for each. -->
<script lang="ts">
  import type { ServerRow } from "$ui/bindings";
  import Badge from "$ui/components/Badge.svelte";
  import Button from "$ui/components/Button.svelte";
  import { openLink } from "$ui/lib/backend";
  import { date, dateTime, number } from "$ui/lib/format";
  import { attempt } from "$ui/lib/toasts.svelte";
  import ExternalLink from "@lucide/svelte/icons/external-link";
  import BlockState from "./BlockState.svelte";
  import { isOpen, type Ticks } from "./ticks.svelte";

  const { rows, ticks }: { rows: ServerRow[]; ticks?: Ticks } = $props();
  const inWave = $derived(rows.some(({ in_wave }) => in_wave !== null));
  let body: HTMLElement;

  const boxes = () => [...body.querySelectorAll<HTMLInputElement>("input:enabled")];
  const focused = () => boxes().findIndex((box) => box === document.activeElement);

  export function move(by: number) {
    boxes()[Math.max(focused() + by, 0)]?.focus();
  }

  export function toggle() {
    const box = boxes()[focused()];
    if (box) box.click();
    else move(1);
  }
</script>

{#snippet figure(value: number)}
  <td class="figure number" class:muted={!value}>{number(value)}</td>
{/snippet}

{#snippet counted(value: number | null, { counted_at, stale }: ServerRow, warns: boolean)}
  <td class="figure number" class:muted={!value} title={counted_at && `Counted ${dateTime(counted_at)}`}>
    {#if value === null}
      unknown
    {:else if value && warns}
      <Badge tone="warn">{number(value)}</Badge>
    {:else}
      {number(value)}
    {/if}
    {#if stale && counted_at && warns}<span class="dated muted small">on {date(counted_at)}</span>{/if}
  </td>
{/snippet}

<table>
  <thead>
    <tr>
      <th scope="col">Server</th>
      {#if inWave}<th scope="col" class="figure">In this wave</th>{/if}
      <th scope="col" class="figure">Accounts</th>
      <th scope="col" class="figure">Reports</th>
      <th scope="col" class="figure">Spam</th>
      {#if ticks}
        <th scope="col" class="figure wide">Follows by members</th>
        <th scope="col" class="figure wide">Follows of members</th>
        <th scope="col" class="block">State</th>
      {/if}
    </tr>
  </thead>
  <tbody bind:this={body}>
    {#each rows as row (row.domain)}
      <tr class:ticked={ticks?.has(row)}>
        <th scope="row">
          {#if ticks}
            <label class="row" title={row.obstacle}>
              <input
                type="checkbox"
                disabled={!isOpen(row)}
                bind:checked={() => ticks.has(row), (ticked) => ticks.set([row], ticked)}
              />
              {row.domain}
            </label>
          {:else}
            {row.domain}
          {/if}
        </th>
        {#if inWave}{@render figure(row.in_wave ?? 0)}{/if}
        {@render figure(row.accounts)}
        {@render figure(row.reports)}
        {@render figure(row.spam)}
        {#if ticks}
          {@const page = row.page}
          {@render counted(row.follows, row, true)}
          {@render counted(row.followers, row, false)}
          <td class="block">
            <div class="row">
              <div class="row wrap grow state"><BlockState {row} /></div>
              {#if page}
                <Button
                  small
                  kind="quiet"
                  icon={ExternalLink}
                  label="Admin page for {row.domain}, where it can be suspended"
                  onclick={() => attempt(() => openLink(page))}
                />
              {/if}
            </div>
          </td>
        {/if}
      </tr>
    {/each}
  </tbody>
</table>

<style>
  thead th {
    vertical-align: bottom;
    line-height: 1.2;
  }
  tbody th {
    min-width: 170px;
    font-weight: 500;
    overflow-wrap: anywhere;
  }
  tbody :is(th, td) {
    height: 33px;
    padding-block: 3px;
  }
  .ticked {
    background: var(--accent-soft);
  }
  .figure {
    width: 64px;
    text-align: end;
  }
  .wide {
    width: 92px;
  }
  .dated {
    display: block;
    white-space: nowrap;
  }
  .block {
    width: 280px;
    padding-inline-start: var(--space-4);
  }
  .state {
    gap: 2px 6px;
  }
  @media (max-width: 1100px) {
    .block,
    .figure {
      width: auto;
    }
    tbody th {
      min-width: 190px;
    }
    .state :global(.badge) {
      flex-shrink: 1;
      white-space: normal;
    }
  }
</style>
