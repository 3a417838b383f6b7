// Form controls that show and change one field of the state.

import { announce, type Child, html } from "./dom";
import type { State, Store } from "./state";

type Field<T> = { [Key in keyof State]: State[Key] extends T ? Key : never }[keyof State];
export type Choices = [value: string, title: string][];

export function labelled(label: Child, control: HTMLElement, flag?: string): HTMLElement {
  // The library's advice names the command's flags, so each control shows which one it is.
  const hint = flag ? html("code", { "aria-hidden": "true" }, flag) : null;
  return html("label", {}, html("span", {}, label, " ", hint), control);
}

export class Menu {
  readonly element = html("select");

  constructor(
    private readonly store: Store,
    private readonly field: Field<string>,
    private choices: Choices = [],
  ) {
    this.element.addEventListener("change", () => store.update({ [field]: this.element.value }));
    store.watch(
      (state) => state[field],
      () => this.fill(),
    );
  }

  offer(choices: Choices): void {
    if (JSON.stringify(choices) === JSON.stringify(this.choices)) return;
    this.choices = choices;
    this.fill();
  }

  private fill(): void {
    this.element.replaceChildren(...this.choices.map(([value, title]) => new Option(title, value)));
    this.element.value = this.store.state[this.field];
  }
}

export function textField(store: Store, field: Field<string>): HTMLInputElement {
  const input = html("input", { type: "text", spellcheck: "false", autocapitalize: "off" });
  input.addEventListener("input", () => store.update({ [field]: input.value }));
  store.watch(
    (state) => state[field],
    (value) => {
      if (input.value !== value) input.value = value;
    },
  );
  return input;
}

export function checkbox(
  store: Store,
  field: Field<boolean>,
  label: string,
  flag?: string,
): HTMLElement {
  const input = html("input", { type: "checkbox" });
  input.addEventListener("change", () => store.update({ [field]: input.checked }));
  store.watch(
    (state) => state[field],
    (value) => {
      input.checked = value;
    },
  );
  const element = labelled(label, input, flag);
  element.className = "check";
  return element;
}

/** Puts a text that is still being made on the clipboard, or in a file where that is forbidden. */
export async function copy(text: Promise<string>, what: string, fileName: string): Promise<void> {
  try {
    // Safari allows a write only during the click, so the clipboard is given a promise.
    const blob = text.then((text) => new Blob([text], { type: "text/plain" }));
    blob.catch(() => {});
    await navigator.clipboard.write([new ClipboardItem({ "text/plain": blob })]);
    announce(`${what} is copied`);
  } catch {
    await save(text, fileName);
  }
}

export async function save(text: Promise<string>, fileName: string): Promise<void> {
  try {
    const href = URL.createObjectURL(new Blob([await text], { type: "application/octet-stream" }));
    html("a", { href, download: fileName }).click();
    setTimeout(() => URL.revokeObjectURL(href), 60_000);
  } catch (error) {
    if (error instanceof Error && error.message) announce(error.message);
  }
}
