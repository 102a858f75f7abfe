<!-- @component One row of a thread: a post, a placeholder, a removed post or a notice. -->
<script lang="ts">
  import type { EntryView, PostEvidence } from "$ui/bindings";
  import Badge from "$ui/components/Badge.svelte";
  import When from "$ui/components/When.svelte";
  import Hourglass from "@lucide/svelte/icons/hourglass";
  import Minus from "@lucide/svelte/icons/minus";
  import Notice from "./Notice.svelte";
  import Post from "./Post.svelte";

  interface Props {
    entry: EntryView;
    community: number;
    /** It is what the moderator came to see. */
    marked?: boolean;
    /** It is only there to show the surroundings, so it is cut short. */
    context?: boolean;
    evidence?: PostEvidence;
    /** The most levels to indent by. */
    levels?: number;
    onjump?: (post: string) => void;
  }

  const { entry, community, marked = false, context = false, evidence, levels = 3, onjump }: Props = $props();
  const Glyph = $derived(entry.kind === "removed" ? Minus : Hourglass);
</script>

<div class="entry" data-kind={entry.kind} data-id={entry.id} style:--depth={Math.min(entry.depth, levels)}>
  <div class="inside" class:marked class:waiting={entry.kind === "placeholder"}>
    {#if onjump && entry.depth > levels}<p class="muted small">Reply {entry.depth} levels deep</p>{/if}
    {#if entry.parent_missing}<p class="muted small">Answers a post that Anteroom does not have</p>{/if}
    {#if entry.notice}
      <Notice notice={entry.notice} time={entry.created_at} {onjump} />
    {:else if entry.post}
      <Post post={entry.post} {community} {context} {evidence} />
    {:else}
      <p class="row wrap muted">
        <Glyph aria-hidden="true" />
        {entry.kind === "removed" ? "A post was removed" : "A post is waiting for a moderator"}
        <span class="small"><When time={entry.created_at} /></span>
        {#if entry.still_public}<Badge tone="warn">Still public on the server</Badge>{/if}
      </p>
    {/if}
  </div>
</div>

<style>
  .entry {
    --indent: calc(var(--depth) * 14px);
    padding: 1px 0 1px var(--indent);
    background: repeating-linear-gradient(90deg, transparent 0 8px, var(--line) 8px 9px, transparent 9px 14px)
      0 0 / var(--indent) 100% no-repeat;
  }
  .inside {
    padding: 6px 10px;
    border: 1px solid transparent;
    border-radius: var(--radius);
  }
  .waiting {
    border: 1px dashed var(--line-strong);
  }
  .marked {
    background: color-mix(in srgb, var(--accent-soft) 55%, var(--surface));
    box-shadow: inset 3px 0 var(--accent);
  }
</style>
