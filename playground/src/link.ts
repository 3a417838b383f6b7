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

/** The state of the link or else of the last visit. It rejects if the link is damaged. */
export async function load(): Promise<State | undefined> {
  const read = (storage: Storage) => JSON.parse(storage.getItem(KEY) ?? "null");
  // The address lags behind the last keys, and a reload must not lose those.
  const unsaved = quietly(() => read(sessionStorage));
  if (unsaved?.fragment === location.hash) return restore(unsaved.state);
  if (location.hash) return decode(location.hash);
  const last = quietly(() => read(localStorage));
  return last ? restore(last) : undefined;
}

/** From now on, saves each change. */
export function keep(store: Store): void {
  const opened = store.state;
  let saved = opened;
  let timer: number | undefined;
  const save = async (state: State): Promise<void> => {
    quietly(() => localStorage.setItem(KEY, JSON.stringify(state)));
    const fragment = await encode(state).catch(() => "");
    if (state !== store.state) return;
    history.replaceState(null, "", fragment || location.pathname + location.search);
    quietly(() => sessionStorage.removeItem(KEY));
    saved = state;
  };
  store.watch(
    (state) => state,
    (state) => {
      clearTimeout(timer);
      // Merely opening somebody's link does not replace one's own last work.
      if (state !== opened) timer = window.setTimeout(() => save(state), DELAY);
    },
  );
  addEventListener("pagehide", () => {
    const { state } = store;
    if (state === saved) return;
    quietly(() => localStorage.setItem(KEY, JSON.stringify(state)));
    quietly(() => sessionStorage.setItem(KEY, JSON.stringify({ fragment: location.hash, state })));
  });
}
