<script lang="ts">
  import Button from "$ui/components/Button.svelte";
  import Eye from "@lucide/svelte/icons/eye";
  import EyeOff from "@lucide/svelte/icons/eye-off";
  import { pictures } from "./pictures.svelte";

  const around = pictures();
</script>

{#if around}
  <Button small icon={around.shown ? EyeOff : Eye} key="i" onclick={around.toggle}>
    {around.shown ? "Blur pictures" : "Show pictures"}
  </Button>
{/if}
