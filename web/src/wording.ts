export function reason(error: unknown): string {
  // What the library cannot report, because it has run out of memory or of stack.
  if (error instanceof WebAssembly.RuntimeError || error instanceof RangeError) {
    return "this program is too large for the browser; use the command line";
  }
  return error instanceof Error ? error.message : String(error);
}

export function counted(count: number, noun: string): string {
  return `${count.toLocaleString("en")} ${noun}${count === 1 ? "" : "s"}`;
}

export function size(bytes: number): string {
  if (bytes < 10_000) return counted(bytes, "byte");
  return bytes < 1e6 ? `${(bytes / 1e3).toFixed(0)} kB` : `${(bytes / 1e6).toFixed(1)} MB`;
}
