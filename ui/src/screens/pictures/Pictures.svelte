<script lang="ts">
  import Group from "$ui/components/Group.svelte";
  import Loaded from "$ui/components/Loaded.svelte";
  import Switch from "$ui/components/Switch.svelte";
  import { call } from "$ui/lib/backend";
  import { count, number } from "$ui/lib/format";
  import { query } from "$ui/lib/query.svelte";
  import { attempt } from "$ui/lib/toasts.svelte";
  import GreySwitch from "../settings/GreySwitch.svelte";

  const { community }: { community: number } = $props();
  const kept = query(() => call("kept_pictures", { community }));
</script>

<Group
  title="Showing pictures"
  hint="Pictures stay blurred until you press i. They come only from your own server, never from an author's."
>
  <GreySwitch />
</Group>
<Loaded query={kept}>
  {#snippet children({ possible, on, pictures, kilobytes })}
    <Group
      title="Offline review"
      hint={possible
        ? "Unless you turn this on, a picture is fetched when you ask for it and forgotten when Anteroom closes."
        : "This community has no server, so there is nothing to fetch or keep."}
    >
      {#if possible}
        <Switch
          label="Keep small previews of open cases on this computer"
          hint={on && pictures
            ? `${count(pictures, "preview")} kept now, ${number(kilobytes)} kB in all.`
            : "They are fetched after each sync, before you have seen them."}
          checked={on}
          onchange={(on) => attempt(() => call("keep_pictures", { community, on }))}
        />
        <ul class="bullets">
          <li>They are in no backup, and are deleted when the case closes or you turn this off.</li>
          <li>Nothing is kept for an account with a report that speaks of illegal content.</li>
          <li>
            Nor is it when a report has no category, or only “other”, since it could be about anything. Where
            reports are free text, that is every one that does not plainly say spam.
          </li>
          <li>A picture that nobody has reported yet could still be illegal, and would be on your disk.</li>
        </ul>
      {/if}
    </Group>
  {/snippet}
</Loaded>
