<script lang="ts">
  import Button from "$ui/components/Button.svelte";
  import Empty from "$ui/components/Empty.svelte";
  import Loading from "$ui/components/Loading.svelte";
  import { asFailure } from "$ui/lib/backend";
  import { withdrawWhile } from "$ui/lib/commands.svelte";
  import type { Screen } from "$ui/lib/extensions";
  import CircleAlert from "@lucide/svelte/icons/circle-alert";
  import { untrack, type Component } from "svelte";

  const props: { screen: Screen; community: number | null; covered: boolean } = $props();
  // The frame mounts a new host for each screen and community, so the old screen never sees the new ones.
  const { screen, community } = untrack(() => ({ ...props }));
  const loading = screen.load() as Promise<{ default: Component<{ community: number | null }> }>;

  withdrawWhile(() => props.covered);
</script>

<div class:covered={props.covered} inert={props.covered} data-screen={screen.id}>
  <svelte:boundary>
    {#await loading}
      <Loading />
    {:then { default: Shown }}
      <Shown {community} />
    {/await}
    {#snippet failed(error, reset)}
      <Empty
        icon={CircleAlert}
        tone="danger"
        title="This screen could not be drawn"
        text={asFailure(error).message}
      >
        <Button onclick={reset}>Try again</Button>
      </Empty>
    {/snippet}
  </svelte:boundary>
</div>

<style>
  .covered {
    visibility: hidden;
  }
</style>
