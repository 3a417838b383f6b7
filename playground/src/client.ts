// Asks a worker. Only the latest question matters, so an earlier one is dropped or cut short.

import type { Answers, Job, Kind, Questions, Reply, Setup } from "./protocol";

/** Milliseconds that an outdated question may go on. Ending it costs a new worker. */
const PATIENCE = 60;

/** A later question took the place of this one. */
export class Superseded extends Error {}

interface Asked {
  request: Job["request"];
  resolve(answer: unknown): void;
  reject(error: Error): void;
}

let compiled: Promise<WebAssembly.Module> | undefined;

async function compile(): Promise<WebAssembly.Module> {
  const response = await fetch(new URL("kasami.wasm", import.meta.url));
  if (!response.ok) throw new Error(`cannot load kasami.wasm: status ${response.status}`);
  // Not `compileStreaming`, which fails on a host that does not know the type of a .wasm file.
  return WebAssembly.compile(await response.arrayBuffer());
}

export class Client {
  private worker: Worker | undefined;
  private running: Asked | undefined;
  private waiting: Asked | undefined;
  private timer: number | undefined;

  ask<K extends Kind>(setup: Setup, kind: K, question: Questions[K]): Promise<Answers[K]> {
    return new Promise((resolve, reject) => {
      this.drop();
      const request = { setup, question: { ...question, kind } };
      this.waiting = { request, resolve: (answer) => resolve(answer as Answers[K]), reject };
      if (!this.running) this.advance();
    });
  }

  /** Gives up on all that was asked. */
  drop(): void {
    for (const asked of [this.running, this.waiting]) asked?.reject(new Superseded());
    this.waiting = undefined;
    if (this.running) this.timer ??= window.setTimeout(() => this.restart(), PATIENCE);
  }

  /** Ends the work at once, at the user's wish. */
  stop(): void {
    for (const asked of [this.running, this.waiting]) asked?.reject(new Error("stopped"));
    this.waiting = undefined;
    this.restart();
  }

  private restart(): void {
    this.worker?.terminate();
    this.worker = undefined;
    this.advance();
  }

  private advance(): void {
    clearTimeout(this.timer);
    const asked = this.waiting;
    [this.running, this.waiting, this.timer] = [asked, undefined, undefined];
    if (!asked) return;
    this.worker ??= this.start();
    compiled ??= compile();
    const worker = this.worker;
    compiled.then(
      (module) => worker.postMessage({ module, request: asked.request } satisfies Job),
      (cause: Error) => this.settle(worker, { error: cause.message, crashed: true }),
    );
  }

  private start(): Worker {
    const worker = new Worker(new URL("worker.js", import.meta.url), { type: "module" });
    worker.onmessage = (event: MessageEvent<Reply>) => this.settle(worker, event.data);
    worker.onerror = () => this.settle(worker, { error: "cannot start worker.js", crashed: true });
    return worker;
  }

  private settle(worker: Worker, reply: Reply): void {
    if (worker !== this.worker) return;
    if ("answer" in reply) this.running?.resolve(reply.answer);
    else this.running?.reject(new Error(reply.error));
    if ("crashed" in reply && reply.crashed) this.restart();
    else this.advance();
  }
}
