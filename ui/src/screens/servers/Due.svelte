<!-- @component The limits whose time is up, each with what came from there meanwhile. -->
<script lang="ts">
  import type { DueLimit, LimitIntent, ServerRow } from "$ui/bindings";
  import Button from "$ui/components/Button.svelte";
  import When from "$ui/components/When.svelte";
  import { call } from "$ui/lib/backend";
  import { count, number } from "$ui/lib/format";
  import { openCase } from "$ui/lib/navigation.svelte";
  import { query } from "$ui/lib/query.svelte";
  import { LIFT, USUAL } from "./LimitDialog.svelte";

  const {
    community,
    ondecide,
  }: { community: number; ondecide: (rows: ServerRow[], intent: LimitIntent) => void } = $props();
  const found = query(() => call("due_limits", { community }));
  let most = $state(4);
  const due = $derived(found.value ?? []);
  const quiet = $derived(due.filter(({ quiet }) => quiet));
  const decide = (limits: DueLimit[], intent: LimitIntent) =>
    ondecide(
      limits.map(({ server }) => server),
      intent,
    );
</script>

{#if due.length}
  <section class="due card stack" aria-label="Limits that are due">
    <div class="row wrap">
      <div class="heading">
        <h2>{count(due.length, "limit is", "limits are")} due</h2>
        <p class="muted">A limit stays in force until somebody lifts it.</p>
      </div>
      {#if due.length > 1}
        {#if quiet.length && quiet.length < due.length}
          <Button kind="primary" onclick={() => decide(quiet, LIFT)}>
            Lift the {number(quiet.length)} with no trouble…
          </Button>
        {/if}
        <Button kind={quiet.length === due.length ? "primary" : "plain"} onclick={() => decide(due, LIFT)}>
          Lift all…
        </Button>
        <Button onclick={() => decide(due, USUAL)}>Extend all…</Button>
      {/if}
    </div>
    <ul class="plain">
      {#each due.slice(0, most) as limit (limit.server.domain)}
        {@const { domain, block } = limit.server}
        <li class="row wrap">
          <div class="heading">
            <p>
              <strong>{domain}</strong>
              <span class="muted small">due <When time={block?.until ?? null} /></span>
            </p>
            <p class:muted={limit.quiet}>{limit.meanwhile}</p>
            {#each limit.examples as { account, name, text } (account)}
              <p class="row small">
                <button type="button" class="link" onclick={() => openCase(community, account)}>
                  <bdi>{name}</bdi>
                </button>
                {#if text}<span class="muted truncate" dir="auto">“{text}”</span>{/if}
              </p>
            {/each}
          </div>
          <Button aria-label="Lift the limit on {domain}" onclick={() => decide([limit], LIFT)}>Lift…</Button>
          <Button aria-label="Extend the limit on {domain}" onclick={() => decide([limit], USUAL)}>
            Extend…
          </Button>
        </li>
      {/each}
    </ul>
    {#if due.length > most}
      <div>
        <Button small onclick={() => (most += 100)}>Show the other {number(due.length - most)}</Button>
      </div>
    {/if}
  </section>
{/if}

<style>
  .due {
    border-inline-start: 3px solid var(--warn);
  }
  .heading {
    flex: 1 1 280px;
    min-width: 0;
  }
  li {
    padding-top: var(--space-2);
    border-top: 1px solid var(--line);
  }
  li + li {
    margin-top: var(--space-2);
  }
  .link {
    flex: none;
    min-height: 24px;
  }
</style>
