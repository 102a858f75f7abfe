import { announce } from "$ui/decisions/decide.svelte";
import { call } from "$ui/lib/backend";
import { attempt } from "$ui/lib/toasts.svelte";

export const endSurge = (community: number) =>
  attempt(async () => announce(await call("set_surge", { community, surge: null })));
