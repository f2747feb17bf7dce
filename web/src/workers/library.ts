/** The library's two builds. Few visitors open a module, so its reader is loaded only for one. */

import firstUrl from "../generated/kaotrans_bg.wasm?url";
import wholeUrl from "../generated/whole/kaotrans_bg.wasm?url";
import type { Language } from "../store/work";

const loaded = new Map<string, Promise<WebAssembly.Module>>();

/** Not streamed, since a plain file server may not know WebAssembly's media type. */
async function load(url: string): Promise<WebAssembly.Module> {
  try {
    const response = await fetch(url);
    if (!response.ok) throw new Error(response.statusText);
    return await WebAssembly.compile(await response.arrayBuffer());
  } catch (error) {
    loaded.delete(url);
    throw error;
  }
}

export function libraryFor(language: Language): Promise<WebAssembly.Module> {
  const url = language === "wasm" ? wholeUrl : firstUrl;
  const library = loaded.get(url) ?? load(url);
  loaded.set(url, library);
  return library;
}
