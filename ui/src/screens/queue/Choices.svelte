<!-- @component What can be decided: buttons for what answers the case, and a menu for the rest. -->
<script lang="ts">
  import type { CaseView } from "$ui/bindings";
  import Button from "$ui/components/Button.svelte";
  import Confirm from "$ui/components/Confirm.svelte";
  import Menu, { type MenuItem } from "$ui/components/Menu.svelte";
  import { call, openLink } from "$ui/lib/backend";
  import { offer } from "$ui/lib/commands.svelte";
  import { attempt } from "$ui/lib/toasts.svelte";
  import Eye from "@lucide/svelte/icons/eye";
  import { subjectOf, type Queue } from "./queue.svelte";
  import { keyFor, SNOOZES } from "./triage";

  const { queue, view }: { queue: Queue; view: CaseView } = $props();
  const { choices, account } = $derived(view);
  const main = $derived(choices.filter((choice) => choice.main));
  let menu: ReturnType<typeof Menu>;

  let erasing = $state(false);

  async function erase() {
    await call("erase_account", { target: subjectOf(view) });
    queue.filter(() => queue.selected.clear());
  }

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
    { title: "More decisions", group: "Case", keys: ["m"], run: () => menu.show() },
    { title: "Open on the server", group: "Case", keys: ["o"], disabled: !account.url, run: visit },
    ...rest.filter(({ key }) => !key).map(({ label, run }) => ({ title: label, group: "Case", run })),
  ]);
</script>

<div class="row wrap" role="group" aria-label="Decide">
  {#each main as choice (choice.label)}
    {@const key = keyFor(choice, choices)}
    <Button
      kind={key === "a" ? "primary" : "plain"}
      {key}
      title={choice.effect}
      onclick={(event) => event.detail < 2 && queue.choose(choice)}
    >
      {choice.label}
    </Button>
  {/each}
  <span class="rest row">
    {#if main[0]}
      <Button kind="quiet" icon={Eye} key="p" onclick={() => queue.choose(main[0], { previewed: true })}>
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
