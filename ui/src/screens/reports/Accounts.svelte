<script lang="ts">
  import type { ReportedAccount } from "$ui/bindings";
  import Outcome from "./Outcome.svelte";

  interface Props {
    accounts: ReportedAccount[];
    selected: string | undefined;
    onselect: (account: string) => void;
  }

  const { accounts, selected, onselect }: Props = $props();
</script>

<table>
  <caption class="visually-hidden">Reported accounts</caption>
  <thead>
    <tr>
      <th scope="col">Account</th><th scope="col">By your rules</th><th scope="col" class="end">Open</th><th
        scope="col"
        class="end"
      >
        Rules met
      </th>
    </tr>
  </thead>
  <tbody>
    {#each accounts as reported (reported.account)}
      {@const { account, name, reports, rules } = reported}
      <tr class:chosen={account === selected}>
        <th scope="row">
          <button
            type="button"
            class="link verbatim"
            aria-pressed={account === selected}
            onclick={() => onselect(account)}
          >
            {name}
          </button>
        </th>
        <td><Outcome account={reported} /></td>
        <td class="end number">{reports.open}</td>
        <td class="end number">
          {rules.length ? `${rules.filter((rule) => !rule.short_of).length} of ${rules.length}` : "–"}
        </td>
      </tr>
    {/each}
  </tbody>
</table>

<style>
  tbody th {
    font-weight: 400;
  }

  .chosen {
    background: var(--accent-soft);
  }

  .end {
    text-align: end;
    white-space: nowrap;
  }
</style>
