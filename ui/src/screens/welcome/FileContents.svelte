<!-- @component How a file is being read, and its first posts. -->
<script lang="ts">
  import type { FilePreview } from "$ui/bindings";
  import Badge from "$ui/components/Badge.svelte";
  import Callout from "$ui/components/Callout.svelte";
  import { count, dateTime } from "$ui/lib/format";

  const { file }: { file: FilePreview } = $props();
  const { layout } = $derived(file);
  // A dump has a hundred columns that nobody needs to see.
  const MAX_IGNORED = 6;
  const hidden = $derived(layout.columns.filter(({ read_as }) => !read_as).slice(MAX_IGNORED));
</script>

<p>
  <strong>
    {count(file.posts, "post")}, {count(file.accounts, "account")}, {count(file.reports, "report")}.
  </strong>
  <span class="muted">{layout.format}, {layout.encoding}.</span>
</p>
{#if layout.columns.length}
  <ul class="row wrap plain" aria-label="Columns">
    {#each layout.columns.filter((column) => !hidden.includes(column)) as { header, read_as }, index (index)}
      <li class="truncate">
        <Badge tone={read_as ? "accent" : "neutral"}>{header} → {read_as ?? "ignored"}</Badge>
      </li>
    {/each}
    {#if hidden.length}<li><Badge tone="neutral">{hidden.length} more ignored</Badge></li>{/if}
  </ul>
{/if}
{#if file.samples.length}
  <table class="small">
    <thead><tr><th>Author</th><th>Time</th><th class="text">Text</th></tr></thead>
    <tbody>
      {#each file.samples.slice(0, 3) as [author, time, text], index (index)}
        <tr>
          <td class="truncate" dir="auto">{author}</td>
          <td class="truncate">{time ? dateTime(time) : "None"}</td>
          <td class="truncate" dir="auto">{text}</td>
        </tr>
      {/each}
    </tbody>
  </table>
{/if}
{#if layout.notes.length}
  <Callout>
    {#each layout.notes as note, index (index)}<p>{note}</p>{/each}
  </Callout>
{/if}

<style>
  ul {
    gap: var(--space-1);
  }
  table {
    table-layout: fixed;
  }
  th,
  td {
    padding-block: 3px;
  }
  .text {
    width: 52%;
  }
</style>
