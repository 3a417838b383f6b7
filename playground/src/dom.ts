// Builds elements. A string always becomes a text node, so users' text is never read as markup.

import type { Line } from "./protocol";

export type Child = Node | string | null | false;
type Attributes = Record<string, string | number>;

function fill<E extends Element>(element: E, attributes: Attributes, children: Child[]): E {
  for (const [name, value] of Object.entries(attributes)) element.setAttribute(name, `${value}`);
  for (const child of children) if (child) element.append(child);
  return element;
}

export function html<Tag extends keyof HTMLElementTagNameMap>(
  tag: Tag,
  attributes: Attributes = {},
  ...children: Child[]
): HTMLElementTagNameMap[Tag] {
  return fill(document.createElement(tag), attributes, children);
}

export function svg<Tag extends keyof SVGElementTagNameMap>(
  tag: Tag,
  attributes: Attributes = {},
  ...children: Child[]
): SVGElementTagNameMap[Tag] {
  return fill(document.createElementNS("http://www.w3.org/2000/svg", tag), attributes, children);
}

export function button(
  label: Child,
  act: () => void,
  attributes: Attributes = {},
): HTMLButtonElement {
  const element = html("button", { type: "button", ...attributes }, label);
  element.addEventListener("click", act);
  return element;
}

const LONGEST_TEXT = 5_000;
const MOST_PARTS = 2_000;

/** `text`, cut where laying it out would stall the page. */
export function shortened(text: string, most: number = LONGEST_TEXT): string {
  return text.length > most ? `${text.slice(0, most)}…` : text;
}

/** Names, terminals and signs, each in its own colour and with its subscript. */
export function line(parts: Line): HTMLElement {
  const shown = parts
    .slice(0, MOST_PARTS)
    .map(([role, text, subscript]) =>
      html("span", { class: role }, shortened(text), subscript ? html("sub", {}, subscript) : null),
    );
  return html("span", { class: "line" }, ...shown, parts.length > MOST_PARTS && " …");
}

/** Roughly how many elements are made at once. */
const BATCH = 6_000;

/** Fills `parent` with as many `items` as are quick to show, and a button for the next ones. */
export function inBatches<T, E extends HTMLElement>(
  parent: E,
  items: T[],
  show: (item: T, index: number) => HTMLElement,
): E {
  let next = 0;
  const add = (): void => {
    for (let made = 0; made < BATCH && next < items.length; next += 1) {
      const element = show(items[next] as T, next);
      made += 1 + element.getElementsByTagName("*").length;
      parent.append(element);
    }
    more.textContent = `Show more (${items.length - next} lines left)`;
    if (next < items.length) parent.append(more);
    else more.remove();
  };
  const more = button(null, add, { class: "more" });
  add();
  return parent;
}

/** A message of the library as a sentence. */
export function sentence(message: string): string {
  return shortened(message.charAt(0).toUpperCase() + message.slice(1));
}

/** A message of the library, with what it cites in backticks set as code. */
export function cited(message: string): HTMLElement {
  const parts = shortened(message).split(/`([^`]+)`/);
  return html("span", {}, ...parts.map((part, at) => (at % 2 ? html("code", {}, part) : part)));
}

/** A further line below a message. */
export function remark(message: string): HTMLElement {
  return html("small", {}, cited(sentence(message)));
}

const toast = html("div", { class: "toast", role: "status" });
let toastTimer: number | undefined;

/** Says something for a few seconds, also to a screen reader. */
export function announce(message: string): void {
  if (!toast.isConnected) document.body.append(toast);
  toast.textContent = sentence(message);
  clearTimeout(toastTimer);
  toastTimer = window.setTimeout(() => toast.replaceChildren(), 4_000);
}
