<script lang="ts">
  import Failed from "$ui/components/Failed.svelte";
  import { call } from "$ui/lib/backend";
  import { communities } from "$ui/lib/communities.svelte";
  import type { Icon } from "$ui/lib/extensions";
  import { place } from "$ui/lib/navigation.svelte";
  import { Task } from "$ui/lib/task.svelte";
  import ChevronRight from "@lucide/svelte/icons/chevron-right";
  import FileText from "@lucide/svelte/icons/file-text";
  import GraduationCap from "@lucide/svelte/icons/graduation-cap";
  import Server from "@lucide/svelte/icons/server";
  import logo from "../../../../icons/icon.svg";
  import { arrive } from "./arrive";

  const first = $derived(communities.all.length === 0);
  const task = new Task();
  const practise = () => task.run(() => arrive(() => call("add_practice")));
</script>

{#snippet way(Glyph: Icon, title: string, text: string, onclick: () => unknown)}
  <button type="button" class="way card row" disabled={task.busy} {onclick}>
    <span class="glyph"><Glyph aria-hidden="true" /></span>
    <span class="grow"><strong>{title}</strong> <span class="muted">{text}</span></span>
    <ChevronRight aria-hidden="true" />
  </button>
{/snippet}

<div class="welcome">
  <div class="stack">
    <div class="greeting">
      <img src={logo} alt="" width="72" height="72" />
      <h1>{first ? "Welcome to Anteroom" : "Add a community"}</h1>
      <p class="muted">
        One queue for the communities you look after. See what a decision will do, and take it back.
      </p>
    </div>
    {#if !communities.all.some(({ practice }) => practice)}
      {@render way(
        GraduationCap,
        task.busy ? "Setting them up…" : "Try the practice communities",
        "Three invented communities. No account or network needed.",
        practise,
      )}
    {/if}
    {@render way(
      Server,
      "Connect a server",
      "Mastodon, GoToSocial, Lemmy or Discourse, as its moderator.",
      () => (place.signIn = ""),
    )}
    {@render way(
      FileText,
      "Open a file",
      "Comments in a CSV or JSON file, such as an export from Reddit, WordPress or YouTube.",
      () => (place.file = ""),
    )}
    <Failed error={task.error} />
  </div>
</div>

<style>
  .welcome {
    display: flex;
    flex: 1;
    padding: var(--space-5);
    overflow: auto;
    background: var(--surface-sunken);
  }
  .stack {
    width: 520px;
    margin: auto;
  }
  .greeting {
    margin-bottom: var(--space-3);
    text-align: center;
  }
  h1 {
    margin: var(--space-1) 0;
    font-size: 24px;
  }
  .greeting p {
    max-width: 44ch;
    margin: auto;
    font-size: var(--text-l);
  }
  .way {
    gap: 14px;
    padding: 14px var(--space-4);
  }
  .way:hover {
    border-color: var(--accent);
  }
  strong {
    display: block;
    font-size: var(--text-l);
  }
  .glyph {
    display: flex;
    padding: 10px;
    border-radius: var(--radius-l);
    background: var(--accent-soft);
    color: var(--accent);
  }
  .glyph :global(svg.lucide) {
    width: 20px;
    height: 20px;
  }
</style>
