// Prints the size of the page, and how long it takes from a key to the painted result.

import type { Page } from "playwright-core";
import { close, compressedSize, editor, openTab, settled, TABS, visit } from "./browser";

/** What is typed at the end of each editor's first line, and then deleted again. */
const KEYS = { Grammar: "|E/E", Inputs: "+a*b" };

/** Resolves to the milliseconds from the next key until the verdicts and the view are painted. */
function nextResult(): Promise<number> {
  return new Promise((resolve) => {
    const watch = ({ timeStamp }: KeyboardEvent): void => {
      // A search shows its first result while it is still busy.
      const old = document.querySelector(".results > *");
      const observer = new MutationObserver(() => {
        const isWaiting = old?.isConnected && old.closest('[aria-busy="true"]');
        if (isWaiting || document.querySelector('.verdict[aria-busy="true"]')) return;
        observer.disconnect();
        requestAnimationFrame(() => setTimeout(() => resolve(performance.now() - timeStamp)));
      });
      observer.observe(document.body, { subtree: true, attributeFilter: ["aria-busy"] });
      if (old?.parentNode) observer.observe(old.parentNode, { childList: true });
    };
    addEventListener("keydown", watch, { once: true, capture: true });
  });
}

async function typing(page: Page, name: keyof typeof KEYS): Promise<number[]> {
  await editor(page, name).press("ControlOrMeta+Home");
  await page.keyboard.press("End");
  await settled(page);
  const times = [];
  for (const key of [...KEYS[name], ...Array.from(KEYS[name], () => "Backspace")]) {
    const pending = await page.evaluateHandle(`({ time: (${nextResult})() })`);
    await page.keyboard.press(key);
    times.push(await pending.evaluate((it) => (it as { time: Promise<number> }).time));
  }
  return times;
}

console.log(`Under gzip: ${(compressedSize() / 1e6).toFixed(2)} MB\n`);
console.log("| Key to result, ms | Median | Worst |\n|---|--:|--:|");
await visit(undefined, async (page) => {
  for (const tab of TABS) {
    await openTab(page, tab);
    const times = [...(await typing(page, "Grammar")), ...(await typing(page, "Inputs"))];
    times.sort((left, right) => left - right);
    console.log(`| ${tab} | ${times[times.length / 2]?.toFixed()} | ${times.at(-1)?.toFixed()} |`);
  }
}).finally(close);
