<!-- @component The first letter of a name, in a community's colour. It stands where others load an avatar. -->
<script lang="ts">
  import { communityColour } from "$ui/lib/communities.svelte";

  interface Props {
    name: string;
    community: number;
    size?: number;
    square?: boolean;
  }

  const { name, community, size = 28, square = false }: Props = $props();
  const letter = $derived(name.match(/[\p{L}\p{N}]/u)?.[0].toUpperCase() ?? "?");
</script>

<span
  aria-hidden="true"
  data-letter={letter}
  class:square
  style:--size="{size}px"
  style:--colour={communityColour(community)}
></span>

<style>
  span {
    display: grid;
    flex: none;
    place-items: center;
    width: var(--size);
    height: var(--size);
    border-radius: 50%;
    background: color-mix(in srgb, var(--colour) 15%, var(--surface));
    color: color-mix(in srgb, var(--colour) 80%, var(--text));
    font-size: max(11px, var(--size) * 0.44);
    font-weight: 600;
    line-height: 1;
  }
  span::before {
    content: attr(data-letter);
  }
  .square {
    border-radius: 5px;
    background: var(--colour);
    color: var(--surface);
  }
</style>
