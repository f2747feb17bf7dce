import { expect, NAND, test } from "./page";

test("the ten faces need none of the visitor's fonts", async ({ app, page, context }) => {
  await app.write("kao", (await app.at("#palette span").allTextContents()).join("\n"));
  await page.evaluate(() => document.fonts.ready);
  const session = await context.newCDPSession(page);
  await Promise.all([session.send("DOM.enable"), session.send("CSS.enable")]);
  const { root } = await session.send("DOM.getDocument");
  const { nodeIds } = await session.send("DOM.querySelectorAll", { nodeId: root.nodeId, selector: "#editor .cm-line > span, #palette span" });
  expect(nodeIds).toHaveLength(20);
  for (const nodeId of nodeIds) {
    const { fonts } = await session.send("CSS.getPlatformFontsForNode", { nodeId });
    // Where there is a font of coloured emoji, a browser prefers that for the writing hand.
    expect(fonts.filter(({ familyName }) => !/emoji/i.test(familyName)).map(({ isCustomFont }) => isCustomFont)).toEqual([true]);
  }
});

const SHR = "(👉ﾟヮﾟ)👉";

test("words become faces on a long line, after a respelled face, and with a count", async ({ app, page }) => {
  for (const before of [`${SHR} `.repeat(41), `${SHR} `.repeat(333), `${SHR.normalize("NFKC")} `, "o(( >ω<))o"]) {
    await app.write("kao", before);
    await page.keyboard.type("nand\nshr 7\nnand 2 shr\n");
    expect(await app.saved("Save")).toBe(`${before}${NAND} ${`${SHR} `.repeat(7)}${NAND} ${NAND} ${SHR} `);
  }
});

test("a face is one character", async ({ app, page }) => {
  await app.write("kao", `${SHR}${NAND}${SHR}`);
  await page.keyboard.press("ArrowLeft");
  await page.keyboard.press("Backspace");
  await expect(app.source).toHaveText(SHR + SHR);
  await app.source.locator(".change").last().click();
  await app.press("nand");
  await expect(app.source.locator(".change")).toHaveCount(3);
  await expect(app.at("#problems")).toBeEmpty();
});
