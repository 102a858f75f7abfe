<script lang="ts">
  import Callout from "$ui/components/Callout.svelte";
</script>

<Callout>
  Your role lacks the Manage Federation permission, so blocks in force are not shown and you cannot limit a
  server. Tick servers and export them for an admin to import.
</Callout>
