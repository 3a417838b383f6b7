// The page as its users meet it.

import assert from "node:assert/strict";
import { after, test } from "node:test";
import {
  close,
  compressedSize,
  copied,
  editor,
  linkWith,
  openTab,
  paste,
  settled,
  TABS,
  texts,
  visit,
} from "./browser";

const SUMS = "E -> E+E | a";

after(close);

test("all the files are under 1.5 MB compressed", () => {
  assert(compressedSize() < 1_500_000, `${compressedSize()}`);
});

test("a grammar pasted as LaTeX has steps, a tree and a table, and its link reopens it", async () => {
  const grammar = String.raw`\begin{align*} S &\to a S b \mid \varepsilon \end{align*}`;
  let link = "";
  await visit(undefined, async (page) => {
    await paste(page, "Grammar", grammar);
    await paste(page, "Inputs", "aab\naabb");
    assert.deepEqual(await texts(page, ".signs span"), ["✗", "✓"]);
    assert.equal((await texts(page, ".node")).join(" "), "S a S a S ε b b");

    await openTab(page, "Normal forms");
    assert((await texts(page, ".forms h4")).some((title) => title.includes("Remove empty rules")));
    assert.match(await copied(page, "Copy LaTeX"), /^\\documentclass/);
    assert.match(await copied(page, "Copy Markdown"), /^# Chomsky normal form/);

    await openTab(page, "CYK table");
    assert.equal((await texts(page, ".table td")).length, 10);
    link = await copied(page, "Copy link");
  });
  await visit(link, async (page) => {
    assert.deepEqual(await texts(page, ".table .top"), ["S0, S"]);
    assert.equal(await editor(page, "Grammar").innerText(), grammar);
    assert.equal(await editor(page, "Inputs").innerText(), "aab\naabb");
  });
});

test("the last keys survive a reload, and a later visit", () =>
  visit(linkWith({ grammar: SUMS, inputs: "a" }), async (page) => {
    await editor(page, "Inputs").press("End");
    await page.keyboard.type("+a");
    await page.reload();
    assert.equal(await editor(page, "Inputs").innerText(), "a+a");
    // The address may change between the start of a reload and its end.
    await page.evaluate(
      (stale) => {
        addEventListener("pagehide", () => history.replaceState(null, "", "#1:newer"), true);
        history.replaceState(null, "", stale);
      },
      linkWith({ grammar: SUMS }),
    );
    await page.reload();
    assert.equal(await editor(page, "Inputs").innerText(), "a+a");
    await page.goto(page.url().replace(/#.*/, ""));
    assert.equal(await editor(page, "Inputs").innerText(), "a+a");
  }));

test("faults are underlined in their places", () =>
  visit(
    linkWith({ grammar: 'S -> "😀" "b" | Missing', inputs: "😀b\n😀c", line: 1 }),
    async (page) => {
      assert.deepEqual(await texts(page, ".grammar .cm-lintRange-warning"), ["Missing"]);
      assert.deepEqual(await texts(page, ".inputs .cm-lintRange-error"), ["c"]);
      assert.deepEqual(await texts(page, ".verdict"), [
        'Rejected at column 2: unexpected "c"Expected "b"',
      ]);

      await paste(page, "Grammar", 'S -> ("a" "b"');
      assert.match((await texts(page, ".grammar .diagnostics")).join(), /^error 1:/);
      assert.deepEqual(await texts(page, ".signs span"), []);
    },
  ));

test("a dropped file is the grammar, and the inputs may be one text", () =>
  visit(linkWith({ inputs: "a\r\nb" }), async (page) => {
    const dataTransfer = await page.evaluateHandle(() => {
      const transfer = new DataTransfer();
      transfer.items.add(new File(['two = "a" CRLF other\r\n'], "two.abnf"));
      transfer.items.add(new File(['other = "b"\r\n'], "other.abnf"));
      return transfer;
    });
    await editor(page, "Grammar").dispatchEvent("drop", { dataTransfer });
    await page.getByText("abnf, characters").waitFor();
    assert.deepEqual(await texts(page, ".files button"), ["two.abnf ×", "with other.abnf ×"]);
    assert.deepEqual(await texts(page, ".signs span"), ["✗", "✗"]);
    await page.getByLabel("One input a line").uncheck();
    assert.deepEqual(await texts(page, ".signs span"), ["✓"]);
  }));

test("the keyboard steps through trees, and a node marks its text", () =>
  visit(linkWith({ grammar: SUMS, inputs: "a\na+a+a", line: 1 }), async (page) => {
    assert.deepEqual(await texts(page, ".stepper [role=status]"), ["Tree 1 of 2"]);
    await page.locator(".node").nth(1).hover();
    assert.deepEqual(await texts(page, ".strip mark, .inputs .marked"), ["a+a", "a+a"]);
    await page.mouse.move(0, 0);

    await page.getByLabel("Next tree").press("Enter");
    await page.getByLabel("Next tree").press("Enter");
    assert.deepEqual(await texts(page, ".stepper [role=status]"), ["Tree 2 of 2"]);
    for (const key of ["Tab", "Tab", "Tab", "Tab", "ArrowDown"]) await page.keyboard.press(key);
    assert.deepEqual(await texts(page, ".strip mark"), ["a"]);
    await page.keyboard.press("Enter");
    assert.deepEqual(await texts(page, '.node[aria-expanded="false"]:focus'), ["E …"]);

    await page.getByRole("tab", { name: "Tree" }).press("ArrowRight");
    assert.equal((await texts(page, ".step .form"))[2], "a + E ");
  }));

test("the keyboard walks the CYK table, and a cell marks what it is made from", () =>
  visit(
    linkWith({ grammar: "S -> AB | SS\nA -> a\nB -> b", inputs: "abab", view: "table" }),
    async (page) => {
      await page.locator(".table .top").press("ArrowDown");
      await page.keyboard.press("ArrowRight");
      assert.deepEqual(await texts(page, ".inputs .marked"), ["bab"]);
      assert.deepEqual(await texts(page, ".table .part"), ["", "S", "B", "B"]);
    },
  ));

test("the views of the language", () =>
  visit(
    linkWith({ grammar: SUMS, inputs: "a", second: "E -> a | a+a", view: "facts" }),
    async (page) => {
      assert((await texts(page, ".facts dd")).includes("infinite"));
      await openTab(page, "Samples");
      await page.getByRole("button", { name: "a+a", exact: true }).click();
      assert.equal(await editor(page, "Inputs").innerText(), "a\na+a");
      await openTab(page, "Ambiguity");
      assert.deepEqual(await texts(page, ".strip"), ["a+a+a"]);
      assert.equal(await page.getByRole("tree").count(), 2);
      await openTab(page, "Compare");
      assert.match((await texts(page, ".headline")).join(), /only the first grammar has "a\+a\+a"/);
      await paste(page, "Second grammar", "E -> a | a+E");
      assert.match((await texts(page, ".headline")).join(), /^Same up to length/);
    },
  ));

test("each example loads without a warning, and has a tidy tree and a rejection", () =>
  visit(undefined, async (page) => {
    const menu = page.getByLabel("Examples");
    await menu.waitFor();
    for (const title of (await menu.locator("option").allTextContents()).slice(1)) {
      await menu.selectOption(title);
      await openTab(page, "Tree");
      assert.deepEqual(await texts(page, ".grammar .diagnostics :is(.error, .warning)"), [], title);
      assert.deepEqual([...new Set(await texts(page, ".signs span"))], ["✓", "✗"], title);
      const boxes = await page
        .locator(".node rect")
        .evaluateAll((all) => all.map((it) => it.getBoundingClientRect().toJSON()));
      const overlapping = boxes.filter((one, index) =>
        boxes.slice(0, index).some((other) => one.top === other.top && one.left < other.right),
      );
      assert(boxes.length > 3 && overlapping.length === 0, title);
    }
  }));

test("the trees of a weighted grammar come from the heaviest down", () =>
  visit(undefined, async (page) => {
    await page.getByLabel("Examples").selectOption("A weighted grammar");
    assert.deepEqual(await texts(page, ".stepper [role=status]"), [
      "Tree 1 of 2, with weight 0.000227",
    ]);
    await page.getByLabel("Next tree").click();
    assert.deepEqual(await texts(page, ".stepper [role=status]"), [
      "Tree 2 of 2, with weight 0.000151",
    ]);
  }));

test("markup in a link stays text", () => {
  const markup = "<img src=x onerror=document.title=1>";
  const grammar = `\`${markup}\` -> \`${markup}\` \`${markup}\` | "${markup}" | \`<b>\``;
  const extraFiles = [{ name: markup, text: 'Other -> "x"' }];
  const state = {
    grammar,
    extraFiles,
    fileName: markup,
    inputs: `${markup}\n<b>`,
    second: 'S -> "<b>"',
  };
  return visit(linkWith({ ...state, unit: markup, line: markup, tree: -1 }), async (page) => {
    for (const tab of TABS) {
      await openTab(page, tab);
      assert.match((await texts(page, ".results")).join(), /<img|<b>/, tab);
      assert.equal(await page.locator("img[src], .results b:not(li > b)").count(), 0, tab);
    }
    assert.equal(await page.title(), "Kasami playground");
  });
});

test("a link that is cut short says so", () =>
  visit(linkWith({ grammar: SUMS }).slice(0, -6), async (page) => {
    await page.getByText("link is damaged").waitFor();
    assert.deepEqual(await texts(page, ".signs span"), ["✓", "✓", "✗"]);
  }));

test("a long search leaves the page alive, and can be stopped", () =>
  visit(
    linkWith({ grammar: "S -> aSa | bSb | ε", inputs: "ab", view: "ambiguity" }),
    async (page) => {
      await page.getByLabel("Search for").selectOption("30");
      const stop = page.locator(".views").getByRole("button", { name: "Stop" });
      await stop.waitFor();
      await paste(page, "Inputs", "abba");
      await page.getByText("Accepted", { exact: true }).waitFor();
      await stop.click();
      assert.deepEqual(await texts(page, ".notice"), ["Stopped. Start again"]);
      await openTab(page, "Tree");
      assert.equal(await page.locator(".node").count(), 8);
    },
  ));

test("a deep tree and a wide one open folded", async () => {
  const deep = { grammar: "S -> aSb | ε", inputs: "a".repeat(20_000) + "b".repeat(20_000) };
  const wide = { grammar: 'S -> "a"*', inputs: "a".repeat(40_000) };
  for (const state of [deep, wide]) {
    await visit(linkWith(state), async (page) => {
      await settled(page);
      const shown = await page.locator(".node").count();
      assert(shown > 10 && shown < 100, `${shown}`);
      await page.locator('.node[aria-expanded="false"]').click();
      assert((await page.locator(".node").count()) > shown);
    });
  }
});

test("on a dark phone no view is wider than the screen", () =>
  visit(
    undefined,
    async (page) => {
      for (const tab of TABS) {
        await openTab(page, tab);
        assert.equal(await page.evaluate(() => document.documentElement.scrollWidth), 360, tab);
      }
      const background = await page.evaluate(() => getComputedStyle(document.body).backgroundColor);
      assert.equal(background, "rgb(15, 19, 25)");
    },
    { viewport: { width: 360, height: 740 }, colorScheme: "dark" },
  ));
