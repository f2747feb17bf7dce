import { expect, linkToC, test } from "./page";

const TWICE = `#include <stdio.h>
int twice(int n) {
  int sum = n + n;
  return sum;
}
int main(void) {
  int a[2] = {3, 4};
  a[1] = twice(a[0]);
  putchar('0' + twice(a[1]) / 2);
  return 3;
}`;

async function follow(app, moves) {
  for (const [motion, line, calls] of moves) {
    await app.press(motion);
    await expect(app.line).toContainText(line);
    if (calls) await expect(app.at("#calls")).toHaveText(calls);
  }
}

test("C is stepped by lines: into, out, over and back", async ({ app }) => {
  await app.write("c", TWICE);
  await follow(app, [["Step", "int a[2]"], ["Step", "a[1] ="], ["Step", "int sum"], ["Step out", "a[1] ="], ["Step", "putchar"]]);
  await expect(app.at("#translation .linked").first()).toBeVisible();
  await follow(app, [["Step over", "return 3"]]);
  await expect(app.output).toHaveText("6");
  await follow(app, [["Back", "putchar", "main:9"]]);
  await expect(app.output).toHaveText("");
  await app.press("Continue");
  await expect(app.status).toHaveText("Finished with status 3");
  await expect(app.output).toHaveText("6");
  await follow(app, [["Back", "return 3"]]);
});

test("a breakpoint in C shows calls and variables, and a variable its cells", async ({ app, page }) => {
  await app.write("c", TWICE);
  await app.breakOn(4);
  await page.reload();
  await app.press("Continue");
  await expect(app.at("#variables button")).toHaveText([/^n3int0x\w+$/, /^sum6int0x\w+$/]);
  await app.variable("local/sum").click();
  await expect(app.at("#tape .decimal")).toHaveText(["6", "0", "0", "0"]);
  await app.press("main:8");
  await expect(app.at("#variables")).toContainText("a{3, 4}int[2]");
});

test("Continue passes a long sieve, and Back and single commands work from there", async ({ app }) => {
  await app.visit(linkToC(`char is_composite[300000];
    int main(void) {
      int count = 0;
      for (int n = 2; n < 300000; n++) {
        count += !is_composite[n];
        if (!is_composite[n]) for (int m = 2 * n; m < 300000; m += n) is_composite[m] = 1;
      }
      return count; // here
    }`));
  await app.press("Continue");
  await expect(app.variable("local/count")).toContainText("25997");
  await expect(app.variable("global/is_composite")).toContainText("{0, 0, 0, 0, 1, 0, 1, 0, 1, 1, 1, 0, …}");
  let path = "global/is_composite";
  for (const step of ["", "/[290000 … 299999]", "/[299900 … 299999]"]) await app.variable((path += step)).click();
  await expect(app.variable(`${path}/[299993]`).locator(".value")).toHaveText("0");
  await expect(app.variable(`${path}/[299999]`).locator(".value")).toHaveText("1");
  await follow(app, [["Back", "for (int n"], ["Back", "if (!is"], ["Back", "count +="]]);
  await expect(app.variable("local/n")).toContainText("299999");
  await app.at("#by-commands").check();
  const time = async () => (await app.at("#progress").textContent()).replaceAll(",", "").match(/\d+/g).map(Number);
  const [passes, steps] = await time();
  for (const [motion, more] of [["Step", 1], ["Back", 0], ["Back", -1]]) {
    await app.press(motion);
    await expect.poll(time).toEqual([passes, steps + more]);
  }
});

test("a step out or over in a recursion returns to the caller, with the value", async ({ app }) => {
  await app.visit(linkToC(`int fib(int n) {
      if (n < 2)
        return n; // here
      return fib(n - 1) + fib(n - 2);
    }
    int main(void) { return fib(4); }`));
  await follow(app, [["Continue", "return n", "fib:3fib:4fib:4fib:4main:6"]]);
  await app.breakOn(3);
  for (const [motion, calls, value] of [["Step over", "fib:4fib:4fib:4main:6", 1], ["Step over", "fib:4fib:4main:6", 1], ["Step out", "fib:4main:6", 2], ["Step out", "main:6", 3]]) {
    await follow(app, [[motion, "fib(", calls]]);
    await expect(app.variable("returned/fib")).toHaveText(`fib returned${value}int`);
  }
});

const LIST = `#include <stdlib.h>
struct node { enum { RED, GREEN } colour; struct node *next; };
int n = 7;
int look(int *row, int n, struct node *list, int (*self)()) {
  if (n) return look(row, n - 1, list, self);
  return *row; // here
}
int main(void) {
  struct node *list = NULL;
  for (int i = 0; i < 3; i++) {
    struct node *first = malloc(sizeof *first);
    *first = (struct node){i % 2, list};
    list = first;
  }
  int *row = calloc(4, sizeof *row);
  row[3] = n;
  return look(row, 40, list, look);
}`;

test("pointers open, names are given, and the heap is drawn", async ({ app }) => {
  await app.visit(linkToC(LIST));
  await app.press("Continue");
  await expect(app.variable("local/self")).toContainText("<look>");
  await expect(app.variable("local/n").locator(".value")).toHaveText("0");
  await expect(app.variable("global/n")).toContainText("7int, hidden by a local");
  for (const path of ["local/row", "local/list", "local/list/next"]) await app.variable(path).click();
  await expect(app.variable("local/row/[3]").locator(".value")).toHaveText("7");
  await expect(app.variable("local/row/[4]")).toHaveCount(0);
  await expect(app.variable("local/list/next/colour")).toContainText("1 GREEN");
  await app.press("… 12 more calls");
  await expect(app.at("#calls button")).toHaveCount(42);
  await app.press("Heap");
  await expect(app.at("#heap .object")).toHaveText([/RED.*●$/, /GREEN.*●$/, /RED.*NULL$/, /^4 × int.*{0, 0, 0, 7}$/]);
  await expect(app.at("#heap path")).toHaveCount(2 * 8 + 2);
});

for (const motion of ["Run", "Continue"]) {
  test(`under ${motion}, a fault stops on its line, with the calls and values`, async ({ app, page }) => {
    await app.visit(linkToC(`#include <stdio.h>
      int last(int *row, int n) {
        n *= 2;
        return row[n];
      }
      int main(void) {
        int n;
        printf("n? "), scanf("%d", &n);
        return last((int *)(long)n, n);
      }`));
    await app.press(motion);
    await expect(app.status).toHaveText("Waiting for input");
    await page.keyboard.type("4\n");
    await expect(app.status).toHaveText("Error: line 4: a null or invalid pointer was used");
    await expect(app.line).toContainText("return row[n]");
    await expect(app.at("#calls")).toHaveText("last:4main:9");
    await expect(app.variable("local/n").locator(".value")).toHaveText("8");
    await expect(app.output).toHaveText("n? 4");
    await follow(app, [["Back", "return row[n]"], ["Back", "n *= 2"]]);
  });
}

test("an endless recursion shows its calls", async ({ app }) => {
  await app.write("c", "int down(int n) {\n  return down(n + 1) * n;\n}\nint main(void) { return down(0); }");
  await app.press("Run");
  await expect(app.at("#calls")).toHaveText(/^down:1down:2.*more callsmain:4$/);
  await expect(app.status).toContainText("stack overflow");
});

test("Pause stops at a statement", async ({ app }) => {
  await app.write("c", "#include <string.h>\nchar room[9000];\nint main(void) {\n  for (int n = 0;; n++) memset(room, n, sizeof room);\n}");
  await app.press("Continue");
  await expect(app.at("#progress")).toContainText("operations");
  await app.press("Pause");
  await expect(app.status).toHaveText("Paused");
  await expect(app.line).toContainText("memset");
  await expect(app.at("#watch")).not.toHaveAttribute("inert");
});

test("a breakpoint moves to where it will stop, and Animate stops there", async ({ app }) => {
  await app.write("c", "int one(void)\n{\n  int n;\n  n = 1;\n  return n;\n}\nint main(void) {\n  return one();\n}");
  for (const [line, marked] of [[1, ["n = 1;"]], [6, ["n = 1;", "return n;"]]]) {
    await app.breakOn(line);
    await expect(app.at("#editor .cm-line:has(.breakpoint)")).toHaveText(marked);
  }
  for (const line of ["n = 1", "return n"]) {
    await follow(app, [["Animate", line]]);
    await expect(app.status).toHaveText("Paused at a breakpoint");
  }
});

const ASKS = `#include <stdio.h>
#include <unistd.h>
int main(void) {
  unsigned n, luck;
  getentropy(&luck, sizeof luck);
  scanf("%u", &n);
  printf("got %u\\n", n);
  return 0; // here
}`;

test("Back keeps what was typed, and the host gives the same answers again", async ({ app, page }) => {
  await app.visit(linkToC(ASKS));
  await app.press("Continue");
  await expect(app.status).toHaveText("Waiting for input");
  await expect(app.line).toContainText("scanf");
  await app.press("Pause");
  await expect(app.status).toHaveText("Paused");
  await app.press("Continue");
  await expect(app.keys).toBeFocused();
  await page.keyboard.type("5\n");
  await expect(app.output).toHaveText("5got 5");
  await expect(app.line).toContainText("return");
  const luck = await app.variable("local/luck").textContent();
  await follow(app, [["Back", "printf"], ["Back", "scanf"], ["Back", "getentropy"]]);
  await expect(app.output).toHaveText("5");
  await follow(app, [["Continue", "return"]]);
  await expect(app.output).toHaveText("5got 5");
  await expect(app.variable("local/luck")).toHaveText(luck);
});

test("after Back, the program reads a changed Input in place of the old", async ({ app }) => {
  await app.visit(linkToC(ASKS, { input: "5" }));
  await follow(app, [["Continue", "return"]]);
  const luck = await app.variable("local/luck").textContent();
  await follow(app, [["Back", "printf"], ["Back", "scanf"]]);
  await app.at("#input").fill("1234");
  await follow(app, [["Continue", "return"]]);
  await expect(app.output).toHaveText("got 1234");
  await expect(app.variable("local/luck")).toHaveText(luck);
});
