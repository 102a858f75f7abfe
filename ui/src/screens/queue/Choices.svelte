<!-- @component What can be decided: buttons for what answers the case, and a menu for the rest. -->
<script lang="ts">
  import type { CaseView } from "$ui/bindings";
  import Button from "$ui/components/Button.svelte";
  import Menu, { type MenuItem } from "$ui/components/Menu.svelte";
  import { openLink } from "$ui/lib/backend";
  import { offer } from "$ui/lib/commands.svelte";
  import { attempt } from "$ui/lib/toasts.svelte";
  import Eye from "@lucide/svelte/icons/eye";
  import type { Queue } from "./queue.svelte";
  import { keyFor, SNOOZES } from "./triage";

  const { queue, view }: { queue: Queue; view: CaseView } = $props();
  const { choices, account } = $derived(view);
  const main = $derived(choices.filter((choice) => choice.main));
  let menu: ReturnType<typeof Menu>;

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

<style>
  .row {
    gap: 6px;
  }
  .rest {
    gap: 0;
    margin-inline-start: auto;
  }
</style>
