import { createSubscriber } from "svelte/reactivity";

const everyTick = createSubscriber((update) => {
  const timer = setInterval(update, 15_000);
  return () => clearInterval(timer);
});

/** The time, as a value that redraws whatever reads it. */
export function now(): number {
  everyTick();
  return Date.now();
}
