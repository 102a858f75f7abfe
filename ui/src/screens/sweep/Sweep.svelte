<script lang="ts">
  import Button from "$ui/components/Button.svelte";
  import Empty from "$ui/components/Empty.svelte";
  import Loading from "$ui/components/Loading.svelte";
  import Page from "$ui/components/Page.svelte";
  import { offer } from "$ui/lib/commands.svelte";
  import { communityName } from "$ui/lib/communities.svelte";
  import { number } from "$ui/lib/format";
  import { go, openCase } from "$ui/lib/navigation.svelte";
  import { query } from "$ui/lib/query.svelte";
  import { toast } from "$ui/lib/toasts.svelte";
  import CircleAlert from "@lucide/svelte/icons/circle-alert";
  import { untrack } from "svelte";
  import End from "./End.svelte";
  import Lean from "./Lean.svelte";
  import Rows from "./Rows.svelte";
  import { pause, sit } from "./sitting.svelte";
  import Verdicts from "./Verdicts.svelte";

  const { community }: { community: number | null } = $props();
  const sitting = untrack(() => sit(community));
  const { screen, rows, progress } = $derived(sitting);
  const done = $derived(progress.spam + progress.approved);
  const subtitle = $derived(
    community === null && rows[0]
      ? `All communities, now ${communityName(rows[0].community)}`
      : communityName(community),
  );

  query(() => sitting.check());

  function open(at: number) {
    const row = rows[at];
    if (!row) return;
    pause(sitting);
    openCase(row.community, row.account);
    const back = { label: "Back to Sweep", key: "g s", run: () => go("sweep", community) };
    toast({ text: "Sweep keeps your screen and its ticks.", group: "sweep", seconds: 12, action: back });
  }

  offer(() =>
    [
      { title: "Next row", keys: ["j", "ArrowDown"], repeats: true, run: () => sitting.move(1) },
      { title: "Previous row", keys: ["k", "ArrowUp"], repeats: true, run: () => sitting.move(-1) },
      { title: "Tick or untick this row", keys: ["x"], run: () => sitting.toggle(sitting.cursor) },
      { title: "Swap ticked and unticked", keys: ["X"], run: () => sitting.invert() },
      { title: "Open this row as a case", keys: ["Enter", "o"], run: () => open(sitting.cursor) },
      { title: "Skip this screen", keys: ["n"], run: () => sitting.skip() },
    ].map((command) => ({ ...command, group: "Sweep", disabled: !rows.length })),
  );
</script>

<Page title="Sweep" {subtitle} fill>
  {#snippet actions()}
    {#if screen && rows.length}
      <span class="muted number" role="status">{number(done)} decided, {number(screen.left)} to go</span>
      <progress aria-label="Decided so far" value={done} max={done + screen.left}></progress>
    {/if}
  {/snippet}
  <div class="sweep" aria-busy={sitting.busy}>
    {#if sitting.error}
      <Empty
        icon={CircleAlert}
        tone="danger"
        title="The next screen could not be drawn"
        text={sitting.error.message}
      >
        <Button onclick={() => sitting.next()}>Try again</Button>
      </Empty>
    {:else if !screen}
      <Loading text="Looking for cases that are alike…" />
    {:else if rows.length}
      <Lean lean={screen.lean} />
      {#key screen}
        <Rows {sitting} onopen={open} />
        <Verdicts {sitting} {screen} />
      {/key}
    {:else}
      <End {sitting} />
    {/if}
  </div>
</Page>

<style>
  .sweep {
    display: flex;
    flex: 1;
    flex-direction: column;
    min-width: 0;
  }
  progress {
    width: 160px;
    height: 6px;
    overflow: hidden;
    border: 0;
    border-radius: 3px;
    appearance: none;
  }
  progress::-webkit-progress-bar {
    background: var(--line);
  }
  progress::-webkit-progress-value {
    background: var(--accent);
  }
</style>
