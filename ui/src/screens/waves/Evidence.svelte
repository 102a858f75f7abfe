<!-- @component What a wave's posts share, when they came, and from what kind of account. -->
<script lang="ts">
  import Blurhash from "$ui/components/Blurhash.svelte";
  import { number } from "$ui/lib/format";
  import type { WaveView } from "$ui/bindings";
  import Contrasted from "./Contrasted.svelte";
  import Shares from "./Shares.svelte";
  import Timeline from "./Timeline.svelte";
  import { TRACES } from "./traces";

  const { wave }: { wave: WaveView } = $props();
  const image = $derived(wave.evidence.find(({ kind }) => kind === "image"));
</script>

<div class="shared">
  <div class="stack tight grow">
    {#if wave.example.length}
      <blockquote class="verbatim"><Contrasted stretches={wave.example} /></blockquote>
    {/if}
    <ul class="plain row wrap small">
      {#each wave.evidence as { kind, subject, posts }, at (at)}
        {@const { icon: Glyph, name } = TRACES[kind]}
        <li class="row">
          <Glyph aria-hidden="true" />
          <span class="truncate">
            {#if kind === "link"}Links to <strong>{subject}</strong>{:else}{name}{/if}
            <span class="muted">in {posts === wave.posts ? "all " : ""}{number(posts)}</span>
          </span>
        </li>
      {/each}
    </ul>
  </div>
  {#if image}<Blurhash hash={image.subject} label="The shared image, blurred" />{/if}
</div>
<div class="facts">
  <Timeline timeline={wave.timeline} />
  <Shares title="Account age when posting" shares={wave.ages} />
  <Shares title="Servers" shares={wave.servers} />
</div>

<style>
  .shared {
    display: flex;
    gap: var(--space-3);
  }
  blockquote {
    margin: 0 0 2px;
    padding: var(--space-2) var(--space-3);
    border: 1px solid var(--line);
    border-radius: var(--radius);
    background: var(--surface);
    font-size: var(--text-l);
  }
  ul {
    gap: 2px var(--space-4);
  }
  li {
    gap: var(--space-1);
  }
  .facts {
    display: grid;
    grid-template-columns: repeat(auto-fit, minmax(160px, 1fr));
    gap: var(--space-3) var(--space-5);
  }
</style>
