// Files that are dropped on a panel, or picked.

import { announce, button, html } from "./dom";
import type { GrammarFile } from "./protocol";

const MOST_BYTES = 8 << 20;

async function read(file: File): Promise<GrammarFile> {
  if (file.size > MOST_BYTES) throw new Error(`${file.name} is larger than the page's 8 MiB`);
  const bytes = new Uint8Array(await file.arrayBuffer());
  const marked = { "255,254": "utf-16le", "254,255": "utf-16be" }[bytes.slice(0, 2).join()];
  try {
    return { name: file.name, text: new TextDecoder(marked, { fatal: true }).decode(bytes) };
  } catch {
    announce(`the file ${file.name} is not Unicode, so it is read as Latin-1`);
    return { name: file.name, text: new TextDecoder("latin1").decode(bytes) };
  }
}

/** Makes `zone` take dropped files, and returns a button that picks them. */
export function takeFiles(
  zone: HTMLElement,
  label: string,
  take: (first: GrammarFile, others: GrammarFile[]) => void,
): HTMLElement {
  const open = (files: FileList | null): void => {
    Promise.all(Array.from(files ?? [], read)).then(
      ([first, ...others]) => first && take(first, others),
      (error: Error) => announce(`cannot open it: ${error.message}`),
    );
  };
  for (const type of ["dragover", "drop"] as const) {
    const handle = (event: DragEvent): void => {
      if (!event.dataTransfer?.types.includes("Files")) return;
      event.preventDefault();
      event.stopPropagation();
      if (type === "drop") open(event.dataTransfer.files);
    };
    // Before the editor, which would insert the file at the pointer.
    zone.addEventListener(type, handle, { capture: true });
  }
  const picker = html("input", { type: "file", multiple: "" });
  picker.addEventListener("change", () => {
    open(picker.files);
    picker.value = "";
  });
  return button("Open…", () => picker.click(), { "aria-label": label });
}
