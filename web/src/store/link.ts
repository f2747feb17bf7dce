/** A program in a link's fragment: its JSON, compressed by zlib, in URL-safe Base64. */

import { deserialize, NewerFormat, serialize, type Work } from "./work";

const PREFIX = "#v1.";
const MOST_CHARACTERS = 200_000;
const MOST_BYTES = 4 << 20;

class TooLarge extends Error {}

async function through(bytes: BlobPart, filter: CompressionStream | DecompressionStream): Promise<Blob> {
  const reader = new Blob([bytes]).stream().pipeThrough(filter).getReader();
  const chunks: BlobPart[] = [];
  for (let length = 0; length <= MOST_BYTES; ) {
    const { value } = await reader.read();
    if (!value) return new Blob(chunks);
    chunks.push(value);
    length += value.length;
  }
  await reader.cancel();
  throw new TooLarge();
}

export async function toFragment(work: Work): Promise<string> {
  const json = new Blob([serialize(work)]);
  const packed = json.size <= MOST_BYTES && (await through(json, new CompressionStream("deflate")));
  if (!packed || PREFIX.length + (packed.size * 4) / 3 + 1 > MOST_CHARACTERS) {
    throw new Error("This program is too large for a link.");
  }
  const binary = Array.from(new Uint8Array(await packed.arrayBuffer()), (byte) => String.fromCharCode(byte));
  return PREFIX + btoa(binary.join("")).replaceAll("+", "-").replaceAll("/", "_").replaceAll("=", "");
}

export async function fromFragment(fragment: string): Promise<Work> {
  try {
    if (fragment.length > MOST_CHARACTERS) throw new TooLarge();
    if (!fragment.startsWith(PREFIX)) throw /^#v[1-9]\d*\./.test(fragment) ? new NewerFormat() : new SyntaxError();
    const binary = atob(fragment.slice(PREFIX.length).replaceAll("-", "+").replaceAll("_", "/"));
    const packed = Uint8Array.from(binary, (character) => character.charCodeAt(0));
    return deserialize(await (await through(packed, new DecompressionStream("deflate"))).text());
  } catch (cause) {
    const problem =
      cause instanceof TooLarge
        ? "is too large to open"
        : cause instanceof NewerFormat
          ? "was made by a newer playground"
          : "is damaged, or was cut short when it was copied";
    throw new Error(`This link ${problem}. Your own work is as you left it.`, { cause });
  }
}
