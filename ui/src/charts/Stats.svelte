<!-- @component A strip of headline numbers. -->
<script lang="ts" module>
  import type { Tone } from "$ui/lib/extensions";

  export interface Stat {
    name: string;
    value: string;
    note: string;
    /** How it differs from what it is compared with. */
    change?: { text: string; tone: Tone };
  }
</script>

<script lang="ts">
  const { stats }: { stats: Stat[] } = $props();
</script>

<dl>
  {#each stats as { name, value, note, change } (name)}
    <div data-stat={name}>
      <dt class="muted small">{name}</dt>
      <dd class="number">
        <strong>{value}</strong>
        {#if change}<span class="change small" data-tone={change.tone}>{change.text}</span>{/if}
      </dd>
      <dd class="muted small">{note}</dd>
    </div>
  {/each}
</dl>

<style>
  dl {
    display: grid;
    grid-template-columns: repeat(auto-fit, minmax(108px, 1fr));
    gap: var(--space-3);
  }

  strong {
    font-size: 22px;
    line-height: 1.25;
  }

  .change {
    padding: 1px 5px;
    border-radius: 4px;
    background: var(--tone-soft);
    color: var(--tone);
    font-weight: 600;
    vertical-align: 3px;
    white-space: nowrap;
  }
</style>
