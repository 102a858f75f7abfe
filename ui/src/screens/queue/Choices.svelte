<!-- @component What can be decided: buttons for what answers the case, and a menu for the rest. -->
<script lang="ts">
  import type { CaseView } from "$ui/bindings";
  import Button from "$ui/components/Button.svelte";
  import Confirm from "$ui/components/Confirm.svelte";
  import Menu, { type MenuItem } from "$ui/components/Menu.svelte";
  import { asking, type Answering } from "$ui/decisions/decide.svelte";
  import { call, openLink } from "$ui/lib/backend";
  import { offer } from "$ui/lib/commands.svelte";
  import { query } from "$ui/lib/query.svelte";
  import { attempt } from "$ui/lib/toasts.svelte";
  import Eye from "@lucide/svelte/icons/eye";
  import { untrack } from "svelte";
  import { subjectOf, type Queue } from "./queue.svelte";
  import { keyFor, SNOOZES } from "./triage";

  const { queue, view }: { queue: Queue; view: CaseView } = $props();
  const { account } = $derived(view);
  // A sanction is one part of an answer.
  const choices = $derived(view.choices.filter(({ intent }) => intent.kind !== "sanction"));
  const main = $derived(choices.filter((choice) => choice.main));
  const first = $derived(view.choices.find((choice) => choice.main));
  const reported = $derived(!account.moderator && view.reports.some(({ resolved }) => !resolved));
  const target = untrack(() => subjectOf(view));
  const guidance = query(() => call("guidance", { target }));
  const kindOf = (decision: string) => (guidance.value?.likely === decision ? "primary" : "plain");
  let menu: ReturnType<typeof Menu>;

  let erasing = $state(false);

  async function erase() {
    await call("erase_account", { target: subjectOf(view) });
    queue.filter(() => queue.selected.clear());
  }

  function answer(start: Pick<Answering, "penalty" | "lock"> = {}) {
    const moveOn = queue.mover([target]);
    asking.answer = { target, ...start, ondone: moveOn, onundone: () => queue.show(target) };
  }

  const measures: MenuItem[] = $derived([
    ...(reported || account.moderator ? [] : [{ label: "Answer…", key: "b", run: () => answer() }]),
    ...(guidance.value?.penalties ?? []).map(({ penalty, label }) => ({
      label: `${label}…`,
      run: () => answer({ penalty }),
    })),
    ...(guidance.value?.can_lock ? [{ label: "Lock the thread…", run: () => answer({ lock: true }) }] : []),
    ...(guidance.value?.liftings ?? []).map(({ lifting, label }) => ({
      label: `${label}…`,
      run: () => (asking.lifting = { target, lifting }),
    })),
  ]);
  const visit = () => attempt(async () => account.url && openLink(account.url));
  const snoozes: MenuItem[] = $derived(
    view.snoozed_until
      ? [{ label: "Bring back now", divided: true, run: () => queue.snooze(null) }]
      : SNOOZES.map(({ label, hours }, index) => ({
          label: `Snooze for ${label}`,
          divided: index === 0,
          run: () => queue.snooze(hours),
        })),
  );
  const rest: MenuItem[] = $derived([
    ...measures,
    ...choices
      .filter((choice) => !choice.main)
      .map((choice) => ({
        label: `${choice.label}…`,
        key: keyFor(choice, choices),
        run: () => queue.choose(choice),
      })),
    ...(view.case ? snoozes : []),
    ...(account.url ? [{ label: "Open on the server", key: "o", divided: true, run: visit }] : []),
    { label: "Erase their data…", danger: true, divided: true, run: () => (erasing = true) },
  ]);

  offer(() => [
    {
      title: "Answer: remove, warn, ban, suspend, freeze or lock",
      group: "Decide",
      keys: ["b"],
      disabled: account.moderator,
      run: () => answer(),
    },
    { title: "More decisions", group: "Case", keys: ["m"], run: () => menu.show() },
    { title: "Open on the server", group: "Case", keys: ["o"], disabled: !account.url, run: visit },
    ...rest.filter(({ key }) => !key).map(({ label, run }) => ({ title: label, group: "Case", run })),
  ]);
</script>

<div class="row wrap" role="group" aria-label="Decide">
  {#if reported}
    <Button
      kind={kindOf("answer")}
      key="b"
      title="Choose what to remove, any sanction, and what they are told."
      onclick={() => answer()}
    >
      Answer…
    </Button>
  {/if}
  {#each main as choice (choice.label)}
    {@const key = keyFor(choice, choices)}
    <Button
      kind={kindOf(choice.intent.kind)}
      {key}
      title={choice.effect}
      onclick={(event) => event.detail < 2 && queue.choose(choice)}
    >
      {choice.label}
    </Button>
  {/each}
  <span class="rest row">
    {#if first}
      <Button kind="quiet" icon={Eye} key="p" onclick={() => queue.choose(first, { previewed: true })}>
        Preview
      </Button>
    {/if}
    <Menu bind:this={menu} label="More decisions" items={rest} />
  </span>
</div>

{#if erasing}
  <Confirm
    title="Erase the data of {account.name}?"
    verb="Erase for good"
    danger
    action={erase}
    onclose={() => (erasing = false)}
  >
    <p>What this computer keeps about the account is erased, your note too. This cannot be undone.</p>
    <p>Nothing changes on the server, and a later sync or import can bring the account back.</p>
  </Confirm>
{/if}

<style>
  .row {
    gap: 6px;
  }
  .rest {
    gap: 0;
    margin-inline-start: auto;
  }
</style>
