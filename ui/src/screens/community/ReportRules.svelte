<script lang="ts">
  import type { ReportRule } from "$ui/bindings";
  import Button from "$ui/components/Button.svelte";
  import Plus from "@lucide/svelte/icons/plus";
  import X from "@lucide/svelte/icons/x";

  let { rules = $bindable() }: { rules: ReportRule[] } = $props();
  const COLUMNS = [
    ["reporters", "Reporters"],
    ["local_reporters", "Of them members"],
    ["same_posts", "Identical posts"],
  ] as const;
</script>

<table>
  <caption>A rule matches when all three of its numbers are reached</caption>
  <thead>
    <tr>
      {#each COLUMNS as [key, label] (key)}<th>{label}</th>{/each}<td></td>
    </tr>
  </thead>
  <tbody>
    {#each rules as rule, index (rule)}
      <tr>
        {#each COLUMNS as [key, label] (key)}
          <td>
            <input
              type="number"
              required
              min="0"
              aria-label="{label}, rule {index + 1}"
              bind:value={rule[key]}
            />
          </td>
        {/each}
        <td>
          <Button
            kind="quiet"
            icon={X}
            label="Remove rule {index + 1}"
            onclick={() => (rules = rules.toSpliced(index, 1))}
          />
        </td>
      </tr>
    {/each}
  </tbody>
</table>
<div>
  <Button
    small
    icon={Plus}
    onclick={() => (rules = [...rules, { reporters: 3, local_reporters: 1, same_posts: 5 }])}
  >
    Add a rule
  </Button>
</div>

<style>
  table {
    width: auto;
    align-self: flex-start;
  }
  caption {
    font-weight: 500;
    text-align: start;
  }
  th,
  td {
    padding: 2px var(--space-3) 2px 0;
    border: 0;
  }
  input {
    width: 96px;
  }
</style>
