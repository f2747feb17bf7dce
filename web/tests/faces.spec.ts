import { expect, test } from "./page";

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
