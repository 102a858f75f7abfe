<!-- @component The spam score's record, with each post scored only by what was decided before it. -->
<script lang="ts">
  import type { RecordPoint } from "$ui/bindings";
  import RowBars from "$ui/charts/RowBars.svelte";
  import { percent, type Series } from "$ui/charts/series";
  import Stats from "$ui/charts/Stats.svelte";
  import Button from "$ui/components/Button.svelte";
  import Empty from "$ui/components/Empty.svelte";
  import Loaded from "$ui/components/Loaded.svelte";
  import { call } from "$ui/lib/backend";
  import { count, number } from "$ui/lib/format";
  import { go } from "$ui/lib/navigation.svelte";
  import { query } from "$ui/lib/query.svelte";
  import Lightbulb from "@lucide/svelte/icons/lightbulb";
  import { stretches } from "./record";

  const { community }: { community: number } = $props();
  const record = query(() => call("learning_record", { community }));

  const share = (part: number, whole: number) => (whole ? percent(part / whole) : "–");
  const stats = (all: RecordPoint) => [
    {
      name: "Posts scored",
      value: number(all.spam + all.good),
      note: `${number(all.spam)} spam, ${number(all.good)} good`,
    },
    {
      name: "Spam found",
      value: share(all.spam_found, all.spam),
      note: `${number(all.spam_found)} of ${number(all.spam)} looked like spam`,
    },
    {
      name: "Good posts accused",
      value: share(all.good_accused, all.good),
      note: `${number(all.good_accused)} of ${number(all.good)} looked like spam`,
    },
    {
      name: "Spam taken for fine",
      value: share(all.spam_passed, all.spam),
      note: `${count(all.spam_passed, "post")} looked fine`,
    },
  ];
  const SPAM: Series[] = [
    { name: "Looked like spam", tone: "accent" },
    { name: "Unsure", tone: "neutral", fill: "soft" },
    { name: "Looked fine", tone: "danger", fill: "hatched" },
  ];
  const GOOD: Series[] = [
    { name: "Looked fine", tone: "accent" },
    { name: "Unsure", tone: "neutral", fill: "soft" },
    { name: "Looked like spam", tone: "danger", fill: "hatched" },
  ];
</script>

<Loaded query={record}>
  {#snippet children({ summary, points })}
    {@const all = points.at(-1)}
    {@const parts = stretches(points)}
    {#if all}
      <!-- svelte-ignore a11y_no_noninteractive_tabindex (it scrolls, so the keyboard must reach it) -->
      <section class="stack" aria-label="The score's record" tabindex="0">
        <div class="card stack">
          <Stats stats={stats(all)} />
          <p>{summary}</p>
          <p class="muted">
            Each post was scored only by what had been decided before it. Sweep takes the surest cases first,
            so the last of a sweep are the hardest. The score advises, and never acts.
          </p>
        </div>
        <div class="charts">
          <div class="card">
            <RowBars
              title="Spam found, as it learnt"
              heading="In the order decided"
              series={SPAM}
              rows={parts.map(({ name, spam }) => ({ name, values: spam }))}
              none="No spam has been decided here yet."
            />
          </div>
          <div class="card">
            <RowBars
              title="Good posts accused, as it learnt"
              heading="In the order decided"
              series={GOOD}
              rows={parts.map(({ name, good }) => ({ name, values: good }))}
              none="No good post has been decided here yet."
            />
          </div>
        </div>
      </section>
    {:else}
      <Empty icon={Lightbulb} title="The score has no record here yet" text={summary}>
        <Button onclick={() => go("sweep", community)}>Teach it in Sweep</Button>
      </Empty>
    {/if}
  {/snippet}
</Loaded>

<style>
  section {
    position: relative;
    flex: 1;
    gap: var(--space-4);
    padding: var(--space-4);
    overflow: auto;
    outline-offset: -2px;
    background: var(--surface-sunken);
  }
  .charts {
    display: grid;
    grid-template-columns: repeat(auto-fit, minmax(min(340px, 100%), 1fr));
    align-items: start;
    gap: var(--space-4);
  }
</style>
