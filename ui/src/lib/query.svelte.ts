import { asFailure, type Failure } from "./backend";

export interface Query<T> {
  /** The last answer. It stays while a newer one is on its way. */
  readonly value: T | undefined;
  readonly error: Failure | undefined;
  readonly loading: boolean;
  reload: () => void;
}

// eslint-disable-next-line svelte/prefer-svelte-reactivity -- nothing is drawn from it
const reloads = new Set<() => void>();

/** Makes every live query ask again. */
export function refresh() {
  for (const reload of reloads) reload();
}

/**
 * Keeps the answer of `load` current: it asks again when the state that `load` reads before its first `await`
 * changes and, unless `live` is off, when the desk's data does. Call it while a component is being set up.
 */
export function query<T>(load: () => Promise<T>, { live = true } = {}): Query<T> {
  let value = $state.raw<T>();
  let error = $state.raw<Failure>();
  let loading = $state(true);
  let round = $state(0);
  let asked = false;

  // During a sync changes can come faster than answers, so they wait for the one under way.
  function reload() {
    if (loading) asked = true;
    else round++;
  }

  $effect(() => {
    void round;
    let current = true;
    loading = true;
    asked = false;
    function settle(answer: T | undefined, failure?: Failure) {
      if (!current) return;
      [value, error, loading] = [answer, failure, false];
      if (asked) round++;
    }
    load().then(settle, (failure) => settle(undefined, asFailure(failure)));
    return () => (current = false);
  });

  $effect(() => {
    if (live) reloads.add(reload);
    return () => reloads.delete(reload);
  });

  return {
    get value() {
      return value;
    },
    get error() {
      return error;
    },
    get loading() {
      return loading;
    },
    reload,
  };
}
