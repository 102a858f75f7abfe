<!-- @component Draws a query's value, or its loading or error state. -->
<script lang="ts" generics="T">
  import type { Query } from "$ui/lib/query.svelte";
  import CircleAlert from "@lucide/svelte/icons/circle-alert";
  import type { Snippet } from "svelte";
  import Button from "./Button.svelte";
  import Empty from "./Empty.svelte";
  import Loading from "./Loading.svelte";

  const { query, children }: { query: Query<T>; children: Snippet<[T]> } = $props();
</script>

{#if query.error}
  <Empty icon={CircleAlert} tone="danger" title="This could not be shown" text={query.error.message}>
    <Button onclick={query.reload}>Try again</Button>
  </Empty>
{:else if query.value === undefined}
  <Loading />
{:else}
  {@render children(query.value)}
{/if}
