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
  await app.source.press(".");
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
  page.once("dialog", (dialog) => dialog.accept());
  await app.press("Delete");
  await expect(app.source).toHaveText("-+");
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

test("a file opens as a new draft, whether picked or dropped, and is saved as it was written", async ({ app, page }) => {
  await app.at("#file").setInputFiles({ name: "wide.kasm", mimeType: "text/plain", buffer: Buffer.from("\ufeffread\r\nwrite # é", "utf16le") });
  await expect(app.at("#language")).toHaveValue("kasm");
  expect(await app.saved("Save")).toBe("read\r\nwrite # é");
  const dataTransfer = await page.evaluateHandle(() => {
    const transfer = new DataTransfer();
    transfer.items.add(new File(["+++[>++<-]>."], "dropped.b"));
    return transfer;
  });
  await app.source.dispatchEvent("drop", { dataTransfer });
  await expect(app.source).toHaveText("+++[>++<-]>.");
  await expect(app.at("optgroup[label='Your work'] option")).toHaveText([/^dropped.bf/, /^wide.kasm/]);
});
