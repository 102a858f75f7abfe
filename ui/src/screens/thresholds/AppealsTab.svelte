<script lang="ts">
  import RowBars from "$ui/charts/RowBars.svelte";
  import Switch from "$ui/components/Switch.svelte";
  import { count } from "$ui/lib/format";
  import NumberField from "./NumberField.svelte";
  import Panes from "./Panes.svelte";
  import Slider from "./Slider.svelte";
  import type { TabProps } from "./tab";
  import { compared } from "./wording";

  const { policy, draft, backtest }: TabProps = $props();
  const { appeals: now, saved_appeals: saved } = $derived(backtest);
  const hours = $derived(policy.appeals.window_hours);
  const stops = [1, 2, 4, 6, 12, 18, 24, 36, 48, 72, 96, 120, 168, 336, 720];
  const stats = $derived([
    compared(
      "In time",
      [now.appeals - now.late, saved.appeals - saved.late],
      `of ${count(now.appeals, "appeal")}`,
    ),
    compared("Late", [now.late, saved.late], "still shown, marked as late"),
    compared(
      "Late, yet granted",
      [now.late_but_granted, saved.late_but_granted],
      "a moderator agreed",
      "fewer",
    ),
  ]);
  const onchange = (window_hours: number) => draft.set("appeals", { window_hours });
</script>

<Panes {stats}>
  {#snippet controls()}
    <Switch
      label="Take appeals"
      hint="A held author can answer the message that tells them."
      checked={policy.appeals.enabled}
      onchange={(enabled) => draft.set("appeals", { enabled })}
    />
    <div class="stack tight">
      <div class="row">
        <strong class="grow">Time to appeal</strong>
        <NumberField
          label="Time to appeal, exactly"
          value={hours}
          min={0}
          max={87600}
          unit="hours"
          {onchange}
        />
      </div>
      <Slider label="Time to appeal" {stops} value={hours} spoken={count(hours, "hour")} {onchange} />
      <p class="muted small">It starts when the author is told of the hold.</p>
    </div>
  {/snippet}
  {#snippet effects()}
    <RowBars
      title="Past appeals"
      heading="Time to appeal"
      series={[
        { name: "In time", tone: "accent" },
        { name: "Late", tone: "warn", fill: "hatched" },
      ]}
      rows={[
        { name: "As saved", values: [saved.appeals - saved.late, saved.late] },
        { name: "As set here", values: [now.appeals - now.late, now.late] },
      ]}
      none="Nobody has appealed here yet."
    />
  {/snippet}
</Panes>
