<!-- @component A list of servers from a file, before any of it is applied. -->
<script lang="ts">
  import Dialog from "$ui/components/Dialog.svelte";
  import Failed from "$ui/components/Failed.svelte";
  import Loading from "$ui/components/Loading.svelte";
  import { call } from "$ui/lib/backend";
  import { query } from "$ui/lib/query.svelte";
  import PickDialog from "./PickDialog.svelte";

  const { community, path, onclose }: { community: number; path: string; onclose: () => void } = $props();
  const options = { date_order: null, encoding: null, decimal_mark: null };
  const page = query(() => call("listed_servers", { community, path, options }));
  const title = $derived(`The servers in ${path.split(/[\\/]/).pop()}`);
</script>

{#if page.value}
  <PickDialog {title} page={page.value} {onclose} />
{:else}
  <Dialog {title} {onclose}>
    {#if page.error}<Failed error={page.error} />{:else}<Loading />{/if}
  </Dialog>
{/if}
