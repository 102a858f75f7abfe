<!-- @component What stands between the shown communities and their servers. -->
<script lang="ts">
  import Button from "$ui/components/Button.svelte";
  import { openLog, sentence } from "$ui/lib/backend";
  import { communities, communityName } from "$ui/lib/communities.svelte";
  import type { Icon } from "$ui/lib/extensions";
  import { go, place } from "$ui/lib/navigation.svelte";
  import { attempt } from "$ui/lib/toasts.svelte";
  import SurgeBanner from "$ui/screens/thresholds/SurgeBanner.svelte";
  import CircleAlert from "@lucide/svelte/icons/circle-alert";
  import CloudOff from "@lucide/svelte/icons/cloud-off";
  import Gauge from "@lucide/svelte/icons/gauge";
  import KeyRound from "@lucide/svelte/icons/key-round";
  import { PROBLEMS, syncNow } from "./sync";

  const { community }: { community: number | null } = $props();
  const shown = $derived(communities.all.filter(({ id }) => community === null || id === community));
  const own = $derived(communities.troubles.filter(([id]) => id === null || shown.some((c) => c.id === id)));
  const ownMessages = $derived([...new Set(own.map(([, message]) => message))]);
  const troubled = $derived(
    shown.flatMap(({ name, sync }) => (sync?.problem ? [{ name, ...sync.problem, sync }] : [])),
  );
  const signedOut = $derived(troubled.find(({ kind }) => kind === "signed_out"));
  const unreached = $derived(
    troubled.filter(({ kind, message }) => kind !== "signed_out" && !ownMessages.includes(message)),
  );
  const capped = $derived(shown.filter(({ capped }) => capped));
  const names = (some: { name: string }[]) => some.map(({ name }) => name).join(", ");
</script>

{#snippet banner(Glyph: Icon, lead: string, text: string, label: string, onclick: () => unknown)}
  <div class="banner row" role="status">
    <Glyph aria-hidden="true" />
    <span class="grow text" title={text}><strong>{lead}</strong> {text}</span>
    <Button small {onclick}>{label}</Button>
  </div>
{/snippet}

<SurgeBanner {community} />
{#each ownMessages as message (message)}
  {@const held = own.flatMap(([id, told]) => (id !== null && told === message ? [communityName(id)] : []))}
  {@render banner(
    CircleAlert,
    held.length ? `Anteroom has a problem with ${held.join(", ")}.` : "Anteroom has a problem.",
    sentence(message),
    "Open the log",
    () => attempt(openLog),
  )}
{/each}
{#if signedOut}
  {@render banner(
    KeyRound,
    `${signedOut.name} is signed out.`,
    sentence(signedOut.message),
    "Sign in again",
    () => {
      place.signIn = signedOut.sync.address;
    },
  )}
{/if}
{#if unreached[0]}
  {@const { kind, message } = unreached[0]}
  {@render banner(
    CloudOff,
    `${PROBLEMS[kind]}: ${names(unreached)}.`,
    `Carry on: decisions are kept and sent later. (${message})`,
    "Try now",
    () => syncNow(community),
  )}
{/if}
{#if capped.length}
  {@render banner(
    Gauge,
    "The autopilot has done as much as it may in an hour.",
    `The rest of ${names(capped)} is left to you.`,
    "See what it did",
    () => go("activity"),
  )}
{/if}

<style>
  .banner {
    flex: none;
    padding: 5px var(--space-4);
    border-bottom: 1px solid var(--line);
    background: var(--warn-soft);
    font-size: var(--text-s);
  }
  .banner > :global(svg) {
    color: var(--warn);
  }
  .text {
    max-height: 2lh;
    overflow: hidden;
  }
</style>
