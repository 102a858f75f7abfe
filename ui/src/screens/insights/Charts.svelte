<script lang="ts">
  import RowBars from "$ui/charts/RowBars.svelte";
  import type { Series } from "$ui/charts/series";
  import Stats from "$ui/charts/Stats.svelte";
  import TimeBars from "$ui/charts/TimeBars.svelte";
  import type { Answers, Figures, Holds, InsightsSeries } from "$ui/bindings";
  import { count, number } from "$ui/lib/format";
  import { share, wait } from "./wording";

  const { series, daysEach }: { series: InsightsSeries; daysEach: number } = $props();
  const { total } = $derived(series);
  const answers = ({ agreed, refused, open, closed }: Answers) => [agreed, refused, open, closed];
  const endings = ({ overturned, upheld, waiting }: Holds) => [overturned, upheld, waiting];
  const over = (values: (figures: Figures) => number[]) =>
    series.bars.map(({ from, figures }) => ({ from, values: values(figures) }));

  const stats = $derived([
    {
      name: "New posts",
      value: number(total.posts_judged),
      note: `${count(total.approvals, "account")} approved`,
    },
    { name: "Posts held", value: number(total.held), note: `${number(total.holds.waiting)} still waiting` },
    {
      name: "Let through",
      value: share(total.overturned_share),
      note: `of ${number(total.held - total.holds.waiting)} holds decided`,
    },
    {
      name: "Appeals",
      value: number(answers(total.appeals).reduce((sum, part) => sum + part)),
      note: `${number(total.appeals.agreed)} granted`,
    },
    {
      name: "Automatic actions",
      value: number(total.automatic),
      note: `${number(total.automatic_undone)} undone`,
    },
    {
      name: "Time to decision",
      value: wait(total.median_wait_seconds),
      note:
        total.long_wait_seconds === null ? "no decisions" : `9 in 10 within ${wait(total.long_wait_seconds)}`,
    },
  ]);
  const holds: Series[] = [
    { name: "Let through", tone: "accent" },
    { name: "Removed", tone: "danger", fill: "hatched" },
    { name: "Waiting", tone: "neutral", fill: "soft" },
  ];
</script>

<div class="card"><Stats {stats} /></div>
<div class="charts">
  <div class="card">
    <TimeBars
      title="New posts"
      series={[{ name: "Posts", tone: "accent" }]}
      bars={over((figures) => [figures.posts_judged])}
      {daysEach}
    />
  </div>
  <div class="card">
    <TimeBars
      title="Holds, and how they ended"
      series={holds}
      bars={over((figures) => endings(figures.holds))}
      {daysEach}
    />
  </div>
  <div class="card">
    <RowBars
      title="Holds by reason"
      heading="Reason"
      series={holds}
      rows={total.reasons
        .map(({ name, holds }) => ({ name, values: endings(holds) }))
        .filter(({ values }) => values.some(Boolean))}
      none="No post was held in this period."
    />
  </div>
  <div class="card">
    <RowBars
      title="Appeals and reports"
      heading="Kind"
      series={[
        { name: "Granted or upheld", tone: "accent" },
        { name: "Refused or dismissed", tone: "danger", fill: "hatched" },
        { name: "Open", tone: "neutral", fill: "soft" },
        { name: "Closed elsewhere", tone: "neutral", fill: "hatched" },
      ]}
      rows={[
        { name: "Appeals", values: answers(total.appeals) },
        { name: "Reports", values: answers(total.reports) },
      ]}
      none="Nobody appealed or was reported in this period."
    />
  </div>
  <div class="card">
    <TimeBars
      title="Decisions on accounts"
      series={[
        { name: "Approved", tone: "accent" },
        { name: "Marked as spammers", tone: "danger", fill: "hatched" },
      ]}
      bars={over((figures) => [figures.approvals, figures.spammers])}
      {daysEach}
    />
  </div>
  <div class="card">
    <RowBars
      title="Time to decision"
      heading="Wait"
      series={[{ name: "Decisions", tone: "accent" }]}
      rows={total.waits.map(({ name, decisions }) => ({ name, values: [decisions] }))}
      none="No case was decided in this period."
    />
  </div>
</div>

<style>
  .charts {
    display: grid;
    grid-template-columns: repeat(auto-fit, minmax(min(100%, max(340px, 40%)), 1fr));
    gap: var(--space-3);
  }

  .card {
    padding-block: var(--space-3);
  }
</style>
