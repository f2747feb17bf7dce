import { expect, linkToC, test, withoutSuspending } from "./page";

const pixel = (app) => app.at("#picture").evaluate((canvas) => [...canvas.getContext("2d").getImageData(0, 0, 1, 1).data].slice(0, 3));

test("a program has any byte, errors, a status and a clock", async ({ app }) => {
  await app.visit(linkToC(String.raw`#include <stdio.h>
    #include <time.h>
    #include <unistd.h>
    int main(void) {
      struct timespec from, to;
      clock_gettime(CLOCK_MONOTONIC, &from), usleep(300000), clock_gettime(CLOCK_MONOTONIC, &to);
      for (int byte; (byte = getchar()) != EOF;) printf("%d ", byte);
      fprintf(stderr, "%d %d", (to.tv_sec - from.tv_sec) * 1e9 + to.tv_nsec - from.tv_nsec >= 3e8, time(0) > 1700000000);
      return 200;
    }`, { input: String.raw`\x00\xff`, hasEscapes: true }));
  await app.press("Run");
  await expect(app.status).toHaveText("Finished with status 200");
  await expect(app.output).toHaveText("0 255 1 1");
  expect(await app.saved()).toBe("0 255 ");
});

test("raw keys come singly and unseen, and Ctrl+C is a signal", async ({ app, page }) => {
  await app.visit(linkToC(String.raw`#include <signal.h>
    #include <stdio.h>
    #include <stdlib.h>
    #include <termios.h>
    void caught(int number) { exit(40 + number); }
    int main(void) {
      struct termios mode;
      signal(SIGINT, caught);
      tcgetattr(0, &mode), mode.c_lflag &= ~(ICANON | ECHO), tcsetattr(0, TCSANOW, &mode);
      for (;;) printf("%d ", getchar());
    }`));
  await app.press("Run");
  await expect(app.status).toHaveText("Waiting for input");
  for (const key of ["a", "ArrowUp", "Tab"]) await page.keyboard.press(key);
  await expect(app.output).toHaveText("97 27 91 65 9");
  await page.keyboard.press("Control+c");
  await expect(app.status).toHaveText("Finished with status 42");
});

for (const motion of ["Run", "Continue"]) {
  test(`under ${motion}, a picture follows a key down and up, though the program never waits`, async ({ app, page, context }) => {
    await withoutSuspending(context);
    await app.visit(linkToC(`#include <kaotrans.h>
      int main(void) {
        unsigned char dot[3] = {1, 2, 3};
        for (int key, is_down; kao_show(dot, 1, 1, 0, 0), (key = kao_key(&is_down, 0)) != 'q';)
          if (key) dot[key == KAO_SHIFT] = is_down ? 200 : 100;
      }`));
    await app.press(motion);
    await expect(app.at("#picture")).toBeFocused();
    for (const [action, key, colour] of [["down", "a", [200, 2, 3]], ["down", "Shift", [200, 200, 3]], ["up", "a", [100, 200, 3]], ["up", "Shift", [100, 100, 3]]]) {
      await page.keyboard[action](key);
      await expect.poll(() => pixel(app)).toEqual(colour);
    }
    await page.keyboard.press("q");
    await expect(app.status).toHaveText("Finished");
    await expect(app.source).toBeVisible();
  });
}

test("the game is a sample, whose translation asks for a host", async ({ app, page }) => {
  await app.at("#open").selectOption("bricks.c");
  await expect(app.at("#translation-note")).toContainText("Tick “hosted”");
  await app.press("Run");
  await expect.poll(() => pixel(app)).toEqual([16, 16, 40]);
  await expect(app.at("#picture")).toBeFocused();
  await page.keyboard.press("q");
  await expect(app.status).toHaveText(/^Finished/);
});

test("added files are the program's folder, and what it writes outlasts Stop", async ({ app }) => {
  await app.visit(linkToC(String.raw`#include <dirent.h>
    #include <stdio.h>
    #include <sys/stat.h>
    int main(void) {
      FILE *in = fopen("in.txt", "r"), *out = (mkdir("made", 0777), fopen("made/../draft", "w"));
      fseek(in, -3, SEEK_END);
      for (int byte; (byte = getc(in)) != EOF;) putc(byte - 32, out);
      fclose(out), fputs("!", out = fopen("draft", "a")), fclose(out);
      rename("draft", "made/out.txt");
      printf("%d %d %d", remove("made"), remove("in.txt"), !fopen("../../etc/passwd", "r"));
      DIR *made = opendir("made");
      for (struct dirent *entry; (entry = readdir(made));) printf(" %s", entry->d_name);
      for (;;) {}
    }`));
  await app.drop({ "in.txt": "some words" });
  await expect(app.notice).toContainText("in.txt");
  await app.press("Run");
  await expect(app.output).toHaveText("-1 0 1 . .. out.txt");
  await app.press("Stop");
  await app.press("Files (1)");
  expect(await app.saved("Download made/out.txt")).toBe("RDS!");
});

/** Writes `hi` and a line feed, and exits with status 7. */
function module() {
  const sized = (bytes) => [bytes.length, ...bytes];
  const name = (text) => sized([...Buffer.from(text)]);
  const section = (id, ...entries) => [id, ...sized([entries.length, ...entries.flat()])];
  const imported = (call, type) => [...name("wasi_snapshot_preview1"), ...name(call), 0, type];
  const [I32, CONST, CALL, DROP, END] = [0x7f, 0x41, 0x10, 0x1a, 0x0b];
  return Buffer.from([
    ...Buffer.from("\0asm\x01\0\0\0"),
    ...section(1, [0x60, 4, I32, I32, I32, I32, 1, I32], [0x60, 1, I32, 0], [0x60, 0, 0]),
    ...section(2, imported("fd_write", 0), imported("proc_exit", 1)),
    ...section(3, [2]),
    ...section(5, [0, 1]),
    ...section(7, [...name("_start"), 0, 2], [...name("memory"), 2, 0]),
    ...section(10, sized([0, CONST, 1, CONST, 0, CONST, 1, CONST, 16, CALL, 0, DROP, CONST, 7, CALL, 1, END])),
    ...section(11, [0, CONST, 0, END, ...sized([8, 0, 0, 0, 3, 0, 0, 0, ...Buffer.from("hi\n")])]),
  ]);
}

test("a module opens as a source, runs and translates, and a damaged one is told of", async ({ app }) => {
  await app.drop({ "hi.wasm": module() });
  await expect(app.source).toContainText("module of WebAssembly");
  await app.press("Run");
  await expect(app.status).toHaveText("Finished with status 7");
  await expect(app.output).toHaveText("hi");
  await app.press("Edit");
  await expect(app.at("#language")).toHaveValue("bf");
  await app.press("Run");
  await expect(app.status).toHaveText("Finished");
  await expect(app.output).toHaveText("hi");
  await app.drop({ "cut.wasm": module().subarray(0, 50) });
  await expect(app.at("#problems")).toContainText("end");
});

test("a large hosted file that is dropped with its data runs at once", async ({ app }) => {
  await app.write("c", '#include <stdio.h>\nint main(void) { return getc(fopen("level.dat", "rb")); }');
  await app.at("#target").selectOption("bf");
  await app.at("#hosted").check();
  const game = (await app.saved("Download")) + "\n".repeat(5e6);
  await app.drop({ "level.dat": "\x09\x00", "game.bf": game });
  await expect(app.status).toHaveText("Finished with status 9");
  await expect(app.source).toContainText("too large to edit");
  await expect(app.at("#open option:checked")).toHaveText("game.bf");
});

test("the compiler's stages are among the views", async ({ app }) => {
  await app.write("c", "#include <stdio.h>\nint main(void) { return getchar() * 3; }");
  for (const [view, text] of [["lowered", "main"], ["optimized", "multiply"], ["cases", "multiply"], ["words", "multiply"], ["cost", "commands"]]) {
    await app.at("#target").selectOption(view);
    await expect(app.at("#download")).toBeEnabled();
    expect(await app.saved("Download")).toContain(text);
  }
  await app.write("bf", ",.");
  await app.at("#target").selectOption("cases");
  await expect(app.at("#translation-note")).toContainText("only C and WebAssembly have cases");
});
