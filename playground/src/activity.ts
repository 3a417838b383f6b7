// A worker's client with the sign that it is busy, and the button that stops it.

import { Client, Superseded } from "./client";
import { button, html } from "./dom";

/** Milliseconds. Quicker work shows no sign, which would only flicker. */
const NOTICE = 200;

export class Activity {
  readonly client = new Client();
  readonly element = html(
    "span",
    { class: "activity", hidden: "" },
    "Working… ",
    button("Stop", () => this.client.stop()),
  );
  private latest = 0;
  private isOutdated = false;
  private timer: number | undefined;

  /** `results` is marked as busy, and is dimmed if its content stays outdated for long. */
  constructor(private readonly results: HTMLElement) {}

  /** Runs `work` in place of what ran before, and reports how it fails. */
  async run(work: () => Promise<void>, fail: (message: string) => void): Promise<void> {
    const turn = ++this.latest;
    this.client.drop();
    this.results.ariaBusy = "true";
    this.isOutdated = true;
    this.showBusy(!this.element.hidden);
    this.timer ??= window.setTimeout(() => this.showBusy(true), NOTICE);
    try {
      await work();
    } catch (error) {
      if (turn === this.latest && !(error instanceof Superseded)) fail((error as Error).message);
    }
    if (turn !== this.latest) return;
    clearTimeout(this.timer);
    this.timer = undefined;
    this.results.ariaBusy = "false";
    this.showBusy(false);
  }

  /** Says that the results are those of the running work, which may go on to improve them. */
  refreshed(): void {
    this.isOutdated = false;
    this.results.classList.remove("outdated");
  }

  private showBusy(isBusy: boolean): void {
    this.element.hidden = !isBusy;
    this.results.classList.toggle("outdated", isBusy && this.isOutdated);
  }
}
