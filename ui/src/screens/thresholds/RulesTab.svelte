<script lang="ts">
  import Button from "$ui/components/Button.svelte";
  import Switch from "$ui/components/Switch.svelte";
  import type { ByTruth, ReportRule } from "$ui/bindings";
  import { count, number } from "$ui/lib/format";
  import { openCase } from "$ui/lib/navigation.svelte";
  import Plus from "@lucide/svelte/icons/plus";
  import Trash2 from "@lucide/svelte/icons/trash-2";
  import Changed from "./Changed.svelte";
  import Dial from "./Dial.svelte";
  import Panes from "./Panes.svelte";
  import type { TabProps } from "./tab";
  import { compared, ruleName } from "./wording";

  const { settings, policy, draft, backtest }: TabProps = $props();
  const { rules, min_reporters, protect_local } = $derived(policy.reports);
  const { reports: now, saved_reports: saved } = $derived(backtest);
  const all = ({ spam, ok, unknown }: ByTruth) => spam + ok + unknown;
  const stats = $derived([
    compared(
      "Suspended",
      [all(now.suspended), all(saved.suspended)],
      `of ${count(all(now.reported), "reported account")}`,
    ),
    compared(
      "Spammers caught",
      [now.suspended.spam, saved.suspended.spam],
      `of ${number(now.reported.spam)} known`,
      "more",
    ),
    compared(
      "Spammers missed",
      [now.reported.spam - now.suspended.spam, saved.reported.spam - saved.suspended.spam],
      "left to you",
      "fewer",
    ),
    compared(
      "Wrongly suspended",
      [now.suspended.ok, saved.suspended.ok],
      `of ${number(now.reported.ok)} known`,
      "fewer",
    ),
    compared("Never automatic", [now.protected, saved.protected], "members, or known here"),
  ]);

  const numbers = [
    ["reporters", "Reporters", 1],
    ["local_reporters", "Of them members", 0],
    ["same_posts", "Identical posts", 0],
  ] as const;
  const setRules = (rules: ReportRule[]) => draft.set("reports", { rules });
</script>

<Panes {stats}>
  {#snippet controls()}
    <div class="stack tight">
      <Dial
        name="Fewest reporters"
        value={min_reporters}
        min={1}
        onchange={(min_reporters) => draft.set("reports", { min_reporters })}
      />
      <p class="muted small">With fewer reporters than this, no rule or phrase suspends anyone.</p>
    </div>
    {#if !settings.capabilities.members_are_local}
      <Switch
        label="Keep the autopilot off members"
        hint="Accounts on this server are then always left to you."
        checked={protect_local}
        onchange={(protect_local) => draft.set("reports", { protect_local })}
      />
    {/if}
    {#each rules as rule, at (at)}
      <div class="rule stack tight" role="group" aria-label="Rule {at + 1}">
        <div class="row">
          <h2 class="grow">{at ? "Or at" : "Spam at"} {ruleName(rule)}</h2>
          <Button
            kind="quiet"
            small
            icon={Trash2}
            label="Remove rule {at + 1}"
            onclick={() => setRules(rules.toSpliced(at, 1))}
          />
        </div>
        {#each numbers as [key, name, min] (key)}
          <Dial
            {name}
            of="rule {at + 1}"
            value={rule[key]}
            {min}
            onchange={(value) => setRules(rules.with(at, { ...rule, [key]: value }))}
          />
        {/each}
      </div>
    {:else}
      <p class="muted">With no rules, only a known phrase is evidence against an account.</p>
    {/each}
    <div>
      <Button
        icon={Plus}
        onclick={() => setRules([...rules, { reporters: 3, local_reporters: 2, same_posts: 3 }])}
      >
        Add a rule
      </Button>
    </div>
  {/snippet}

  {#snippet effects()}
    <div class="stack tight">
      <h2>Accounts that this would change</h2>
      {#if all(now.reported) === 0}
        <p class="muted">Nobody has been reported here yet, so there is nothing to try the rules on.</p>
      {:else if backtest.accounts_changed === 0}
        <p class="muted">
          {backtest.unsaved
            ? "None: these rules suspend the same accounts as the saved ones."
            : "Move a slider to see whom it would have affected."}
        </p>
      {:else}
        <p class="muted">{count(backtest.accounts_changed, "account")}, good ones first.</p>
        <ul class="plain" aria-label="Accounts that this would change">
          {#each backtest.changed_accounts as { account, name, truth, suspended, facts } (account)}
            <Changed
              {name}
              {truth}
              becomes={suspended ? "Would be suspended" : "Left to you"}
              {facts}
              onopen={() => openCase(settings.id, account)}
            />
          {/each}
        </ul>
      {/if}
    </div>
    <p class="muted small">
      An account needs to reach all three numbers of one rule, or to have a known phrase in a reported post.
      Each is weighed on all the reports it ever had, and on who follows it today. For {count(
        now.reported.unknown,
        "account",
      )} nobody has said whether they are spammers.
      {#if !policy.autopilot.suspend}The autopilot is off here, so a match is a suggestion in the queue.{/if}
    </p>
  {/snippet}
</Panes>

<style>
  .rule {
    padding-top: var(--space-2);
    border-top: 1px solid var(--line);
  }

  h2 {
    font-size: var(--text-m);
  }
</style>
