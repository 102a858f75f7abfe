<!-- @component The block in force on a server, and what a list asks for it. -->
<script lang="ts">
  import type { ServerRow, Severity } from "$ui/bindings";
  import Badge from "$ui/components/Badge.svelte";
  import { date } from "$ui/lib/format";

  const { row }: { row: ServerRow } = $props();
  const WORDS: Record<Severity, string> = { none: "Blocked in part", limit: "Limited", suspend: "Suspended" };
  const { block, unsent, obstacle, line, asks } = $derived(row);
</script>

{#if block?.until}
  <Badge tone={block.due ? "warn" : "accent"}>
    {block.due ? "Limited, due since" : "Limited until"}
    {date(block.until)}
  </Badge>
{:else if block}
  <Badge tone={block.severity === "suspend" ? "danger" : "neutral"}>{WORDS[block.severity]}</Badge>
{:else if obstacle && !unsent}
  <span class="muted small">{obstacle}</span>
{:else if line !== null}
  <Badge tone="good">New</Badge>
{/if}
{#if block && block.domain !== row.domain}
  <span class="muted small">as part of {block.domain}</span>
{:else if block?.comment}
  <span class="comment muted small truncate" dir="auto" title={block.comment}>“{block.comment}”</span>
{:else if block && !block.until}
  <span class="muted small">outside Anteroom</span>
{/if}
{#if unsent === "conflict" || unsent === "failed"}
  <Badge tone="danger">Stopped: see Activity</Badge>
{:else if unsent}
  <Badge>{block?.domain === row.domain ? "Not sent yet" : "Being lifted"}</Badge>
{/if}
{#if asks === "suspend"}
  <span class="muted small">The list asks to suspend</span>
{:else if asks === "none"}
  <span class="muted small">The list asks for no limit</span>
{/if}

<style>
  /* It takes the room that is left, and never widens the column. */
  .comment {
    flex: 1 1 60px;
    width: 0;
  }
</style>
