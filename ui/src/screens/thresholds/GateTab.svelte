<script lang="ts">
  import Legend from "$ui/charts/Legend.svelte";
  import { percent } from "$ui/charts/series";
  import Callout from "$ui/components/Callout.svelte";
  import Switch from "$ui/components/Switch.svelte";
  import type { GateSetting } from "$ui/bindings";
  import { call } from "$ui/lib/backend";
  import { count, date, number } from "$ui/lib/format";
  import { openThread } from "$ui/lib/navigation.svelte";
  import { attempt } from "$ui/lib/toasts.svelte";
  import Changed from "./Changed.svelte";
  import Curve from "./Curve.svelte";
  import HistogramSlider from "./HistogramSlider.svelte";
  import Panes from "./Panes.svelte";
  import type { TabProps } from "./tab";
  import { age, compared } from "./wording";

  let { settings, policy, draft, backtest, limit = $bindable() }: TabProps & { limit: number } = $props();
  const { gate } = $derived(policy);
  const { counts: now, age: ages, reputation } = $derived(backtest.posts);
  const saved = $derived(backtest.saved_posts);
  const share = (part: number, whole: number, of: string) =>
    whole ? `${percent(part / whole)} of ${number(whole)} ${of}` : `no ${of} yet`;
  const stats = $derived([
    compared("Held", [now.held, saved.held], share(now.held, now.posts, "posts")),
    compared(
      "Spam caught",
      [now.spam_caught, saved.spam_caught],
      share(now.spam_caught, now.spam_caught + now.spam_missed, "known spam"),
      "more",
    ),
    compared("Spam missed", [now.spam_missed, saved.spam_missed], "not held", "fewer"),
    compared(
      "Good posts held",
      [now.ok_held, saved.ok_held],
      share(now.ok_held, now.ok_held + now.ok_passed, "known good"),
      "fewer",
    ),
    now.reviews_per_day === null
      ? compared("Cases", [now.reviews, saved.reviews], "no dated posts")
      : compared(
          "Cases a day",
          [now.reviews_per_day, saved.reviews_per_day ?? 0],
          `${count(now.reviews, "account")} in all`,
        ),
  ]);
  const [held, passed] = $derived(
    [backtest.newly_held, backtest.newly_passed].map(({ spam, ok, unknown }) => spam + ok + unknown) as [
      number,
      number,
    ],
  );

  const switches = [
    ["exempt_comments", "Comments skip the gate", "Only new topics are held."],
    [
      "trust_email_verified",
      "Trust a verified e-mail address",
      "The account’s age then does not matter. Most servers verify spammers’ addresses too.",
    ],
    ["trust_phone_verified", "Trust a verified phone number", "The account’s age then does not matter."],
  ] as const;

  const choose = (setting: GateSetting) =>
    attempt(async () => {
      const { gate, approval } = await call("apply_setting", { policy, setting });
      draft.set("gate", gate);
      draft.set("approval", { enabled: approval.enabled });
    });
</script>

<Panes {stats}>
  {#snippet controls()}
    {#if now.posts === 0}
      <Callout>
        There are no posts here yet. You can set the thresholds, but there is nothing to try them on.
      </Callout>
    {:else if policy.approval.enabled}
      <Callout>
        First-post approval holds everyone until you approve them. Switch it off to try these sliders.
      </Callout>
    {:else if !gate.enabled}
      <Callout>
        The gate, which holds posts by new accounts, is off. Switch it on to try these sliders.
      </Callout>
    {/if}
    <div class="modes">
      <Switch
        label="Use the gate"
        checked={gate.enabled}
        onchange={(enabled) => draft.set("gate", { enabled })}
      />
      <Switch
        label="First-post approval"
        checked={policy.approval.enabled}
        onchange={(enabled) => draft.set("approval", { enabled })}
      />
    </div>
    <HistogramSlider
      title="Minimum account age"
      histogram={ages}
      value={gate.min_account_age_days}
      saved={settings.policy.gate.min_account_age_days}
      min={0}
      max={36500}
      unit="days"
      say={age}
      idle={!gate.enabled}
      onchange={(min_account_age_days) => draft.set("gate", { min_account_age_days })}
    >
      {#if ages.missing}<p class="muted small">
          The author’s age is not known for {count(ages.missing, "post")}, which this never holds.
        </p>{/if}
    </HistogramSlider>
    {#if reputation.bins.length > 0 || settings.policy.gate.check_reputation}
      <HistogramSlider
        title="Minimum reputation"
        histogram={reputation}
        value={gate.min_reputation}
        saved={settings.policy.gate.min_reputation}
        min={-1e9}
        max={1e9}
        say={(value) => (value <= -1e9 ? "Any" : number(value))}
        idle={!gate.enabled || !gate.check_reputation}
        onchange={(min_reputation) => draft.set("gate", { min_reputation, check_reputation: true })}
      >
        {#if reputation.missing}<p class="muted small">
            The reputation is not known for {count(reputation.missing, "post")}, which this never holds.
          </p>{/if}
      </HistogramSlider>
    {/if}
    <Legend
      series={[
        { name: "Spam held", tone: "danger" },
        { name: "Spam passed", tone: "danger", fill: "soft" },
        { name: "Good held", tone: "good" },
        { name: "Good passed", tone: "good", fill: "soft" },
        { name: "Not known, held", tone: "neutral", fill: "hatched" },
        { name: "Not known, passed", tone: "neutral", fill: "soft" },
      ]}
    />
    <div class="stack">
      {#if settings.capabilities.reputation || settings.policy.gate.check_reputation}
        <Switch
          label="Check reputation"
          hint={settings.capabilities.reputation
            ? `Reputation here: ${settings.capabilities.reputation}`
            : undefined}
          checked={gate.check_reputation}
          onchange={(check_reputation) => draft.set("gate", { check_reputation })}
        />
      {/if}
      {#each switches as [key, label, hint] (key)}
        <Switch {label} {hint} checked={gate[key]} onchange={(on) => draft.set("gate", { [key]: on })} />
      {/each}
    </div>
  {/snippet}

  {#snippet effects()}
    {#if settings.capabilities.hold === "flag_only"}
      <Callout tone="warn">
        {settings.capabilities.platform} cannot hide a post. “Held” here means flagged for you, and still public.
      </Callout>
    {/if}
    <Curve {backtest} {policy} bind:limit onchoose={choose} />
    <div class="stack tight">
      <h2>Posts that this would change</h2>
      {#if held + passed === 0}
        <p class="muted">
          {backtest.unsaved
            ? "None: these settings hold the same posts as the saved ones."
            : "Move a slider to see whom it would have affected."}
        </p>
      {:else}
        <p class="muted">
          {[held && `${number(held)} more held`, passed && `${number(passed)} let through`]
            .filter(Boolean)
            .join(" and ")}, by
          {count(backtest.authors_changed, "account")}.
          {#if backtest.changed_posts.length < held + passed}Here are {backtest.changed_posts.length}, good
            ones first.{/if}
        </p>
        <ul class="plain" aria-label="Posts that this would change">
          {#each backtest.changed_posts as { post, thread, author, truth, held, facts, excerpt } (post)}
            <Changed
              name={author}
              {truth}
              becomes={held ? "Would be held" : "Would pass"}
              {facts}
              {excerpt}
              onopen={() => openThread(settings.id, thread, post)}
            />
          {/each}
        </ul>
      {/if}
    </div>
    <p class="muted small">
      Tried on {count(now.posts, "post")}{backtest.span
        ? ` from ${date(backtest.span[0])} to ${date(backtest.span[1])}`
        : ""}, each as it was first seen. For {number(now.unknown_truth)} of them nobody has said whether they are
      spam.
      {#if now.beyond_policy}No setting touches {number(now.beyond_policy)}, because of who wrote them.{/if}
      {#if now.pending_review}{number(now.pending_review)} would wait for review without being held.{/if}
    </p>
  {/snippet}
</Panes>

<style>
  .modes {
    display: grid;
    grid-template-columns: auto auto;
    gap: var(--space-5);
    justify-content: start;
  }

  h2 {
    font-size: var(--text-m);
  }
</style>
