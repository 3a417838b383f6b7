// Runs the library, one request at a time, away from the page's thread.

import type { Job, Reply } from "./protocol";

interface Exports {
  memory: WebAssembly.Memory;
  buffer(length: number): number;
  answer(): number;
}

let library: Exports | undefined;

function call(library: Exports, request: string): string {
  // Memory may grow during a call, so a view of it is made only after the call.
  const view = (length: number): Uint8Array => {
    const address = library.buffer(length) >>> 0;
    return new Uint8Array(library.memory.buffer, address, length);
  };
  const bytes = new TextEncoder().encode(request);
  view(bytes.length).set(bytes);
  return new TextDecoder().decode(view(library.answer()));
}

async function reply({ module, request }: Job): Promise<Reply> {
  const host = { milliseconds: (): number => performance.now() };
  library ??= (await WebAssembly.instantiate(module, { host })).exports as unknown as Exports;
  // Half a surrogate pair is no text, and the library would refuse the whole request.
  const whole = (_: string, value: unknown): unknown =>
    typeof value === "string" ? value.replace(/\p{Surrogate}/gu, "\ufffd") : value;
  const answer = JSON.parse(call(library, JSON.stringify(request, whole)));
  if (typeof answer.error === "string") return { error: answer.error, crashed: false };
  // The page receives a typed array at once, however large the tree is.
  if (answer.nodes) answer.nodes = Uint32Array.from(answer.nodes);
  return { answer };
}

addEventListener("message", (event: MessageEvent<Job>) => {
  reply(event.data).then(
    (result) => postMessage(result),
    (cause) => postMessage({ error: `Kasami crashed (${cause})`, crashed: true } satisfies Reply),
  );
});
