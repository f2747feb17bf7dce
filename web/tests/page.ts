import { readFileSync } from "node:fs";
import { deflateSync } from "node:zlib";

import { test as base, expect } from "@playwright/test";

export { expect };

export const NAND = "👈(⌒▽⌒)👉";

export const sample = (file) => readFileSync(new URL(`../../samples/${file}`, import.meta.url), "utf8");

export function link(work) {
  const fields = { version: 1, name: "shared", language: "bf", text: "", input: "", cellBits: 8, eof: "zero", ...work };
  return `./#v1.${deflateSync(JSON.stringify(fields)).toString("base64url")}`;
}

/** Opens C with a breakpoint on each line that has `// here`. */
export function linkToC(text, more = {}) {
  const breakpoints = Array.from(text.matchAll(/^.*\/\/ here/gm), ({ index }) => index);
  return link({ language: "c", text, breakpoints, ...more });
}

export function playground(page) {
  const at = (selector) => page.locator(selector);
  const source = page.getByRole("textbox", { name: "Source" });
  return {
    at,
    source,
    status: at("#status"),
    output: at("#output .xterm-rows"),
    keys: at("#output textarea"),
    async saved(name = "Save output") {
      const [file] = await Promise.all([page.waitForEvent("download"), this.press(name)]);
      return readFileSync(await file.path(), "utf8");
    },
    notice: at("#notice-text"),
    translation: at("#translation .cm-content"),
    press: (name) => page.getByRole("button", { name, exact: true }).click(),
    async visit(address = "./") {
      await page.goto("about:blank");
      await page.goto(address);
      await expect(at("#status")).toHaveText("Ready");
    },
    async write(language, text) {
      await at("#open").selectOption("new");
      await at("#language").selectOption(language);
      await source.focus();
      await page.keyboard.insertText(text);
    },
    breakOn: (line) => at("#editor .cm-lineNumbers .cm-gutterElement").getByText(String(line), { exact: true }).last().click(),
    line: at("#editor .cm-line:has(.current)"),
    variable: (path) => at(`#variables [data-path="${path}"]`),
    async drop(files) {
      const dataTransfer = await page.evaluateHandle((files) => {
        const transfer = new DataTransfer();
        for (const [name, encoded] of files) transfer.items.add(new File([Uint8Array.from(atob(encoded), (byte) => byte.charCodeAt(0))], name));
        return transfer;
      }, Object.entries(files).map(([name, contents]) => [name, Buffer.from(contents).toString("base64")]));
      await source.dispatchEvent("drop", { dataTransfer });
    },
    cell: (number) => at("#tape tr").filter({ has: page.locator("th", { hasText: new RegExp(`^(▸ )?${number}$`) }) }),
  };
}

/** From the next load on, the page's workers are those of a browser that cannot suspend WebAssembly. */
export function withoutSuspending(context) {
  return context.addInitScript(() => {
    const without = "delete WebAssembly.Suspending; delete WebAssembly.promising;";
    globalThis.Blob = class extends Blob {
      constructor(parts, options) {
        super(options?.type?.includes("javascript") ? [without, ...parts] : parts, options);
      }
    };
  });
}

/** Every test also checks that the page throws nothing, and asks no other site for anything. */
export const test = base.extend({
  app: async ({ page, context, baseURL }, use) => {
    const faults = [];
    page.on("pageerror", (error) => faults.push(error.message));
    page.on("console", (message) => message.type() === "error" && faults.push(message.text()));
    context.on("request", (request) => /^(blob|data):/.test(request.url()) || request.url().startsWith(new URL(baseURL).origin) || faults.push(request.url()));
    const app = playground(page);
    await app.visit();
    await use(app);
    expect(faults).toEqual([]);
  },
});
