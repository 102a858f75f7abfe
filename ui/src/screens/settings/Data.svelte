<script lang="ts">
  import Field from "$ui/components/Field.svelte";
  import Group from "$ui/components/Group.svelte";
  import { count } from "$ui/lib/format";
  import { preferences } from "$ui/lib/preferences.svelte";

  const { retention }: { retention: number | null } = $props();
  const spans = $derived([...new Set([30, 90, 180, 365, 730, retention ?? 30])].sort((a, b) => a - b));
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
</Group>
