// The CYK table of the current input, beside its grammar in Chomsky normal form.

import { html, inBatches, line } from "../dom";
import type { Line, Span, Subject, Table } from "../protocol";
import { inputOf, type State } from "../state";
import { exportButtons, methodMenu, type Page, type View } from "./view";

function subjectOf(state: State): Subject & { kind: "table" } {
  return { kind: "table", input: inputOf(state), method: state.method };
}

/** How each arrow key changes the row and the column. Rows are counted from the bottom. */
const MOVES: Record<string, [number, number]> = {
  ArrowUp: [1, 0],
  ArrowDown: [-1, 0],
  ArrowLeft: [0, -1],
  ArrowRight: [0, 1],
};

function triangle(
  rows: Line[][],
  { steps, spans, accepted }: Table,
  point: (span: Span | null) => void,
): HTMLElement {
  const footers = steps.map((step) => html("th", { scope: "col", class: "terminal" }, step));
  const cells = rows.map((row) =>
    row.map((names) => {
      const isTop = row.length === 1;
      const kind = isTop && accepted ? "top" : names.length > 0 ? "filled" : "";
      // Tab stops at one cell.
      return html("td", { class: kind, tabindex: isTop ? 0 : -1 }, line(names));
    }),
  );

  /** Marks a cell's span, and the cells that it is made from: below it, and on its diagonal. */
  const mark = (row: number, start: number, isOn: boolean): void => {
    for (const footer of footers.slice(start, start + row + 1)) {
      footer.classList.toggle("marked", isOn);
    }
    for (let below = 0; below < row; below += 1) {
      for (const column of [start, start + row - below]) {
        cells[below]?.[column]?.classList.toggle("part", isOn);
      }
    }
    const [first, last] = [spans[start], spans[start + row]];
    point(isOn && first && last ? [first[0], last[1]] : null);
  };
  let marked: [row: number, start: number] | undefined;
  const select = (cell: typeof marked): void => {
    if (marked) mark(...marked, false);
    marked = cell;
    if (marked) mark(...marked, true);
  };
  for (const [row, ofRow] of cells.entries()) {
    for (const [start, cell] of ofRow.entries()) {
      for (const type of ["pointerenter", "focus"])
        cell.addEventListener(type, () => select([row, start]));
      for (const type of ["pointerleave", "blur"])
        cell.addEventListener(type, () => select(undefined));
      cell.addEventListener("keydown", (event) => {
        const move = MOVES[event.key];
        if (!move) return;
        event.preventDefault();
        cells[row + move[0]]?.[start + move[1]]?.focus();
      });
    }
  }

  const body = cells.map((ofRow, row) =>
    html("tr", {}, html("th", { scope: "row" }, `${row + 1}`), ...ofRow),
  );
  return html(
    "table",
    { role: "grid", "aria-label": "CYK table" },
    html("tbody", {}, ...body.toReversed()),
    html("tfoot", {}, html("tr", {}, html("th"), ...footers)),
  );
}

function figure(table: Table, point: (span: Span | null) => void): HTMLElement {
  const notice = (text: string): HTMLElement => html("p", { class: "notice" }, text);
  if (!table.rows) return notice("This table is too large for the page. Save it as SVG.");
  if (table.rows.length === 0) return notice("The empty input has no cells.");
  const legend = "A cell in row n lists the nonterminals that derive n symbols from its column on.";
  const verdict = table.accepted ? "in the top cell: accepted" : "not in the top cell: rejected";
  return html(
    "div",
    {},
    html("div", { class: "triangle" }, triangle(table.rows, table, point)),
    html("p", { class: "caption" }, `${legend} The start is ${verdict}.`),
  );
}

export function tableView({ store, markInput }: Page): View {
  return {
    id: "table",
    title: "CYK table",
    controls: [methodMenu(store), exportButtons(store, subjectOf, ["latex", "svg"])],
    dependsOn: subjectOf,
    async render({ state, ask, show }) {
      const table = await ask("table", subjectOf(state));
      const rules = inBatches(html("div", { class: "listing" }), table.rules, (rule) =>
        html("div", {}, line(rule)),
      );
      show(
        figure(table, markInput),
        html("div", {}, html("h3", {}, "In Chomsky normal form"), rules),
      );
    },
  };
}
