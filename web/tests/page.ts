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
    cell: (number) => at("#tape tr").filter({ has: page.locator("th", { hasText: new RegExp(`^(▸ )?${number}$`) }) }),
  };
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
