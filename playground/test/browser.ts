// Serves the built page on loopback, and opens it in headless Chromium.

import assert from "node:assert/strict";
import { existsSync, readdirSync, readFileSync } from "node:fs";
import { delimiter, join, resolve } from "node:path";
import { deflateRawSync, gzipSync } from "node:zlib";
import { context } from "esbuild";
import { type BrowserContextOptions, chromium, type Locator, type Page } from "playwright-core";
import type { State } from "../src/state";

/** What `cargo xtask playground --out` wrote. */
const site = resolve(process.env.KASAMI_SITE ?? "../target/platforms/site");

export const TABS = [
  "Tree",
  "Derivation",
  "CYK table",
  "Facts",
  "Normal forms",
  "Samples",
  "Ambiguity",
  "Compare",
];

function findChromium(): string {
  const folders = (process.env.PATH ?? "").split(delimiter);
  const names = ["chromium", "chromium-browser", "google-chrome"];
  const paths = names.flatMap((name) => folders.map((folder) => join(folder, name)));
  const found = process.env.CHROMIUM ?? paths.find(existsSync);
  assert(found, "put Chromium on PATH, or name it in CHROMIUM");
  return found;
}

const executablePath = findChromium();
const server = await context({});
const { port } = await server.serve({ servedir: site, host: "127.0.0.1", port: 0 });
const origin = `http://127.0.0.1:${port}/`;
const browser = await chromium.launch({
  executablePath,
  args: ["--disable-gpu", "--disable-quic"],
});

export async function close(): Promise<void> {
  await Promise.all([browser.close(), server.dispose()]);
}

/** The bytes of all the files under gzip. */
export function compressedSize(): number {
  const sizes = readdirSync(site).map((name) => gzipSync(readFileSync(join(site, name))).length);
  return sizes.reduce((sum, size) => sum + size);
}

export function linkWith(state: Partial<Record<keyof State, unknown>>): string {
  return `${origin}#1:${deflateRawSync(JSON.stringify(state)).toString("base64url")}`;
}

/** Visits a link with a new profile. An error on the page or a request elsewhere fails the test. */
export async function visit(
  link: string | undefined,
  act: (page: Page) => Promise<void>,
  options: BrowserContextOptions = {},
): Promise<void> {
  const permissions = ["clipboard-read", "clipboard-write"];
  const profile = await browser.newContext({
    viewport: { width: 1280, height: 720 },
    permissions,
    ...options,
  });
  try {
    const page = await profile.newPage();
    const faults: string[] = [];
    page.on("pageerror", (error) => faults.push(error.message));
    page.on("console", (message) => message.type() === "error" && faults.push(message.text()));
    await profile.route(
      (url) => !url.href.startsWith(origin),
      (route) => {
        faults.push(`request to ${route.request().url()}`);
        return route.abort();
      },
    );
    await page.goto(link ?? origin);
    await act(page);
    assert.deepEqual(faults, []);
  } finally {
    await profile.close();
  }
}

export function editor(page: Page, name: string): Locator {
  return page.getByRole("textbox", { name, exact: true });
}

/** Replaces an editor's text by way of the clipboard. */
export async function paste(page: Page, name: string, text: string): Promise<void> {
  await editor(page, name).focus();
  await page.evaluate((text) => navigator.clipboard.writeText(text), text);
  await page.keyboard.press("ControlOrMeta+A");
  await page.keyboard.press("ControlOrMeta+V");
}

export async function settled(page: Page): Promise<void> {
  await page.waitForFunction(() => document.querySelectorAll('[aria-busy="false"]').length === 2);
}

export async function openTab(page: Page, name: string): Promise<void> {
  await page.getByRole("tab", { name }).click();
  await settled(page);
}

/** The texts of what matches, once all work is done. */
export async function texts(page: Page, selector: string): Promise<string[]> {
  await settled(page);
  return page.locator(selector).allTextContents();
}

/** Clicks a button that copies something, and returns that. */
export async function copied(page: Page, name: string): Promise<string> {
  await page.evaluate(() => document.querySelector(".toast")?.replaceChildren());
  await page.getByRole("button", { name }).click();
  await page.getByText("is copied").waitFor();
  return page.evaluate(() => navigator.clipboard.readText());
}
