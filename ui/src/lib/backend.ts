/** The only road from the page to Rust. */

import { invoke } from "@tauri-apps/api/core";
import { listen } from "@tauri-apps/api/event";
import type { Calls, DeskError, DeskEvent } from "../bindings";

export type Failure = DeskError;

export function asFailure(error: unknown): Failure {
  if (typeof error === "object" && error && "code" in error && "message" in error) {
    const failure = error as Failure;
    return { ...failure, message: sentence(failure.message) };
  }
  return { code: "internal", message: error instanceof Error ? error.message : String(error), needs: null };
}

/** The desk words many errors to follow "error:". One that begins with a host or a key keeps its case. */
export function sentence(text: string): string {
  return text
    .replace(/^[a-z]+ /, (word) => word.charAt(0).toUpperCase() + word.slice(1))
    .replace(/[^.?!]$/, "$&.");
}

type Arguments<Name extends keyof Calls> =
  Calls[Name]["args"] extends Record<string, never>
    ? [args?: Calls[Name]["args"]]
    : [args: Calls[Name]["args"]];

export function call<Name extends keyof Calls>(
  name: Name,
  ...[args]: Arguments<Name>
): Promise<Calls[Name]["result"]> {
  return invoke("call", { name, args: args ?? {} });
}

function subscribe<T>(name: string, handle: (payload: T) => unknown): () => void {
  const listening = listen<T>(name, ({ payload }) => handle(payload));
  return () => void listening.then((stop) => stop());
}

/** Returns a function that stops listening. */
export const onEvent = (handle: (event: DeskEvent) => unknown) => subscribe("desk", handle);

export const onFileDrop = (handle: (path: string) => unknown) =>
  subscribe<{ paths: string[] }>("tauri://drag-drop", ({ paths: [path] }) => path && handle(path));

/** Opens a web address in the system's browser. */
export const openLink = (address: string) => invoke<null>("open_link", { address });

/** What is failing in the background: the community that it holds up, if only one, and a sentence. */
export type Trouble = [community: number | null, message: string];
export const troubles = () => invoke<Trouble[]>("troubles");
export const openLog = () => invoke<null>("open_log");

/** These two work when the data cannot be opened. */
export const reopen = () => invoke<null>("reopen");
export const restore = (path: string) => invoke<null>("restore", { path });

export const startsAtLogin = () => invoke<boolean>("starts_at_login");
export const startAtLogin = (on: boolean) => invoke<null>("start_at_login", { on });
export const setZoom = (value: number) => invoke<null>("plugin:webview|set_webview_zoom", { value });

/** The system's file dialogs. Each gives `null` if it is cancelled. */
export const pickFile = (title: string) =>
  invoke<string | null>("plugin:dialog|open", { options: { title } });
export const pickNewFile = (title: string, defaultPath: string) =>
  invoke<string | null>("plugin:dialog|save", { options: { title, defaultPath } });
