<script lang="ts">
  import Button from "$ui/components/Button.svelte";
  import Field from "$ui/components/Field.svelte";
  import Group from "$ui/components/Group.svelte";
  import { call, openLog, pickNewFile } from "$ui/lib/backend";
  import { count } from "$ui/lib/format";
  import { preferences } from "$ui/lib/preferences.svelte";
  import { attempt, toast } from "$ui/lib/toasts.svelte";
  import Restore from "./Restore.svelte";

  const { retention }: { retention: number | null } = $props();
  const spans = $derived([...new Set([30, 90, 180, 365, 730, retention ?? 30])].sort((a, b) => a - b));
  let restoring = $state(false);
  let pruning = $state(false);

  async function backUp() {
    const path = await pickNewFile(
      "Save a backup",
      `anteroom-${new Date().toISOString().slice(0, 10)}.backup`,
    );
    if (path) await call("back_up", { path }).then(() => toast(`Backed up to ${path}`));
  }

  async function prune() {
    pruning = true;
    const pruned = await attempt(() => call("prune"));
    pruning = false;
    if (pruned !== undefined) toast(`Pruned ${count(pruned, "post")}.`);
  }
</script>

<Group title="Your data" hint="Everything is kept on this computer, and tokens in its keychain.">
  <Field
    label="Keep cached posts"
    hint="Open cases, unsent steps, approvals and the journal are always kept."
    inline
  >
    <select bind:value={() => retention, (days) => preferences.change({ retention_days: days })}>
      <option value={null}>For good</option>
      {#each spans as days (days)}<option value={days}>For {count(days, "day")}</option>{/each}
    </select>
    {#if retention}<Button disabled={pruning} onclick={prune}>Prune now</Button>{/if}
  </Field>
  <div class="row wrap">
    <span class="words">
      <span class="name">Backup</span><br /><span class="muted small">
        One file with everything but tokens.
      </span>
    </span>
    <Button onclick={() => attempt(backUp)}>Back up…</Button>
    <Button onclick={() => (restoring = true)}>Restore…</Button>
  </div>
  <div class="row wrap">
    <span class="words">
      <span class="name">Log</span><br /><span class="muted small">
        What went wrong in the background. It holds no token and no post's text.
      </span>
    </span>
    <Button onclick={() => attempt(openLog)}>Open the log</Button>
  </div>
</Group>

{#if restoring}<Restore onclose={() => (restoring = false)} />{/if}

<style>
  .words {
    flex: 1 1 200px;
  }
  .name {
    font-weight: 500;
  }
</style>
