<script lang="ts">
  import { count, date, dateTime } from "$ui/lib/format";
  import type { WaveTimeline } from "$ui/bindings";

  const { timeline }: { timeline: WaveTimeline | null } = $props();
  const most = $derived(Math.max(1, ...(timeline?.bars ?? [])));
  const clock = new Intl.DateTimeFormat("en-GB", { timeStyle: "short" });
</script>

<div class="stack tight">
  <h3 class="eyebrow truncate">{timeline ? `Posted within ${timeline.span}` : "Timeline"}</h3>
  {#if timeline}
    {@const { from, to, bars } = timeline}
    {@const oneDay = Date.parse(to) - Date.parse(from) < 86_400_000}
    <div
      class="bars"
      role="img"
      aria-label="Posts from {dateTime(from)} to {dateTime(to)}, at most {most} in a step"
    >
      {#each bars as posts, at (at)}
        <span title={count(posts, "post")} style:height={posts ? `max(3px, ${(100 * posts) / most}%)` : 0}
        ></span>
      {/each}
    </div>
    <div class="ends row muted small number">
      <span>{oneDay ? dateTime(from) : date(from)}</span>
      <span>{oneDay ? clock.format(new Date(to)) : date(to)}</span>
    </div>
  {:else}
    <p class="muted small">These posts have no dates.</p>
  {/if}
</div>

<style>
  .bars {
    display: flex;
    align-items: flex-end;
    gap: 1px;
    height: 48px;
    flex: none;
    border-bottom: 1px solid var(--line-strong);
  }
  .bars span {
    flex: 1;
    border-radius: 2px 2px 0 0;
    background: var(--accent);
  }
  .ends {
    justify-content: space-between;
    white-space: nowrap;
  }
</style>
