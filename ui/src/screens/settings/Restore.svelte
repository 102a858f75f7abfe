<!-- @component Puts a backup in place of the data. It needs no open database, so a damaged one can be replaced. -->
<script lang="ts">
  import Button from "$ui/components/Button.svelte";
  import Confirm from "$ui/components/Confirm.svelte";
  import Field from "$ui/components/Field.svelte";
  import { pickFile, restore } from "$ui/lib/backend";
  import { attempt, reloadAndSay } from "$ui/lib/toasts.svelte";

  const { onclose }: { onclose: () => void } = $props();
  let path = $state("");

  const choose = async () => (path = (await attempt(() => pickFile("Choose a backup"))) ?? path);
</script>

<Confirm
  title="Restore a backup"
  verb="Restore"
  danger
  disabled={!path.trim()}
  action={() => restore(path.trim()).then(() => reloadAndSay("The backup is restored."))}
  {onclose}
>
  <Field label="Backup file">
    <input spellcheck="false" bind:value={path} />
    <Button onclick={choose}>Choose…</Button>
  </Field>
  <p>
    It replaces all communities, decisions and settings on this computer. They are kept in the data folder,
    under
    <code>backups</code>. What was already sent to a server stays done.
  </p>
</Confirm>
