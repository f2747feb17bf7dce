import { gzipSync } from "node:zlib";

import { AxeBuilder } from "@axe-core/playwright";

import { expect, NAND, test } from "./page";

test("the keyboard reaches every control, and leaves the editor", async ({ app, page }) => {
  await app.at("#open").selectOption("hello.kao");
  await expect(app.at("#download")).toBeEnabled();
  const reached = new Set();
  for (let presses = 0; presses < 60; presses++) {
    await page.keyboard.press("Tab");
    reached.add(await page.evaluate(() => document.activeElement.id || document.activeElement.ariaLabel || document.activeElement.lastChild?.textContent));
  }
  const controls = "open share run stop step over continue animate speed breakpoint language nand Source target copy download Translation fill input columns rows tape-scroller";
  expect([...reached]).toEqual(expect.arrayContaining(controls.split(" ")));
  await page.keyboard.press("Control+Enter");
  await expect(app.output).toContainText("Hello");
  await app.write("kao", "");
  await page.getByRole("button", { name: "nand" }).press("Enter");
  await expect(app.source).toHaveText(NAND);
});

test("nothing is wider than a phone", async ({ app, page }) => {
  await page.setViewportSize({ width: 340, height: 700 });
  for (const file of ["sierpinski.kao", "rule30.bf", "rays.c"]) {
    await app.at("#open").selectOption(file);
    await app.press("Run");
    await expect(app.status).toHaveText("Finished");
    expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBe(340);
    for (const id of ["#share", "#download", "#input", "#breakpoint"]) {
      const { x, width } = await app.at(id).boundingBox();
      expect(x + width, id).toBeLessThanOrEqual(340);
    }
  }
});

test("every colour of text stands out, in light and in dark", async ({ app, page }) => {
  const luminance = (hex) =>
    [0.2126, 0.7152, 0.0722]
      .map((weight, index) => weight * ((parseInt(hex.substr(1 + 2 * index, 2), 16) / 255 + 0.055) / 1.055) ** 2.4)
      .reduce((sum, part) => sum + part);
  const of = async (name) => luminance(await app.at("html").evaluate((root, name) => getComputedStyle(root).getPropertyValue(`--${name}`), name));
  for (const colorScheme of ["light", "dark"]) {
    await page.emulateMedia({ colorScheme });
    const panel = await of("panel");
    expect(panel > 0.5).toBe(colorScheme === "light");
    for (const name of ["text", "quiet", "bad", "move", "control", "io", "change"]) {
      const text = await of(name);
      expect((Math.max(text, panel) + 0.05) / (Math.min(text, panel) + 0.05), name).toBeGreaterThan(4.5);
    }
  }
});

test("the first view is under 1.2 MB compressed", async ({ app, page }) => {
  const bodies = [];
  page.on("response", (response) => response.url().startsWith("http") && bodies.push(response.body()));
  await app.visit();
  await app.press("Run");
  await expect(app.status).toHaveText("Finished");
  const sizes = (await Promise.all(bodies)).map((body) => gzipSync(body).length);
  expect(Math.max(...sizes)).toBeGreaterThan(5e5);
  expect(sizes.reduce((sum, size) => sum + size)).toBeLessThan(1.2e6);
});

test("axe finds nothing, at rest or while stepping, in light or in dark", async ({ app, page }) => {
  for (const [colorScheme, file] of [["light", "adder.kao"], ["dark", "adder.kao"], ["light", "dance.c"], ["dark", "dance.c"]]) {
    await page.emulateMedia({ colorScheme });
    await app.at("#open").selectOption(file);
    await expect(app.at("#download")).toBeEnabled();
    await app.press("Step");
    await expect(app.status).toHaveText("Paused");
    const { violations } = await new AxeBuilder({ page }).analyze();
    expect(violations.flatMap(({ id, nodes }) => nodes.map(({ html, failureSummary }) => `${id}: ${html} ${failureSummary}`))).toEqual([]);
  }
});

test("panes can be resized, and the output can fill the window", async ({ app, page }) => {
  const width = async () => (await app.at("#console-panel").boundingBox()).width;
  const first = await width();
  await app.at("#columns").hover({ position: { x: 5, y: 50 } });
  await page.mouse.down();
  await page.mouse.move(400, 300);
  await page.mouse.up();
  expect(await width()).toBeLessThan(first - 200);
  await app.press("Fill window");
  expect(await width()).toBeGreaterThan(1200);
});

test("on a phone the tape stays in sight", async ({ app, page }) => {
  await page.setViewportSize({ width: 360, height: 700 });
  await app.at("#open").selectOption("adder.kao");
  await app.press("Step");
  await expect(app.at("tr[aria-current]")).toBeInViewport();
  await expect(app.at(".current")).toBeInViewport();
});

test("on a phone the machine never covers the current line", async ({ app, page }) => {
  await page.setViewportSize({ width: 360, height: 640 });
  await app.write("bf", "+\n".repeat(24));
  for (let steps = 0; steps < 20; steps++) {
    await app.press("Step");
    await expect(app.at("#progress")).toContainText(`${steps} step`);
    await expect.poll(async () => (await app.at("#machine-panel").boundingBox()).y - (await app.at(".current").boundingBox()).y).toBeGreaterThan(15);
  }
});

test("a low window leaves room for the editor beside its problems", async ({ app, page }) => {
  await page.setViewportSize({ width: 1366, height: 650 });
  await app.write("kao", "nand\nshl\nshr\ncopy\nleft\nright");
  await expect(app.at("#problems li")).not.toHaveCount(0);
  expect((await app.at("#editor").boundingBox()).height).toBeGreaterThan(140);
});
