import { randomBytes } from "node:crypto";

import { expect, link, playground, test } from "./page";

test("a reload loses no work", async ({ app, page }) => {
  await app.write("bf", ",. mine");
  await app.at("#input").fill("é");
  await app.at("#cell-bits").selectOption("32");
  await page.reload();
  await expect(app.source).toHaveText(",. mine");
  await expect(app.at("#input")).toHaveValue("é");
  await expect(app.at("#cell-bits")).toHaveValue("32");
});

test("a shared link opens the program elsewhere", async ({ app, page, browser }) => {
  await app.write("kasm", "read write # 😀");
  await app.at("#input").fill("z");
  await app.press("Share");
  await expect(app.notice).toContainText("copied");
  const friend = playground(await (await browser.newContext()).newPage());
  await friend.visit(await page.evaluate(() => navigator.clipboard.readText()));
  await expect(friend.source).toHaveText("read write # 😀");
  await friend.press("Run");
  await expect(friend.output).toHaveText("z");
});

test("neither a link nor a sample overwrites work", async ({ app, page }) => {
  await app.write("bf", "+ mine");
  await page.goto(link({ text: "- theirs" }));
  await expect(app.source).toHaveText("- theirs");
  await app.source.press("-");
  await page.reload();
  await expect(app.source).toHaveText("-- theirs");
  await app.at("#open").selectOption("cat.bf");
  await app.at("#open").selectOption(await app.at("option:has-text('untitled.bf')").getAttribute("value"));
  await expect(app.source).toHaveText("+ mine");
  page.once("dialog", (dialog) => dialog.accept());
  await app.press("Delete");
  await expect(app.source).toHaveText("-- theirs");
});

test("two tabs that edit one program keep both versions", async ({ app, page, context }) => {
  await app.write("bf", "+");
  const other = playground(await context.newPage());
  await other.visit();
  await other.source.press("-");
  await expect(app.notice).toContainText("Another tab has changed");
  await app.source.press(".");
  await expect(app.notice).toContainText("a draft of its own");
  await page.reload();
  await expect(app.source).toHaveText("+.");
  await expect(app.at("optgroup[label='Your work'] option")).toHaveCount(2);
});

test("a bad link gets a message, and the work stays", async ({ app }) => {
  await app.write("bf", "+ mine");
  const cases = [
    [link({ text: "+".repeat(100) }).slice(0, -3), "damaged"],
    ["./#%%nonsense", "damaged"],
    [link({ language: "cobol" }), "damaged"],
    [link({ text: 5 }), "damaged"],
    [link({ text: "+".repeat(50e6) }), "too large"],
    [`./#v1.${"A".repeat(300_000)}`, "too large"],
    ["./#v2.AAAA", "newer"],
  ];
  for (const [address, problem] of cases) {
    await app.visit(address);
    await expect(app.notice).toContainText(problem);
    await expect(app.source).toHaveText("+ mine");
  }
});

test("a program that is too large for a link gets a message", async ({ app, page }) => {
  await app.write("bf", "");
  await page.evaluate((text) => navigator.clipboard.writeText(text), randomBytes(200_000).toString("hex"));
  await page.keyboard.press("Control+v");
  await app.press("Share");
  await expect(app.notice).toHaveText("This program is too large for a link.");
});

test("full storage gets a message", async ({ app, page }) => {
  await page.evaluate(() => {
    Storage.prototype.setItem = () => {
      throw new DOMException("", "QuotaExceededError");
    };
  });
  await app.source.press("x");
  await expect(app.notice).toContainText("no room to save");
  await expect(app.at("#open option:checked")).toHaveText("dance.c, not saved");
});

// These are released formats: the strings must never change.
test("version 1 of links and drafts opens, and a newer draft is left alone", async ({ app, page }) => {
  const draft = '{"version":1,"name":"old","language":"bf","text":",. kept","input":"k","cellBits":16,"eof":"max"}';
  await page.evaluate((json) => {
    localStorage.clear();
    sessionStorage.clear();
    localStorage.setItem("kaotrans.draft.1700000000000.abc", json);
    localStorage.setItem("kaotrans.draft.1800000000000.abc", '{"version":2}');
  }, draft);
  for (const address of ["./", "./#v1.eJwVyDEKgDAQAMGvyNaHkMbiSn8S9ZRgTMREEcS_i1POw2VHCTmhTkh-M5QcJ4To03L65Y9hRqh2VxRpm9X2ihDSfv6zIowWYx9qQV0nWJ5RNn_zfsLyHZE"]) {
    await app.visit(address);
    await expect(app.notice).toBeEmpty();
    await expect(app.source).toHaveText(",. kept");
    await expect(app.at("#eof")).toHaveValue("max");
  }
  expect(await page.evaluate(() => localStorage.getItem("kaotrans.draft.1800000000000.abc"))).toBe('{"version":2}');
});

test("Delete spares a newer version from another tab", async ({ app, page, context }) => {
  await app.write("bf", "+");
  const other = playground(await context.newPage());
  await other.visit();
  await other.source.press("-");
  page.on("dialog", (dialog) => dialog.accept());
  await app.press("Delete");
  await expect(app.source).toHaveText("-+");
  await expect(app.notice).toContainText("so that was kept");
  await app.press("Delete");
  await expect(app.notice).toBeEmpty();
});

test("a program that another tab deletes outlasts a reload, and can be saved again", async ({ app, page, context }) => {
  await app.write("bf", "+ mine");
  const otherPage = await context.newPage();
  for (const tab of [page, otherPage]) tab.on("dialog", (dialog) => dialog.accept());
  await playground(otherPage).visit();
  await playground(otherPage).press("Delete");
  await expect(app.notice).toContainText("Another tab has deleted");
  await page.reload();
  await app.source.press("-");
  await expect(app.notice).toBeEmpty();
  await app.visit();
  await expect(app.source).toHaveText("-+ mine");
});

test("undo never brings in another draft", async ({ app, page }) => {
  await app.write("bf", "+ first");
  await app.source.press("Control+a");
  await page.keyboard.press("Delete");
  await app.at("#open").selectOption("new");
  await app.source.press("Control+z");
  await page.keyboard.type("x");
  await expect(app.source).toHaveText("x");
});

test("a sample's link has its breakpoints, and is withdrawn by an edit", async ({ app, page }) => {
  await app.at("#open").selectOption("adder.kasm");
  await app.breakOn(7);
  await app.press("Share");
  await expect(app.notice).toContainText("copied");
  const address = await app.at("#link").inputValue();
  await app.source.press("x");
  await expect(app.notice).toBeEmpty();
  await page.goto(address);
  await expect(app.at("#open option:checked")).toHaveText("From a link");
  await expect(app.at(".breakpoint")).toHaveCount(1);
});

test("the address of the help opens the help", async ({ app, page }) => {
  await app.visit("./#help");
  await app.press("Close");
  await page.goto("./#help");
  await expect(app.at("#help")).toBeVisible();
  await expect(app.notice).toBeEmpty();
});

test("a file is saved under its name, and with a word if its encoding changes", async ({ app, page }) => {
  await app.at("#file").setInputFiles({ name: "hello.c.txt", mimeType: "text/plain", buffer: Buffer.from("#include <stdio.h>\nint main(void) {} /* é */", "latin1") });
  await expect(app.source).toContainText("é");
  const [file] = await Promise.all([page.waitForEvent("download"), app.press("Save")]);
  expect(file.suggestedFilename()).toBe("hello.c");
  await expect(app.notice).toContainText("saved as UTF-8");
});

test.describe(() => {
  test.use({ userAgent: "Mozilla/5.0 (Linux; Android 14; Pixel 8) AppleWebKit/537.36 (KHTML, like Gecko) Chrome/140.0.0.0 Mobile Safari/537.36" });

  test("on Android, a new program takes what is typed", async ({ app, page }) => {
    await app.source.click();
    await app.at("#open").selectOption("new");
    await app.source.click();
    await page.keyboard.type("some text");
    await expect(app.source).toHaveText("some text");
  });
});

test("a draft keeps its name, and its undo history while another is open", async ({ app, page }) => {
  await app.write("bf", "+ first");
  await app.at("#name").fill("mine");
  await app.source.press("Control+a");
  await page.keyboard.insertText("- second");
  await app.at("#open").selectOption("cat.bf");
  await app.at("#open").selectOption(await app.at("option:has-text('mine.bf')").getAttribute("value"));
  await app.source.press("Control+z");
  await expect(app.source).toHaveText("+ first");
});

test("the browser's Back leaves a linked program", async ({ app, page }) => {
  await app.write("bf", "+ mine");
  await page.goto(link({ text: "- theirs" }));
  await expect(app.source).toHaveText("- theirs");
  await page.goBack();
  await expect(app.source).toHaveText("+ mine");
});

test("a file opens as a new draft, whether picked or dropped, and is saved as it was written", async ({ app }) => {
  await app.at("#file").setInputFiles({ name: "wide.kasm", mimeType: "text/plain", buffer: Buffer.from("\ufeffread\r\nwrite # é", "utf16le") });
  await expect(app.at("#language")).toHaveValue("kasm");
  expect(await app.saved("Save")).toBe("read\r\nwrite # é");
  await app.drop({ "dropped.b": "+++[>++<-]>." });
  await expect(app.source).toHaveText("+++[>++<-]>.");
  await expect(app.at("optgroup[label='Your work'] option")).toHaveText([/^dropped.bf/, /^wide.kasm/]);
});
