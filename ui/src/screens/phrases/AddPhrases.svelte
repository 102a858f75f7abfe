<!-- @component Adds phrases to the chosen communities, once their effect on each has been shown. -->
<script lang="ts">
  import Confirm from "$ui/components/Confirm.svelte";
  import { announce } from "$ui/decisions/decide.svelte";
  import { call } from "$ui/lib/backend";
  import { communities } from "$ui/lib/communities.svelte";
  import { count, number } from "$ui/lib/format";
  import { onMount } from "svelte";
  import Effect from "./Effect.svelte";

  interface Props {
    phrases: string[];
    community: number;
    /** From that community to the others, rather than into it. */
    copy?: boolean;
    onadded?: () => unknown;
    onclose: () => void;
  }

  const { phrases, community, copy = false, onadded, onclose }: Props = $props();
  const LISTED = 6;
  const offered = $derived(communities.all.filter(({ id }) => !copy || id !== community));
  let chosen = $state<number[]>([]);
  const previewed = $state<Record<number, boolean>>({});
  onMount(() => (chosen = copy ? [] : [community]));

  async function add() {
    for (const community of chosen)
      announce(await call("change_phrases", { community, add: phrases, remove: [] }));
    onadded?.();
  }
</script>

<Confirm
  title="{copy ? 'Copy' : 'Add'} {phrases.length === 1 ? 'this phrase' : count(phrases.length, 'phrase')}?"
  verb={copy ? "Copy" : "Add"}
  disabled={chosen.length === 0 || chosen.some((id) => !previewed[id])}
  action={add}
  {onclose}
>
  <ul class="plain phrases">
    {#each phrases.slice(0, LISTED) as phrase (phrase)}<li class="verbatim">{phrase}</li>{/each}
    {#if phrases.length > LISTED}<li class="muted">and {number(phrases.length - LISTED)} more</li>{/if}
  </ul>
  {#each offered as { id, name } (id)}
    <div class="stack tight">
      <label class="row">
        <input type="checkbox" value={id} bind:group={chosen} /><bdi class="truncate">{name}</bdi>
      </label>
      {#if chosen.includes(id)}<div class="effect stack tight">
          <Effect community={id} {phrases} onknown={() => (previewed[id] = true)} />
        </div>{/if}
    </div>
  {/each}
</Confirm>

<style>
  .phrases {
    padding: var(--space-2) var(--space-3);
    border-radius: var(--radius);
    background: var(--surface-side);
  }

  .effect {
    padding-inline-start: 25px;
  }
</style>
