/** The queue's orders and filters, in words. */

import type { Arrangement } from "$ui/bindings";

export const USUAL: Arrangement = { order: "urgency", looks: null, age: null, links: null };

interface Setting {
  name: keyof Arrangement;
  label: string;
  /** The first is the usual one. */
  options: [Arrangement[keyof Arrangement], string][];
}

export const SETTINGS: Setting[] = [
  {
    name: "order",
    label: "Order",
    options: [
      ["urgency", "Most urgent first"],
      ["spam_first", "Likely spam first"],
      ["fine_first", "Likely fine first"],
      ["newest", "Newest first"],
      ["oldest", "Oldest first"],
      ["links_first", "Links first"],
    ],
  },
  {
    name: "looks",
    label: "Advice",
    options: [
      [null, "Any"],
      ["spam", "Looks like spam"],
      ["fine", "Looks fine"],
      ["unsure", "Unsure"],
    ],
  },
  {
    name: "age",
    label: "Waiting",
    options: [
      [null, "Any time"],
      ["under_a_day", "Under a day"],
      ["under_a_week", "Under a week"],
      ["over_a_week", "Over a week"],
    ],
  },
  {
    name: "links",
    label: "Links",
    options: [
      [null, "With or without"],
      [true, "With links"],
      [false, "Without links"],
    ],
  },
];

/** What differs from the usual. */
export const inWords = (arrangement: Arrangement) =>
  SETTINGS.flatMap(
    ({ name, options }) => options.slice(1).find(([value]) => value === arrangement[name])?.[1] ?? [],
  );

/** Whether it leaves any case out. */
export const filters = (arrangement: Arrangement) =>
  inWords({ ...arrangement, order: USUAL.order }).length > 0;
