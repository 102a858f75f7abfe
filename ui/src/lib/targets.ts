import type { Target } from "../bindings";

/** One string for one account in one community. */
export const keyOf = ({ community, account }: Target) => `${community}:${account}`;

export const targetOf = ({ community, account }: Target): Target => ({ community, account });
