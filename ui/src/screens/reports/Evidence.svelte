<!-- @component One reported account: what protects it, and how near it is to each rule. -->
<script lang="ts">
  import Button from "$ui/components/Button.svelte";
  import type { ReportedAccount } from "$ui/bindings";
  import { count } from "$ui/lib/format";
  import Check from "@lucide/svelte/icons/check";
  import ShieldCheck from "@lucide/svelte/icons/shield-check";
  import Outcome from "./Outcome.svelte";

  const { account, onopen }: { account: ReportedAccount; onopen: () => unknown } = $props();
  const { assessment, reports } = $derived(account);
  const numbers = [
    ["reporters", "Reporters"],
    ["local_reporters", "Members"],
    ["same_posts", "Repeats"],
  ] as const;
</script>

<section class="card stack" aria-label="Evidence">
  <h2 class="verbatim">{account.name}</h2>
  <div class="row">
    <span class="grow"><Outcome {account} /></span>
    <Button small onclick={onopen}>{reports.open > 0 ? "Open the case" : "Open the account"}</Button>
  </div>
  {#if account.safeguards.length > 0}
    <ul class="plain stack tight" aria-label="Safeguards">
      {#each account.safeguards as safeguard (safeguard)}
        <li class="safeguard"><ShieldCheck aria-hidden="true" />{safeguard}</li>
      {/each}
    </ul>
  {:else if account.explanation}
    <p>{account.explanation}</p>
  {/if}
  {#if assessment && account.rules.length > 0}
    <table class="small number">
      <caption class="visually-hidden">The reports so far, and what each rule needs</caption>
      <thead>
        <tr>
          <td></td>{#each numbers as [key, name] (key)}<th scope="col">{name}</th>{/each}
        </tr>
      </thead>
      <tbody>
        <tr class="has">
          <th scope="row">So far</th>
          {#each numbers as [key] (key)}<td>{assessment[key]}</td>{/each}
        </tr>
        {#each account.rules as { rule, short_of }, at (at)}
          <tr class:met={!short_of} title={short_of ? `Needs ${short_of}` : "Met"}>
            <th scope="row">
              <span class="row">
                {at ? "or at" : "Spam at"}
                {#if short_of}<span class="visually-hidden">needs {short_of}</span>{:else}<Check
                    aria-label="met"
                  />{/if}
              </span>
            </th>
            {#each numbers as [key] (key)}
              <td>
                {rule[key]}
                <span class="meter">
                  <i
                    class:full={assessment[key] >= rule[key]}
                    style:width="{rule[key] ? Math.min(1, assessment[key] / rule[key]) * 100 : 100}%"
                  ></i>
                </span>
              </td>
            {/each}
          </tr>
        {/each}
      </tbody>
    </table>
  {/if}
  {#if account.phrase && assessment?.outcome !== "suspend"}<p>
      A reported post holds the known phrase “<bdi>{account.phrase}</bdi>”.
    </p>{/if}
  <p class="muted small">
    {count(reports.open, "open report")}. Before: {reports.agreed} upheld, {reports.refused} dismissed{reports.closed
      ? `, ${reports.closed} closed elsewhere`
      : ""}.
  </p>
</section>

<style>
  section {
    padding: var(--space-3);
    overflow-wrap: anywhere;
  }

  .safeguard {
    display: flex;
    gap: var(--space-2);
  }

  .safeguard :global(svg) {
    margin-top: 1px;
    color: var(--good);
  }

  th,
  td {
    position: relative;
    padding: var(--space-1);
    font-weight: 400;
    white-space: nowrap;
  }

  .has > * {
    font-weight: 600;
  }

  .met {
    background: var(--danger-soft);
  }

  .meter {
    display: flex;
    height: 3px;
    border-radius: 2px;
    background: var(--line);
  }

  i {
    border-radius: 2px;
    background: var(--text-muted);
  }

  .full {
    background: var(--accent);
  }
</style>
