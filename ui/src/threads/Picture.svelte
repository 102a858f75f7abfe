<!-- @component One picture: a blur until the pictures are shown, and then the picture or why there is none. -->
<script lang="ts">
  import type { Media, PicturePlace, Target } from "$ui/bindings";
  import Badge from "$ui/components/Badge.svelte";
  import Blurhash from "$ui/components/Blurhash.svelte";
  import { grey } from "$ui/components/grey.svelte";
  import { openLink } from "$ui/lib/backend";
  import { attempt } from "$ui/lib/toasts.svelte";
  import { pictureAt, pictures } from "./pictures.svelte";

  interface Props {
    target: Target;
    place: PicturePlace;
    media: Media;
    label?: string;
  }

  const { target, place, media, label }: Props = $props();
  const { blurhash, url, description } = $derived(media);
  const picture = pictureAt(() => ({ target, place }));
  const around = pictures();
  let large = $state(false);
</script>

<figure class="small" data-picture={picture.value?.kind} aria-busy={picture.loading}>
  {#if picture.value?.kind === "shown"}
    <button type="button" aria-pressed={large} title="Full size" onclick={() => (large = !large)}>
      <img
        src={picture.value.data}
        alt={description || "A picture without a description"}
        class:large
        class:grey={grey.on}
      />
    </button>
  {:else}
    <Blurhash hash={blurhash} label={description || "Blurred image"} />
  {/if}
  <figcaption>
    {#if label}<p><Badge>{label}</Badge></p>{/if}
    {#if picture.loading}<p class="muted">Loading…</p>{/if}
    {#if picture.value?.kind === "missing"}<p>Not shown. {picture.value.why}</p>{/if}
    {#if description}<p class="muted" class:truncate={!picture.value} title={description} dir="auto">
        {description}
      </p>{/if}
    {#if url && (picture.value || !around)}
      <button type="button" class="link" title={url} onclick={() => attempt(() => openLink(url))}>
        Open {new URL(url).hostname} in the browser
      </button>
    {/if}
  </figcaption>
</figure>

<style>
  figure {
    width: 128px;
  }
  [data-picture="missing"] {
    display: flex;
    gap: var(--space-2);
    width: 400px;
    max-width: 100%;
  }
  [data-picture="shown"] {
    width: min-content;
    min-width: 220px;
    max-width: 100%;
  }
  img {
    display: block;
    max-width: min(420px, 100cqw - 110px);
    max-height: 260px;
    border-radius: var(--radius);
  }
  .large {
    max-width: min(760px, 100cqw - 110px);
    max-height: none;
  }
  .grey {
    filter: grayscale(1);
  }
  figcaption {
    padding-top: 2px;
    overflow-wrap: anywhere;
  }
</style>
