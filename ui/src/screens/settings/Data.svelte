<script lang="ts">
  import Button from "$ui/components/Button.svelte";
  import Confirm from "$ui/components/Confirm.svelte";
  import Field from "$ui/components/Field.svelte";
  import Group from "$ui/components/Group.svelte";
  import { call, pickFile, pickNewFile, restart } from "$ui/lib/backend";
  import { count } from "$ui/lib/format";
  import { preferences } from "$ui/lib/preferences.svelte";
  import { attempt, toast } from "$ui/lib/toasts.svelte";

  const { retention }: { retention: number | null } = $props();
  const spans = $derived([...new Set([30, 90, 180, 365, 730, retention ?? 30])].sort((a, b) => a - b));
  let restoring = $state<string | null>();

  async function backUp() {
    const path = await pickNewFile(
      "Save a backup",
      `anteroom-${new Date().toISOString().slice(0, 10)}.backup`,
    );
    if (path) await call("back_up", { path }).then(() => toast(`Backed up to ${path}`));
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
  </Field>
  <div class="row wrap">
    <span class="backup">
      <span class="name">Backup</span><br /><span class="muted small">
        One file with everything but tokens.
      </span>
    </span>
    <Button onclick={() => attempt(backUp)}>Back up…</Button>
    <Button onclick={async () => (restoring = await attempt(() => pickFile("Choose a backup")))}>
      Restore…
    </Button>
  </div>
</Group>

{#if restoring}
  {@const path = restoring}
  <Confirm
    title="Restore this backup?"
    verb="Restore and restart"
    danger
    action={() => call("restore_on_restart", { path }).then(restart)}
    onclose={() => (restoring = null)}
  >
    <p class="verbatim"><code>{path}</code></p>
    <p>
      It replaces all communities, decisions and settings on this computer. What was already sent to a server
      stays done.
    </p>
  </Confirm>
{/if}

<style>
  .backup {
    flex: 1 1 200px;
  }
  .name {
    font-weight: 500;
  }
</style>
