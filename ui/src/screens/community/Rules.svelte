<script lang="ts">
  import Field from "$ui/components/Field.svelte";
  import Group from "$ui/components/Group.svelte";
  import Switch from "$ui/components/Switch.svelte";
  import { Draft } from "./draft.svelte";
  import NumberField from "./NumberField.svelte";
  import PolicyForm from "./PolicyForm.svelte";
  import ReportRules from "./ReportRules.svelte";

  const { community }: { community: number } = $props();
  const draft = new Draft(() => community);
</script>

<PolicyForm {draft}>
  {#snippet children({ gate, approval, appeals, reports }, { capabilities })}
    <Group title="What a hold is here">
      <ul class="bullets">
        {#each capabilities.about_holds as sentence (sentence)}<li>{sentence}</li>{/each}
      </ul>
    </Group>
    <Group title="The gate" hint="Holds the posts of young or low-reputation accounts.">
      <Switch label="Use the gate" bind:checked={gate.enabled} />
      {#if gate.enabled}
        <NumberField label="Minimum account age, in days" bind:value={gate.min_account_age_days} />
        {#if capabilities.reputation || gate.check_reputation}
          <Switch
            label="Check reputation"
            hint={capabilities.reputation ?? undefined}
            bind:checked={gate.check_reputation}
          />
        {/if}
        {#if gate.check_reputation}<NumberField
            label="Minimum reputation"
            bind:value={gate.min_reputation}
          />{/if}
        <Switch
          label="Let comments skip the gate"
          hint="New topics are still checked."
          bind:checked={gate.exempt_comments}
        />
        <Switch
          label="Trust a verified e-mail address"
          hint="The account's age then does not matter. Most servers verify every address."
          bind:checked={gate.trust_email_verified}
        />
        <Switch
          label="Trust a verified phone number"
          hint="The account's age then does not matter."
          bind:checked={gate.trust_phone_verified}
        />
      {/if}
    </Group>
    <Group title="Approval and appeals">
      <Switch
        label="Every account needs one approval"
        hint="A newcomer's posts wait until a moderator has approved them once."
        bind:checked={approval.enabled}
      />
      <Field label="Catch-up notice" hint="Posted in a thread that moved on while a post was held." inline>
        <select bind:value={approval.notice}>
          <option value="link">Link to the post</option>
          <option value="full_text">Link and folded text</option>
          <option value="off">None</option>
        </select>
      </Field>
      <Switch label="Take appeals" bind:checked={appeals.enabled} />
      {#if appeals.enabled}<NumberField
          label="Time to appeal, in hours"
          hint="A later appeal is shown as late."
          bind:value={appeals.window_hours}
        />{/if}
    </Group>
    <Group
      title="Report rules"
      hint="How many reports it takes to call an account spam. They never apply to anyone whom a member follows or talks to."
    >
      <NumberField label="Fewest reporters for any suspension" from={1} bind:value={reports.min_reporters} />
      <Switch
        label="Keep the autopilot off this server's own accounts"
        hint={capabilities.members_are_local ? "Always on here: they are your members." : undefined}
        disabled={capabilities.members_are_local}
        bind:checked={reports.protect_local}
      />
      <Field label="Already suspended on their own server" inline>
        <select bind:value={reports.clean_up}>
          <option value="close_reports">Close their reports</option>
          <option value="suspend">Suspend them here too</option>
        </select>
      </Field>
      {#if capabilities.abilities.some(({ timed }) => timed)}
        <NumberField label="Length of a sanction, in days" from={1} bind:value={reports.sanction_days} />
      {/if}
      <ReportRules bind:rules={reports.rules} />
    </Group>
  {/snippet}
</PolicyForm>
