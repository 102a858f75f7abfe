function host(address: string): string | null {
  try {
    return new URL(address).host;
  } catch {
    return null;
  }
}

/** The host that a link really leads to, unless its text already begins with exactly that host. */
export function hiddenHost(text: string, href: string): string | null {
  const real = host(href);
  const shown = text
    .trim()
    .toLowerCase()
    .replace(/^https?:\/\//, "")
    .split("/")[0];
  return real === shown ? null : real;
}
