/** The only road from the page to Rust. */

import { invoke } from "@tauri-apps/api/core";

export interface Failure {
  code: string;
  message: string;
}

export function asFailure(error: unknown): Failure {
  if (typeof error === "object" && error && "code" in error && "message" in error) return error as Failure;
  return { code: "internal", message: error instanceof Error ? error.message : String(error) };
}

/** Opens a web address in the system's browser. */
export const openLink = (address: string) => invoke<null>("open_link", { address });
