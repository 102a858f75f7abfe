<!-- @component The layout of each tab: the counts stay in view while the controls and their effects scroll. -->
<script lang="ts">
  import Stats, { type Stat } from "$ui/charts/Stats.svelte";
  import type { Snippet } from "svelte";

  const { stats, controls, effects }: { stats: Stat[]; controls: Snippet; effects: Snippet } = $props();
</script>

<div class="frame">
  <div class="panes">
    <div class="counts" role="status" aria-label="What these settings would have done"><Stats {stats} /></div>
    <section class="stack" aria-label="Settings">{@render controls()}</section>
    <!-- svelte-ignore a11y_no_noninteractive_tabindex (it scrolls, so the keyboard must reach it) -->
    <section class="stack effects" aria-label="Effects" tabindex="0">{@render effects()}</section>
  </div>
</div>

<style>
  .frame {
    flex: 1;
    min-width: 0;
    min-height: 0;
    overflow: auto;
  }

  .counts {
    padding: var(--space-3) var(--space-4);
    border-bottom: 1px solid var(--line);
  }

  section {
    position: relative;
    gap: var(--space-4);
    padding: var(--space-3) var(--space-4) var(--space-5);
    outline-offset: -2px;
  }

  .effects {
    background: var(--surface-sunken);
  }

  @media (min-width: 900px) and (min-height: 520px) {
    .panes {
      display: grid;
      grid-template: auto minmax(0, 1fr) / minmax(0, 6fr) minmax(0, 5fr);
      height: 100%;
    }

    .counts {
      grid-column: 1 / -1;
    }

    section {
      overflow: hidden auto;
    }

    .effects {
      border-inline-start: 1px solid var(--line);
    }
  }
</style>
