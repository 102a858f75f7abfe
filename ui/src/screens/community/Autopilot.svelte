<script lang="ts">
  import type { Policy } from "$ui/bindings";
  import Callout from "$ui/components/Callout.svelte";
  import Confirm from "$ui/components/Confirm.svelte";
  import Group from "$ui/components/Group.svelte";
  import Switch from "$ui/components/Switch.svelte";
  import ChartNoAxesColumn from "@lucide/svelte/icons/chart-no-axes-column";
  import { Draft } from "./draft.svelte";
  import NumberField from "./NumberField.svelte";
  import PolicyForm from "./PolicyForm.svelte";
  import SavePolicy from "./SavePolicy.svelte";

  const { community }: { community: number } = $props();
  const draft = new Draft(() => community);
  let asking = $state<"hold" | "suspend">();
  let noneSeenIsEnough = $state(false);
  let flipped = $state.raw<Policy>();

  function flip(power: "hold" | "suspend", on: boolean) {
    noneSeenIsEnough = false;
    if (on) asking = power;
    else set(power, false);
  }

  /** A switch that looks off must be off, so it moves only once the policy is saved. */
  function set(power: "hold" | "suspend", on: boolean) {
    const policy = $state.snapshot(draft.policy);
    if (!policy) return;
    policy.autopilot[power] = on;
    if (on && power === "suspend") policy.autopilot.accept_none_seen = noneSeenIsEnough;
    flipped = policy;
  }
</script>

{#snippet bullets(sentences: string[])}
  <ul class="bullets">
    {#each sentences as sentence (sentence)}<li>{sentence}</li>{/each}
  </ul>
{/snippet}

<PolicyForm {draft}>
  {#snippet children({ autopilot }, { autopilot: known, capabilities })}
    <p class="muted">
      The autopilot works while Anteroom is running. Everything it does is listed in Activity, to confirm or
      undo.
    </p>
    <Group title="Holds">
      {#if known.can_hold || autopilot.hold}
        <Switch
          label="Hold posts without asking"
          hint="While this is off, a hold is only suggested."
          checked={autopilot.hold}
          onchange={(on) => flip("hold", on)}
        />
        <Callout icon={ChartNoAxesColumn}>{known.holds_record}</Callout>
        <NumberField label="Most holds in an hour" from={1} bind:value={autopilot.max_holds_per_hour} />
      {:else}
        {@render bullets(capabilities.about_holds)}
      {/if}
    </Group>
    <Group title="Spammers">
      {#if known.can_suspend || autopilot.suspend}
        <Switch
          label="Act on plain spam without asking"
          hint="Only when a report rule or a phrase matches, and never on anyone who is known here."
          checked={autopilot.suspend}
          onchange={(on) => flip("suspend", on)}
        />
        <Callout icon={ChartNoAxesColumn}>{known.suspensions_record}</Callout>
        <NumberField
          label="Most suspensions in an hour"
          hint="Past this it stops and tells you."
          from={1}
          bind:value={autopilot.max_suspensions_per_hour}
        />
        {#if known.asks_none_seen && autopilot.suspend}
          <Switch
            label="“No followers seen” is enough"
            hint="Otherwise it acts only when it is certain that no member follows them."
            bind:checked={autopilot.accept_none_seen}
          />
        {/if}
      {:else}
        <p>A suspension here cannot be undone, so the autopilot never makes one.</p>
      {/if}
    </Group>
  {/snippet}
</PolicyForm>

{#if asking && draft.settings.value}
  {@const { autopilot: known, capabilities } = draft.settings.value}
  <Confirm
    title={asking === "hold" ? "What a hold is here" : "What the autopilot cannot know here"}
    verb="Continue"
    size="medium"
    action={async () => asking && set(asking, true)}
    onclose={() => (asking = undefined)}
  >
    {@render bullets(asking === "hold" ? capabilities.about_holds : known.blind_spots)}
    <Callout icon={ChartNoAxesColumn}>
      {asking === "hold" ? known.holds_record : known.suspensions_record}
    </Callout>
    {#if asking === "suspend" && known.asks_none_seen}
      <div class="stack tight" role="radiogroup" aria-labelledby="none-seen">
        <strong id="none-seen">Is “no followers seen” enough?</strong>
        <label class="row">
          <input type="radio" value={false} bind:group={noneSeenIsEnough} />No. Act only when it is proven
          that no member follows the account.
        </label>
        <label class="row">
          <input type="radio" value={true} bind:group={noneSeenIsEnough} />Yes. It will catch more, and may
          suspend someone a member follows.
        </label>
      </div>
    {/if}
  </Confirm>
{:else if flipped}
  <SavePolicy {community} policy={flipped} onclose={() => (flipped = undefined)} />
{/if}
