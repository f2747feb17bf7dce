import { readFileSync } from "node:fs";

import { expect, NAND, sample, test } from "./page";

test("each language is highlighted", async ({ app }) => {
  const cases = [
    ["kao", `a ${NAND}`, ".change", NAND],
    ["kasm", "shl 3 # read", ".change", "shl 3"],
    ["bf", "é 😀 , x", ".io", ","],
    ["owo", "^wU =wO", ".control", "=wO"],
    ["c", "int main(void) { return 0; }", ".tok-keyword", "return"],
  ];
  for (const [language, text, kind, command] of cases) {
    await app.write(language, text);
    await expect(app.source.locator(kind)).toHaveText(command);
  }
});

test("the language can change while a completion is pending", async ({ app, page }) => {
  await app.write("kao", "");
  await app.at("#language").evaluate((menu) => {
    const change = () => Object.assign(menu, { value: "bf" }).dispatchEvent(new Event("change"));
    addEventListener("keyup", change, { once: true });
  });
  await page.keyboard.type("+");
  await expect(app.translation).toContainText("// +");
});

test("diagnostics stand where the fault is", async ({ app }) => {
  const cases = [
    ["bf", "😀é +[-", "[", /never closed/],
    ["kasm", "nand\nnadn", "nadn", /Line 2.*nand/],
    ["kao", "+++[>++<-]>.", "[>++<-]", /looks like Brainfuck.*choose its language/],
    ["owo", "^wU oops", "oops", /malformed face/],
    ["c", "/* 😀 */ int main(void) { return nope; }", "nope", /nope/],
  ];
  for (const [language, text, marked, message] of cases) {
    await app.write(language, text);
    await expect(app.at("#problems")).toHaveText(message);
    await expect(app.at(".cm-lintRange-error")).toHaveText(marked);
    await app.press("Run");
    await expect(app.status).toHaveText(/^Error: line/);
  }
});

test("the palette inserts at the cursor", async ({ app, page }) => {
  await app.write("kao", "a\nb");
  await page.keyboard.press("ArrowUp");
  await app.press("nand");
  await expect(app.source.locator(".cm-line")).toHaveText([`a ${NAND} `, "b"]);
  await expect(app.source).toBeFocused();
});

test("a word offers its face, and a face names itself", async ({ app, page }) => {
  await app.write("kao", "");
  await page.keyboard.type("nand");
  await expect(page.getByRole("option", { name: /^nand/ })).toContainText(NAND);
  await page.keyboard.press("Enter");
  await expect(app.source).toHaveText(NAND);
  await app.source.locator(".change").hover();
  await expect(app.at(".explanation")).toContainText("nand: NAND the cell");
});

test("each target is shown with its size, and can be copied and downloaded", async ({ app, page }) => {
  await app.write("bf", ",[.,]");
  for (const [target, shown] of [["kao", "(⓿_⓿)"], ["kasm", "read"], ["c", "#include"], ["wasm", "00 61 73 6d"], ["bf", ",[.,]"]]) {
    await app.at("#target").selectOption(target);
    await expect(app.translation).toContainText(shown);
    const [file] = await Promise.all([page.waitForEvent("download"), app.press("Download")]);
    expect(file.suggestedFilename()).toBe(`untitled.${target}`);
    await expect(app.at("#size")).toHaveText(`${readFileSync(await file.path()).length.toLocaleString("en")} bytes`);
  }
  await app.press("Copy");
  await expect.poll(() => page.evaluate(() => navigator.clipboard.readText())).toBe(",[.,]\n");
});

test("a translation can be edited as a program of its own", async ({ app }) => {
  await app.at("#open").selectOption("hello.bf");
  await app.at("#compact").check();
  await app.at("#input").fill("kept");
  await app.press("Edit");
  await expect(app.at("#language")).toHaveValue("kao");
  await expect(app.at("#input")).toHaveValue("kept");
  await app.press("Run");
  await expect(app.output).toHaveText(sample("hello.out").trim());
});

test("a translation of many megabytes is shown where the user points", async ({ app, page }) => {
  await app.write("bf", `${"+>-<".repeat(20)}\n`.repeat(500));
  await expect(app.at("#size")).toHaveText(/^\d\d\.\d MB, at 0%$/);
  await app.source.locator(".cm-line").nth(-2).hover({ position: { x: 20, y: 5 } });
  await expect(app.at("#size")).toHaveText(/at (9\d|100)%$/);
  await expect(app.at("#translation .linked").first()).toBeVisible();
  expect((await app.translation.textContent()).length).toBeLessThan(100_000);
  const [file] = await Promise.all([page.waitForEvent("download"), app.press("Download")]);
  expect(readFileSync(await file.path()).length).toBeGreaterThan(10e6);
});

test("a word becomes a face however fast it is typed, but not in prose", async ({ app, page }) => {
  await app.write("kao", "");
  await page.keyboard.type("nand\nnand\n");
  await expect(app.source).toHaveText(`${NAND} ${NAND}`);
  await app.write("kao", "");
  await page.keyboard.type("this is the end\n", { delay: 60 });
  await expect(app.source).toHaveText("this is the end");
  await page.keyboard.insertText(`${NAND} shl ${NAND}`);
  await expect(app.at("#problems")).toContainText("`shl` is only a comment");
});

test("a line of C shows its cost and its commands, and a command its line", async ({ app, page }) => {
  await app.write("c", "#include <stdio.h>\nint main(void) {\n  return getchar() * 3;\n}");
  await expect(app.at(".costs span").first()).toHaveText(/\d/);
  await app.source.getByText("return").hover();
  await expect(app.at("#editor .linked").first()).toBeVisible();
  // The light goes out as the pointer leaves the line, so the place is taken first.
  const { x, y } = await app.at("#translation .linked").first().boundingBox();
  await page.mouse.move(x + 5, y + 5);
  await expect(app.at("#editor .cm-line:has(.linked)")).toContainText("return");
});

test("the optimized C shows the commands that each line merges", async ({ app }) => {
  await app.write("bf", ",[>,[-<++>]<.,]");
  await app.at("#target").selectOption("c");
  await expect(app.translation).toContainText("Generated by");
  await app.source.getByText(".", { exact: false }).first().hover();
  await expect(app.at("#translation .linked").filter({ hasText: "put(" })).toBeVisible();
});

test("matching brackets light up", async ({ app }) => {
  for (const [language, text] of [["bf", "+[[-]>]"], ["kasm", "loop shr end"], ["c", "int main(void) {}"]]) {
    await app.write(language, text);
    await expect(app.at("#editor .cm-matchingBracket")).toHaveCount(2);
  }
});

test("all of a command lights its own translation, and WebAssembly says that it lights none", async ({ app, page }) => {
  await app.write("bf", ",.");
  await app.at("#target").selectOption("kasm");
  await expect(app.translation).toContainText("write");
  const { x, y, width } = await app.source.locator(".io").first().boundingBox();
  for (const [part, word] of [[0.2, "read"], [1.8, "write"], [0.8, "read"]]) {
    await page.mouse.move(x + part * width, y + 5);
    await expect(app.at("#translation .linked")).toContainText(word);
  }
  await app.at("#target").selectOption("wasm");
  await expect(app.at("#translation-note")).toContainText("lights nothing");
});

test("a translation opens at the program's own first line, with its long runs folded", async ({ app }) => {
  await expect(app.at("#translation .linked").first()).toBeInViewport();
  await app.write("bf", `${">".repeat(200)}+++`);
  await app.at("#target").selectOption("bf");
  await expect(app.translation).toHaveText(">×200+++");
  expect((await app.saved("Download")).replace(/\s/g, "")).toBe(`${">".repeat(200)}+++`);
});
