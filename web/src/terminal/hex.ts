/** Output as numbers. */

import { lengthOf, tail } from "./transcript";

const ROW_BYTES = 8;
const MOST_BYTES = 8192;
/** Bell, backspace, tab, line feed, carriage return and escape. */
const USUAL_CONTROLS = [7, 8, 9, 10, 13, 27];

export function hasUnprintable(bytes: Uint8Array): boolean {
  return bytes.some((byte) => (byte < 32 && !USUAL_CONTROLS.includes(byte)) || byte === 127 || byte >= 0xf8);
}

/** The end of some pieces, before which `lost` bytes are missing. */
export function dump(pieces: Uint8Array[], lost: number): string {
  const length = lost + lengthOf(pieces);
  const bytes = tail(pieces, MOST_BYTES + (length % ROW_BYTES));
  const first = length - bytes.length;
  const rows = first > 0 ? [`… ${first.toLocaleString("en")} bytes before these`] : [];
  for (let at = 0; at < bytes.length; at += ROW_BYTES) {
    const row = Array.from(bytes.subarray(at, at + ROW_BYTES));
    const numbers = row.map((byte) => byte.toString(16).padStart(2, "0")).join(" ");
    const text = row.map((byte) => (byte >= 32 && byte < 127 ? String.fromCharCode(byte) : "·")).join("");
    rows.push(`${(first + at).toString(16).padStart(6, "0")}  ${numbers.padEnd(3 * ROW_BYTES)} ${text}`);
  }
  return rows.join("\n");
}
