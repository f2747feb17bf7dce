import { expect, test } from "./page";

test("a step shows the command, the register and the tape", async ({ app }) => {
  await app.write("kasm", "nand shr\ncopy left");
  const states = [["nand", "000000000"], ["shr", "11111111255"], ["copy", "01111111127"], ["left", "01111111127"]];
  for (const [word, cell] of states) {
    await app.press("Step");
    await expect(app.at(".current")).toHaveText(word);
    await expect(app.cell(0)).toHaveText(`▸ 0${cell}`);
  }
  await expect(app.at("#register")).toHaveText("register01111111127");
  await app.press("Step");
  await expect(app.status).toHaveText("Finished");
  await expect(app.at("tr[aria-current] th")).toHaveText("▸ -1");
});

test("a breakpoint shows the adder's carry on each pass", async ({ app }) => {
  await app.at("#open").selectOption("adder.kasm");
  await app.at("#editor .cm-lineNumbers .cm-gutterElement").getByText("7", { exact: true }).click();
  for (const carry of ["00000010", "00000100", "00001000", "00010000", "00100000", "01000000"]) {
    await app.press("Continue");
    await expect(app.cell(1).locator(".bits")).toHaveText(carry);
    await expect(app.status).toHaveText("Paused at a breakpoint");
  }
  await app.press("Continue");
  await expect(app.output).toHaveText("A");
});

test("a breakpoint can stand within a line, and moves with its command", async ({ app, page }) => {
  await app.write("bf", "+++>+");
  await page.keyboard.press("ArrowLeft");
  await page.keyboard.press("ArrowLeft");
  await page.keyboard.press("F9");
  await page.keyboard.press("Home");
  await page.keyboard.type("😀+");
  await app.press("Continue");
  await expect(app.at(".current")).toHaveText(">");
  await expect(app.cell(0).locator(".decimal")).toHaveText("4");
});

test("a loop is stepped over", async ({ app }) => {
  await app.write("bf", "-[>++<-]>.");
  await app.press("Step");
  await app.press("Step");
  await expect(app.at(".current")).toHaveText("[");
  await app.press("Step over");
  await expect(app.at(".current")).toHaveText(">");
  await expect(app.cell(1).locator(".decimal")).toHaveText("254");
});

test("an endless program can be animated, continued and paused", async ({ app }) => {
  await app.write("bf", "+[]");
  for (const [motion, progress] of [["Animate", /^[3-9] steps|^\d\d+ steps/], ["Continue", /^\d+,\d+,\d+ steps/]]) {
    await app.press(motion);
    await expect(app.at("#progress")).toHaveText(progress);
    await app.press("Pause");
    await expect(app.status).toHaveText("Paused");
  }
  await app.source.press("x");
  await expect(app.status).toHaveText("Stopped, since the program changed");
  await expect(app.at(".current")).toHaveCount(0);
});

test("a stepped program waits for input", async ({ app, page }) => {
  await app.write("bf", ",+.");
  await app.press("Continue");
  await expect(app.at("#line")).toBeFocused();
  await page.keyboard.type("a\n");
  await expect(app.status).toHaveText("Finished");
  expect(await app.output.textContent()).toBe("a\nb");
});

test("OwOlang is stepped a face at a time, and C as its KaoLang", async ({ app }) => {
  await app.write("owo", "^wU ^wO -wU");
  await app.press("Step");
  for (const face of ["^wU", "^wO", "-wU"]) {
    await app.press("Step over");
    await expect(app.at(".current")).toHaveText(face);
  }
  await app.write("c", "#include <stdio.h>\nint main(void) { putchar(75); }");
  await app.press("Continue");
  await expect(app.output).toHaveText("K");
});
