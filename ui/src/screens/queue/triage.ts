/** Which key makes which decision, and where the queue goes next. */

import type { Choice, Intent } from "$ui/bindings";

interface Triage {
  key: string;
  title: string;
  kinds: Intent["kind"][];
  /** What the key means for several cases at once. */
  bulk?: Intent;
}

export const TRIAGE: Triage[] = [
  { key: "a", title: "Approve", kinds: ["grant_appeal", "approve"], bulk: { kind: "approve" } },
  { key: "s", title: "Spam", kinds: ["spam"], bulk: { kind: "spam" } },
  { key: "d", title: "Dismiss reports", kinds: ["dismiss", "close_reports"], bulk: { kind: "dismiss" } },
  { key: "h", title: "Hold", kinds: ["hold"], bulk: { kind: "hold" } },
  { key: "r", title: "Refuse appeal or sign-up", kinds: ["refuse_appeal", "reject_sign_up"] },
];

/** The choice that a key stands for in this case: one that answers the case, if there is one. */
export function choiceFor(key: string, choices: Choice[]): Choice | undefined {
  const kinds = TRIAGE.find((triage) => triage.key === key)?.kinds ?? [];
  const fitting = choices.filter(({ intent }) => kinds.includes(intent.kind));
  return fitting.find(({ main }) => main) ?? fitting[0];
}

export const keyFor = (choice: Choice, choices: Choice[]) =>
  TRIAGE.find(({ key }) => choiceFor(key, choices) === choice)?.key;

/** Whether the queue moves on after it. A mark or a claim leaves the case still to be answered. */
export const settles = ({ main, intent }: Choice) =>
  main || ["sanction", "dismiss", "close_reports"].includes(intent.kind);

/** The row to show once those that are `gone` have been dealt with: the next, or else the one before. */
export function nextAfter<Row>(rows: Row[], at: number, gone: (row: Row) => boolean): Row | undefined {
  const stays = (row: Row) => !gone(row);
  return rows.slice(Math.max(at, 0)).find(stays) ?? rows.findLast(stays);
}

export const SNOOZES = [
  { label: "an hour", hours: 1 },
  { label: "a day", hours: 24 },
  { label: "a week", hours: 168 },
];
