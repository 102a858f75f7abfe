<!-- @component What an account says of itself. -->
<script lang="ts">
  import type { ProfileView, Target } from "$ui/bindings";
  import Badge from "$ui/components/Badge.svelte";
  import PostBody from "$ui/components/PostBody.svelte";
  import Difference from "$ui/threads/Difference.svelte";
  import Picture from "$ui/threads/Picture.svelte";
  import { pictures } from "$ui/threads/pictures.svelte";
  import ShowPictures from "$ui/threads/ShowPictures.svelte";

  const { profile, target }: { profile: ProfileView; target: Target } = $props();
  const around = pictures();
  const own = $derived(
    [
      { kind: "avatar" as const, description: "Their avatar", present: profile.has_avatar },
      { kind: "header" as const, description: "Their header", present: profile.has_header },
    ].filter(({ present }) => present),
  );
</script>

<section class="profile stack tight" aria-label="Their profile">
  <div class="row head">
    <div class="row wrap grow">
      <h3>Their profile</h3>
      {#if profile.blanked}<Badge tone="warn">No longer shown on the server</Badge>{/if}
      <span class="muted small">{profile.facts.join(" · ")}</span>
    </div>
    {#if own.length}<ShowPictures />{/if}
  </div>
  {#if profile.bio}<PostBody html={profile.bio.html} community={target.community} />{/if}
  {#if profile.lines.length}
    <dl>
      {#each profile.lines as { name, html, verified }, at (at)}
        <dt class="muted verbatim">{name}</dt>
        <dd class="row">
          <PostBody {html} community={target.community} />
          {#if verified}<Badge tone="good">Links back</Badge>{/if}
        </dd>
      {/each}
    </dl>
  {/if}
  {#if profile.changes.length}<Difference changes={profile.changes}>
      Rewritten since the report
    </Difference>{/if}
  {#if around?.shown && own.length}
    <div class="row wrap pictures">
      {#each own as { kind, description } (kind)}
        <Picture {target} place={{ kind }} media={{ blurhash: null, url: null, description }} />
      {/each}
    </div>
  {/if}
</section>

<style>
  .profile {
    padding: 7px var(--space-3);
    border: 1px solid var(--line);
    border-radius: var(--radius-l);
    background: var(--surface);
  }
  .head,
  .pictures {
    align-items: flex-start;
  }
  .head > .wrap {
    min-height: 24px;
    row-gap: 0;
  }
  dl {
    display: grid;
    grid-template-columns: fit-content(35%) minmax(0, 1fr);
    align-items: baseline;
    column-gap: var(--space-3);
  }
  dt {
    overflow: hidden;
  }
</style>
