<script lang="ts">
  import Button from "$ui/components/Button.svelte";
  import Field from "$ui/components/Field.svelte";
  import Group from "$ui/components/Group.svelte";
  import Page from "$ui/components/Page.svelte";
  import Segmented from "$ui/components/Segmented.svelte";
  import Switch from "$ui/components/Switch.svelte";
  import { startAtLogin, startsAtLogin } from "$ui/lib/backend";
  import { communities } from "$ui/lib/communities.svelte";
  import { go } from "$ui/lib/navigation.svelte";
  import { preferences, ZOOMS } from "$ui/lib/preferences.svelte";
  import { query } from "$ui/lib/query.svelte";
  import { attempt } from "$ui/lib/toasts.svelte";
  import Data from "./Data.svelte";
  import GreySwitch from "./GreySwitch.svelte";
  import SavedReplies from "./SavedReplies.svelte";

  const THEMES = [
    { value: "system", label: "Like the system" },
    { value: "light", label: "Light" },
    { value: "dark", label: "Dark" },
  ] as const;
  const atLogin = query(startsAtLogin, { live: false });
</script>

<Page title="Anteroom's settings" narrow>
  {#snippet actions()}
    {#if !communities.all.length}<Button onclick={() => go("welcome")}>Back</Button>{/if}
  {/snippet}
  {#if preferences.saved}
    {@const { theme, stay_in_tray, notifications, saved_replies, retention_days } = preferences.saved}
    <Group title="Appearance">
      <div class="row wrap">
        <span class="name">Theme</span>
        <Segmented
          label="Theme"
          options={THEMES}
          value={theme}
          onchange={(theme) => preferences.change({ theme })}
        />
      </div>
      <Field label="Size" inline>
        <select bind:value={() => preferences.zoom, (zoom) => preferences.zoomTo(zoom)}>
          {#each ZOOMS as zoom (zoom)}<option value={zoom}>{Math.round(zoom * 100)}%</option>{/each}
        </select>
      </Field>
      <GreySwitch />
    </Group>
    <Group title="Staying on" hint="Anteroom syncs, sends and runs the autopilot only while it is running.">
      <Switch
        label="Stay in the tray when the window closes"
        hint="The icon shows the number of open cases. Starting Anteroom again also brings the window back."
        checked={stay_in_tray}
        onchange={(on) => preferences.change({ stay_in_tray: on })}
      />
      <Switch
        label="Start when I log in"
        checked={atLogin.value ?? false}
        onchange={(on) => attempt(() => startAtLogin(on)).then(atLogin.reload)}
      />
      <Switch
        label="Desktop notifications"
        hint="For a wave, an appeal, a reached cap or a lost sign-in. They never show a post's text."
        checked={notifications}
        onchange={(on) => preferences.change({ notifications: on })}
      />
    </Group>
    <SavedReplies replies={saved_replies} />
    <Data retention={retention_days} />
  {/if}
</Page>

<style>
  .name {
    flex: 1;
    font-weight: 500;
  }
</style>
