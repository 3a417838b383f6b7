// Keeps the state in the address's fragment, which no server sees, and in the browser.

import { BLANK, restore, type State, type Store } from "./state";

const PREFIX = "#1:";
const KEY = "kasami-playground";
/** A short link can unpack to a huge text. */
const MOST_BYTES = 16 << 20;
/** Browsers refuse addresses from about 2 MB on. */
const LONGEST_FRAGMENT = 1 << 20;
/** Milliseconds. Browsers also limit how often the address may change. */
const DELAY = 250;

async function encode(state: State): Promise<string> {
  const set = Object.entries(state).filter(([key, value]) => value !== BLANK[key as keyof State]);
  const text = new Blob([JSON.stringify(Object.fromEntries(set))]).stream();
  const packed = new Response(text.pipeThrough(new CompressionStream("deflate-raw")));
  const bytes = new Uint8Array(await packed.arrayBuffer());
  if (bytes.length > (LONGEST_FRAGMENT / 4) * 3) throw new Error("this is too much for a link");
  const base64 = btoa(Array.from(bytes, (byte) => String.fromCharCode(byte)).join(""));
  return PREFIX + base64.replaceAll("+", "-").replaceAll("/", "_").replaceAll("=", "");
}

async function decode(fragment: string): Promise<State> {
  if (!fragment.startsWith(PREFIX)) throw new Error("unknown format");
  const binary = atob(fragment.slice(PREFIX.length).replaceAll("-", "+").replaceAll("_", "/"));
  const packed = new Blob([Uint8Array.from(binary, (c) => c.charCodeAt(0))]).stream();
  let size = 0;
  const bounded = new TransformStream<Uint8Array, Uint8Array>({
    transform(chunk, out) {
      size += chunk.length;
      if (size > MOST_BYTES) throw new Error("too large");
      out.enqueue(chunk);
    },
  });
  const text = packed.pipeThrough(new DecompressionStream("deflate-raw")).pipeThrough(bounded);
  return restore(await new Response(text).json());
}

/** Storage may be full or forbidden, and the page works without it. */
function quietly<T>(act: () => T): T | undefined {
  try {
    return act();
  } catch {
    return undefined;
  }
}

export async function linkTo(state: State): Promise<string> {
  return new URL(await encode(state), location.href).href;
}

function isReload(): boolean {
  const [navigation] = performance.getEntriesByType("navigation") as PerformanceNavigationTiming[];
  return navigation?.type === "reload";
}

function stored(storage: () => Storage): { fragment?: string; state?: unknown } | undefined {
  return quietly(() => JSON.parse(storage().getItem(KEY) ?? "null")) ?? undefined;
}

/** The state of the link or else of the last visit. It rejects if the link is damaged. */
export async function load(): Promise<State | undefined> {
  if (location.hash) return decode(location.hash);
  const last = stored(() => localStorage);
  return last && restore(last);
}

/** As `load`, but a tab that comes back goes on where it was: its address may lack the last keys. */
export async function resume(): Promise<State | undefined> {
  const left = stored(() => sessionStorage);
  // A reload takes the address from when it began, which may have changed before the page was left.
  return left && (isReload() || left.fragment === location.hash) ? restore(left.state) : load();
}

/** From now on, saves each change. */
export function keep(store: Store): void {
  const opened = store.state;
  let timer: number | undefined;
  const remember = (state: State): void => {
    // Merely opening somebody's link does not replace one's own last work.
    if (state !== opened) quietly(() => localStorage.setItem(KEY, JSON.stringify(state)));
  };
  const save = async (state: State): Promise<void> => {
    remember(state);
    const fragment = await encode(state).catch(() => "");
    if (state !== store.state) return;
    history.replaceState(null, "", fragment || location.pathname + location.search);
  };
  store.watch(
    (state) => state,
    (state) => {
      clearTimeout(timer);
      if (state !== opened || isReload()) timer = window.setTimeout(() => save(state), DELAY);
    },
  );
  // If the storage is too full for the next state, an older one must not stand in for it.
  quietly(() => sessionStorage.removeItem(KEY));
  addEventListener("pagehide", () => {
    const { state } = store;
    remember(state);
    quietly(() => sessionStorage.setItem(KEY, JSON.stringify({ fragment: location.hash, state })));
  });
}
