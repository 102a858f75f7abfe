import { matches } from "../lib/keys";

/** What people type, and the words that Anteroom or another platform uses for it. */
const ALSO: [string[], string[]][] = [
  [
    ["ban", "block", "suspend", "silence", "mute", "kick"],
    ["ban", "suspend", "silence", "answer"],
  ],
  [
    ["delete", "remove", "hide"],
    ["reject", "remove", "hold", "answer"],
  ],
  [["history", "journal", "log", "outbox"], ["activity"]],
  [["defederate", "domain", "instance"], ["servers"]],
  [["options", "policy", "preferences"], ["settings"]],
  [["help", "shortcuts"], ["keys"]],
  [["import"], ["open a file"]],
];

/** Those whose title starts with what was typed come first, then those that have its words, then its synonyms. */
export function find<T extends { title: string; group: string }>(commands: T[], typed: string): T[] {
  const wanted = typed.trim().toLowerCase();
  const synonyms = ALSO.flatMap(([said, meant]) => (said.includes(wanted) ? meant : []));
  const tests = [
    ({ title }: T) => title.toLowerCase().startsWith(wanted),
    ({ group, title }: T) => matches(`${group} ${title}`, wanted),
    ({ title }: T) => synonyms.some((word) => title.toLowerCase().includes(word)),
  ];
  return [...new Set(tests.flatMap((test) => commands.filter(test)))];
}
