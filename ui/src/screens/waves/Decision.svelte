<!-- @component What can be done about a wave, for the accounts that are ticked. -->
<script lang="ts">
  import Button from "$ui/components/Button.svelte";
  import { preview } from "$ui/decisions/decide.svelte";
  import { call } from "$ui/lib/backend";
  import { offer } from "$ui/lib/commands.svelte";
  import { count, number } from "$ui/lib/format";
  import { keyOf } from "$ui/lib/targets";
  import { attempt, toast } from "$ui/lib/toasts.svelte";
  import type { WaveAccount, WaveView } from "$ui/bindings";
  import type { Snippet } from "svelte";
  import { isOpen, type Ticks } from "./ticks.svelte";

  const { wave, ticks, next }: { wave: WaveView; ticks: Ticks; next: Snippet } = $props();

  const ticked = $derived(wave.accounts.filter((account) => ticks.has(account)));
  const targets = $derived(ticked.filter(({ progress }) => progress !== "stopped"));
  const failed = $derived(ticked.flatMap(({ failed_step }) => failed_step ?? []));
  const left = $derived(
    wave.accounts.filter((account) => account.progress === "waiting" && !ticks.has(account)),
  );
  const unchecked = $derived(targets.filter((account) => account.unchecked).length);
  const open = $derived(wave.state === "open");
  const begun = $derived(wave.accounts.some(({ progress }) => progress === "spam" || progress === "stopped"));
  const asTargets = (accounts: WaveAccount[]) =>
    accounts.map(({ community, account }) => ({ community, account }));

  function whyNot(): string | undefined {
    if (wave.state === "dismissed") return "This wave was dismissed as not spam. Reopen it first.";
    if (targets.length) return undefined;
    return wave.accounts.some((account) => isOpen(account) && account.progress !== "stopped")
      ? "No account is ticked. Tick those that you want to mark as spam."
      : "No account is left to mark in this wave.";
  }

  function markAsSpam() {
    const text = whyNot();
    if (text) return toast({ text, group: "wave" });
    // Taken now: an account that arrives while the preview is open has been neither chosen nor spared.
    const [id, waiting] = [
      wave.id,
      asTargets(wave.accounts.filter(({ progress }) => progress === "waiting")),
    ];
    preview(
      { targets: asTargets(targets), intent: { kind: "spam" } },
      {
        picked: true,
        ondone: ({ decision }, _, decided) => {
          const marked = decided.map(keyOf);
          const accounts = waiting.filter((target) => !marked.includes(keyOf(target)));
          return attempt(() => call("spare_in_wave", { id, accounts, decision: decision ?? null }));
        },
      },
    );
  }

  const reopen = (id: number) => attempt(() => call("reopen_wave", { id }));

  async function close(text: string, action: (id: number) => Promise<null>) {
    const { id } = wave;
    if ((await attempt(() => action(id))) === undefined) return;
    toast({ text, group: "wave", seconds: 10, action: { label: "Undo", run: () => reopen(id) } });
  }

  const dismiss = () =>
    close("Dismissed the wave, and posts like it from now on", (id) => call("dismiss_wave", { id }));
  const leave = () =>
    close("Left the rest alone", (id) =>
      call("spare_in_wave", { id, accounts: asTargets(left), decision: null }),
    );

  async function retry() {
    for (const step of failed) await attempt(() => call("resolve_step", { step, resolution: "send" }));
  }

  const group = "Waves";
  offer(() => [
    {
      title: "Mark the ticked accounts as spam",
      group,
      keys: ["s"],
      run: markAsSpam,
    },
    { title: "Dismiss the wave as not spam", group, keys: ["n"], disabled: !open, run: dismiss },
  ]);
</script>

<div class="decision row wrap">
  {@render next()}
  {#if wave.state === "dismissed"}
    <Button onclick={() => reopen(wave.id)}>Reopen</Button>
    <span class="muted small grow">Posts like these join it silently.</span>
  {:else}
    {#if failed.length}<Button kind="primary" onclick={retry}>Try {number(failed.length)} again</Button>{/if}
    {#if targets.length || (open && !begun)}
      <Button kind="danger" key="s" disabled={!targets.length} onclick={markAsSpam}>
        Mark {targets.length ? number(targets.length) : ""} as spam…
      </Button>
    {:else if left.length}
      <Button onclick={leave}>Leave the rest alone</Button>
    {/if}
    {#if open}<Button key="n" onclick={dismiss}>Not spam</Button>{/if}
    <span class="muted small grow">
      {#if unchecked}
        Whether members follow {count(unchecked, "ticked account")} is not known.
      {:else if open && !ticked.length}
        Tick the accounts to mark.
      {:else if !open}
        It reopens if new accounts join it.
      {/if}
    </span>
  {/if}
</div>

<style>
  .decision {
    flex: none;
    min-height: var(--bar);
    padding: 6px var(--space-4);
    border-top: 1px solid var(--line);
  }
  .grow {
    flex-basis: 160px;
    line-height: 1.25;
  }
</style>
