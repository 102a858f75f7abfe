<!-- @component The trade-off between spam caught and good posts held, and the best setting within a limit. -->
<script lang="ts">
  import Figure from "$ui/charts/Figure.svelte";
  import { percent } from "$ui/charts/series";
  import Button from "$ui/components/Button.svelte";
  import type { Backtest, GateSetting, Policy } from "$ui/bindings";
  import { count, number } from "$ui/lib/format";
  import NumberField from "./NumberField.svelte";
  import { age } from "./wording";

  interface Props {
    backtest: Backtest;
    policy: Policy;
    limit: number;
    onchoose: (setting: GateSetting) => unknown;
  }

  let { backtest, policy, limit = $bindable(), onchoose }: Props = $props();
  const [LEFT, RIGHT, TOP, BOTTOM] = [38, 14, 8, 128];
  let width = $state(300);

  const { curve, suggestion } = $derived(backtest);
  const now = $derived(backtest.posts.counts);
  const [spam, good] = $derived([now.spam_caught + now.spam_missed, now.ok_held + now.ok_passed]);
  // By the square root, because the choice is made in the first few percent.
  const across = (share: number) => LEFT + Math.sqrt(share) * (width - LEFT - RIGHT);
  const up = (share: number) => BOTTOM - share * (BOTTOM - TOP);
  const x = (point: { ok_held: number }) => across(point.ok_held / good);
  const y = (point: { spam_caught: number }) => up(point.spam_caught / spam);
  const steps = $derived(
    curve.map((point, at) => (at ? `H${x(point)}V${y(point)}` : `M${x(point)},${y(point)}`)).join("") +
      `H${across(1)}`,
  );

  const describe = ({ min_account_age_days: days, min_reputation: reputation }: GateSetting) =>
    `${days ? `Age ${age(days)}` : "Any age"}${reputation === null ? "" : `, reputation ${reputation}`}`;
  const effect = (setting: GateSetting) =>
    `${number(setting.spam_caught)} of ${count(spam, "spam post")} and ${count(setting.ok_held, "good post")}`;
  const inUse = ({ min_account_age_days: days, min_reputation: reputation }: GateSetting) =>
    policy.gate.enabled &&
    !policy.approval.enabled &&
    policy.gate.min_account_age_days === days &&
    (reputation ?? policy.gate.min_reputation) === policy.gate.min_reputation;
</script>

<Figure
  title="The trade-off"
  columns={["Setting", "Spam caught", "Good posts held"]}
  rows={curve.map((point) => [describe(point), point.spam_caught, point.ok_held])}
>
  {#if spam > 0 && good > 0}
    <div bind:clientWidth={width} aria-hidden="true">
      <svg height={BOTTOM + 34} class="small number">
        <rect class="limit" x={LEFT} y={TOP} width={across(limit / 100) - LEFT} height={BOTTOM - TOP} />
        {#each [0, 0.5, 1] as share (share)}
          <line x1={LEFT} x2={across(1)} y1={up(share)} y2={up(share)} />
          <text x={LEFT - 6} y={up(share) + 4} text-anchor="end">{percent(share)}</text>
        {/each}
        {#each [0, 0.02, 0.1, 0.25, 0.5, 1] as share (share)}
          <text x={across(share)} y={BOTTOM + 15} text-anchor={share === 1 ? "end" : "middle"}>
            {percent(share)}
          </text>
        {/each}
        <text x={across(0.25)} y={BOTTOM + 31} text-anchor="middle">Spam caught, by good posts held</text>
        <path d={steps} />
        {#each curve as point (point.ok_held)}
          <circle
            role="presentation"
            class="point"
            cx={x(point)}
            cy={y(point)}
            r="3"
            onclick={() => onchoose(point)}
          >
            <title>{describe(point)}: holds {effect(point)}</title>
          </circle>
        {/each}
        <circle class="now" cx={x(now)} cy={y(now)} r="6" />
        <text
          class="here"
          x={x(now) + (x(now) > width - 110 ? -10 : 10)}
          y={y(now) + (y(now) > BOTTOM - 24 ? -8 : 17)}
          text-anchor={x(now) > width - 110 ? "end" : "start"}
        >
          These settings
        </text>
      </svg>
    </div>
  {/if}
  {#if suggestion.kind === "too_little_history"}
    <p class="muted">
      There is too little history to suggest a setting. It takes {suggestion.spam_needed} spam posts and {suggestion.ok_needed}
      good ones that somebody has decided on or labelled; there are {number(suggestion.spam)} and {number(
        suggestion.ok,
      )}.
    </p>
  {:else}
    <div class="row">
      <span class="grow">Good posts you would accept holding</span>
      <NumberField
        label="Limit on good posts held, in percent"
        value={limit}
        min={0}
        max={100}
        unit="%"
        onchange={(value) => (limit = value)}
      />
    </div>
    <div class="advice row">
      {#if suggestion.kind === "best"}
        {@const { setting } = suggestion}
        <p class="grow">
          <strong>{describe(setting)}</strong> would have held {effect(setting)}{policy.approval.enabled
            ? ", in place of first-post approval"
            : ""}.
        </p>
        <Button small disabled={inUse(setting)} onclick={() => onchoose(setting)}>
          {inUse(setting) ? "Chosen" : "Try it"}
        </Button>
      {:else}
        <p>No setting of the gate catches spam within that limit.</p>
      {/if}
    </div>
  {/if}
</Figure>

<style>
  svg {
    display: block;
    width: 100%;
    overflow: visible;
  }

  text {
    fill: var(--text-muted);
  }

  line {
    stroke: var(--line);
  }

  path {
    fill: none;
    stroke: var(--accent);
    stroke-width: 1.5;
  }

  .limit {
    fill: var(--accent-soft);
  }

  .point {
    cursor: pointer;
    fill: var(--accent);
    stroke: transparent;
    stroke-width: 10;
  }

  .point:hover {
    stroke: color-mix(in srgb, var(--accent) 30%, transparent);
  }

  .now {
    fill: none;
    pointer-events: none;
    stroke: var(--text);
    stroke-width: 2;
  }

  .here {
    fill: var(--text);
    pointer-events: none;
  }

  .advice {
    padding: var(--space-2) var(--space-3);
    border-radius: var(--radius);
    background: var(--accent-soft);
  }
</style>
