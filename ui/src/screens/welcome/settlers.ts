import type { Ambiguity, ReadChoices } from "$ui/bindings";

export const UNSETTLED: ReadChoices = {
  options: { date_order: null, encoding: null, decimal_mark: null },
  year_first: false,
  columns: {},
};

const YEAR_FIRST = "year_first";

export const answerTo = (key: Ambiguity, { options, year_first }: ReadChoices) =>
  key === "date_order" && year_first ? YEAR_FIRST : options[key];

export function withAnswer(choices: ReadChoices, key: Ambiguity, answer: string | null): ReadChoices {
  const options = { ...choices.options, [key]: answer === YEAR_FIRST ? null : answer };
  return {
    ...choices,
    options,
    year_first: key === "date_order" ? answer === YEAR_FIRST : choices.year_first,
  };
}

/** The parts of a post that a column can hold. A rare one is offered only where the file has it. */
export const FIELDS: { key: string; label: string; rare?: boolean }[] = [
  { key: "author", label: "Author" },
  { key: "content", label: "Text" },
  { key: "date", label: "Date" },
  { key: "time", label: "Time of day" },
  { key: "thread", label: "Thread" },
  { key: "id", label: "Post's id" },
  { key: "parent", label: "Reply to" },
  { key: "title", label: "Title" },
  { key: "link", label: "Link" },
  { key: "label", label: "Spam or not" },
  { key: "status", label: "Approval" },
  { key: "author_id", label: "Author's id" },
  { key: "account_created_at", label: "Author joined" },
  { key: "reputation", label: "Reputation" },
  { key: "post_number", label: "Post's number", rare: true },
  { key: "reply_to_post_number", label: "Reply to number", rare: true },
];

/** The question that settles each thing a file can leave open. */
export const SETTLERS: { key: Ambiguity; label: string; answers: Record<string, string> }[] = [
  {
    key: "date_order",
    label: "03/04/25 means",
    answers: { day_first: "3 April 2025", month_first: "March 4, 2025", [YEAR_FIRST]: "2003, April 25" },
  },
  {
    key: "decimal_mark",
    label: "1,500 means",
    answers: { point: "Fifteen hundred", comma: "One and a half" },
  },
  {
    key: "encoding",
    label: "The file's encoding",
    answers: {
      "utf-8": "Unicode (UTF-8)",
      "windows-1252": "Western European",
      "windows-1250": "Central European",
      "windows-1251": "Cyrillic",
      "windows-1253": "Greek",
      "windows-1254": "Turkish",
      "windows-1255": "Hebrew",
      "windows-1256": "Arabic",
      shift_jis: "Japanese",
      gbk: "Simplified Chinese",
      big5: "Traditional Chinese",
      "euc-kr": "Korean",
    },
  },
];
