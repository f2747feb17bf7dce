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

test("a step within a macro shows the word that was typed", async ({ app }) => {
  await app.write("kasm", "macro hop { right 2 }\nhop not write");
  for (const word of ["hop", "hop", "not", "not", "write"]) {
    await app.press("Step");
    await expect(app.at(".current")).toHaveText(word);
  }
});

test("a breakpoint shows the adder's carry on each pass", async ({ app }) => {
  await app.at("#open").selectOption("adder.kasm");
  await app.breakOn(7);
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
  await expect(app.keys).toBeFocused();
  await page.keyboard.type("a\n");
  await expect(app.status).toHaveText("Finished");
  expect(await app.saved()).toBe("b");
});

test("OwOlang is stepped a face at a time, and shows its own tape", async ({ app }) => {
  await app.write("owo", "^wU ^wO -wU");
  for (const face of ["^wU", "^wO", "-wU"]) {
    await app.press("Step");
    await expect(app.at(".current")).toHaveText(face);
  }
  await expect(app.at("#variables")).toContainText("{1, 1}");
});

test("Brainfuck stops at #, goes back, and shows any cell", async ({ app }) => {
  await app.write("bf", "++#+");
  await app.at("#hash-breaks").check();
  await app.press("Continue");
  await expect(app.cell(0).locator(".decimal")).toHaveText("2");
  await app.press("Back");
  await expect(app.cell(0).locator(".decimal")).toHaveText("1");
  await app.at("#cell").fill("5000");
  await expect(app.cell(5000)).toBeInViewport();
  await app.press("Run");
  await expect(app.at("#tape tr")).toHaveCount(0);
});

test("an endless step over can be paused, and input added meanwhile is read", async ({ app }) => {
  await app.write("bf", "+[]");
  for (const motion of ["Step", "Step", "Step over", "Pause"]) await app.press(motion);
  await expect(app.status).toHaveText("Paused");
  await app.write("bf", ",.");
  await app.press("Step");
  await app.at("#input").fill("x");
  await app.press("Continue");
  await expect(app.output).toHaveText("x");
});

test("Animate stops at a breakpoint in OwOlang", async ({ app }) => {
  await app.write("owo", "^wU\n^wU\n^wO\n^wU");
  await app.breakOn(3);
  await app.press("Animate");
  await expect(app.status).toHaveText("Paused at a breakpoint");
  await expect(app.at(".current")).toHaveText("^wO");
});

test("Back undoes a whole loop, and a changed Input is read anew", async ({ app }) => {
  await app.write("bf", ",[.,]");
  await app.at("#input").fill("abc");
  for (const motion of ["Step", "Step", "Step over"]) await app.press(motion);
  await expect(app.output).toHaveText("abc");
  await app.press("Back");
  await expect(app.at(".current")).toHaveText("[");
  await expect(app.output).toHaveText("");
  await app.at("#input").fill("xyz");
  await app.press("Continue");
  await expect(app.status).toContainText("already read what you changed");
  await app.at("#input").fill("ayz");
  await app.press("Continue");
  await expect(app.status).toHaveText("Finished");
  expect(await app.saved()).toBe("ayz");
});
