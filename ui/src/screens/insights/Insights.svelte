<script lang="ts">
  import Button from "$ui/components/Button.svelte";
  import Empty from "$ui/components/Empty.svelte";
  import Loaded from "$ui/components/Loaded.svelte";
  import Menu from "$ui/components/Menu.svelte";
  import Page from "$ui/components/Page.svelte";
  import Segmented from "$ui/components/Segmented.svelte";
  import type { Figures, InsightsFormat } from "$ui/bindings";
  import { call, pickNewFile } from "$ui/lib/backend";
  import { offer } from "$ui/lib/commands.svelte";
  import { communityName } from "$ui/lib/communities.svelte";
  import { query } from "$ui/lib/query.svelte";
  import { attempt, toast } from "$ui/lib/toasts.svelte";
  import ChartColumn from "@lucide/svelte/icons/chart-column";
  import Download from "@lucide/svelte/icons/download";
  import ByCommunity from "./ByCommunity.svelte";
  import Charts from "./Charts.svelte";

  const { community }: { community: number | null } = $props();
  const periods = [
    { value: 7, label: "7 days" },
    { value: 30, label: "30 days" },
    { value: 90, label: "90 days" },
    { value: 365, label: "Year" },
    { value: null, label: "All time" },
  ];
  let days = $state<number | null>(30);
  const insights = query(() => call("insights", { community, days }));

  const happened = ({ posts_judged, held, approvals, spammers, automatic, appeals, reports }: Figures) =>
    [
      posts_judged,
      held,
      approvals,
      spammers,
      automatic,
      ...Object.values(appeals),
      ...Object.values(reports),
    ].some(Boolean);

  const save = (format: InsightsFormat, name: string) =>
    attempt(async () => {
      const path = await pickNewFile("Export insights", name);
      if (!path) return;
      await call("export_insights", { community, days, format, path });
      toast(`Saved ${path}`);
    });
  const exports = [
    { label: "Export as a spreadsheet (CSV)", run: () => save("csv", "insights.csv") },
    { label: "Export a transparency report (Markdown)", run: () => save("markdown", "moderation-report.md") },
  ];
  offer(() => exports.map(({ label, run }) => ({ title: label, group: "Insights", run })));
</script>

<Page title="Insights" subtitle={communityName(community)}>
  {#snippet actions()}
    <Segmented label="Period" options={periods} bind:value={days} />
    <Menu label="Export" kind="plain" icon={Download} items={exports} />
  {/snippet}
  <Loaded query={insights}>
    {#snippet children({ overall, communities, days_each })}
      {#if happened(overall.total)}
        <Charts series={overall} daysEach={days_each} />
        {#if communities.length > 1}<ByCommunity {communities} />{/if}
        <p class="muted small">
          Counted from this copy of Anteroom, in UTC days. Decisions that were undone are left out.
          {#if overall.practice}These figures include invented practice data.{/if}
        </p>
      {:else}
        <Empty
          icon={ChartColumn}
          title={days ? "Nothing happened in this period" : "Nothing to count yet"}
          text="Posts, holds, appeals and your decisions are counted here as they come."
        >
          {#if days}<Button onclick={() => (days = null)}>Show all time</Button>{/if}
        </Empty>
      {/if}
    {/snippet}
  </Loaded>
</Page>
