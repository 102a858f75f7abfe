<script lang="ts">
  import type { Policy } from "$ui/bindings";
  import Callout from "$ui/components/Callout.svelte";
  import Confirm from "$ui/components/Confirm.svelte";
  import Failed from "$ui/components/Failed.svelte";
  import Loading from "$ui/components/Loading.svelte";
  import { announce } from "$ui/decisions/decide.svelte";
  import { call } from "$ui/lib/backend";
  import { count } from "$ui/lib/format";
  import { query } from "$ui/lib/query.svelte";

  const { community, policy, onclose }: { community: number; policy: Policy; onclose: () => void } = $props();
  const effect = query(
    async () => {
      const changes = await call("policy_changes", { community, policy });
      return { ...(await call("preview_policy", { community, policy })), changes };
    },
    { live: false },
  );
  const save = async () => announce(await call("set_policy", { community, policy }));
  const among = (names: string[]) => (names.length ? `, such as ${names.join(", ")}` : "");
</script>

<Confirm
  title="Save these settings?"
  verb="Save"
  size="medium"
  disabled={!effect.value}
  action={save}
  {onclose}
>
  <Failed error={effect.error} />
  {#if effect.value}
    {@const { changes, cases_opened, cases_closed, cases_changed, opened, closed, automatic } = effect.value}
    <table>
      <thead><tr><th>Setting</th><th>Now</th><th>After saving</th></tr></thead>
      <tbody>
        {#each changes as [name, before, after] (name)}
          <tr>
            <td>{name}</td><td class="muted verbatim">{before}</td><td class="verbatim">
              {after}
            </td>
          </tr>
        {/each}
      </tbody>
    </table>
    <ul class="bullets">
      {#if cases_opened}<li>Opens {count(cases_opened, "case")}{among(opened)}.</li>{/if}
      {#if cases_closed}<li>Closes {count(cases_closed, "case")}{among(closed)}.</li>{/if}
      {#if cases_changed}<li>Changes {count(cases_changed, "open case")}.</li>{/if}
      {#if !cases_opened && !cases_closed && !cases_changed}<li>The queue stays as it is.</li>{/if}
    </ul>
    {#if automatic}<Callout tone="warn">
        The autopilot will act on {count(automatic, "account")} once this is saved.
      </Callout>{/if}
  {:else if effect.loading}
    <Loading text="Working out what it changes…" />
  {/if}
</Confirm>

<style>
  td {
    vertical-align: top;
  }
</style>
