import type { Ambiguity, ReadOptions } from "$ui/bindings";

export const UNSETTLED: ReadOptions = { date_order: null, encoding: null, decimal_mark: null };

/** The question that settles each thing a file can leave open. */
export const SETTLERS: { key: Ambiguity; label: string; answers: Record<string, string> }[] = [
  { key: "date_order", label: "03/04/2025 means", answers: { day_first: "3 April", month_first: "March 4" } },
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
