// Where each node of a tree goes. Subtrees stand as close as their outlines allow.

import { shortened } from "../dom";
import type { Shape } from "./folding";

export const NODE_HEIGHT = 30;
export const LONGEST_LABEL = 32;
const ROW = 58;
const GAP = 10;
/** A column of the labels' font, which views.css sets. */
const COLUMN = 9.7;

export interface Box {
  x: number;
  y: number;
  width: number;
}

function columns(text: string): number {
  return text.length + (text.match(/[\u1100-\u115f\u2e80-\ud7a3\uff00-\uff60]/g)?.length ?? 0);
}

function widthOf({ label, isFolded }: Shape): number {
  const widths = label.map(
    ([, text, subscript = ""]) =>
      columns(shortened(text, LONGEST_LABEL)) + 0.75 * columns(shortened(subscript, LONGEST_LABEL)),
  );
  const sum = widths.reduce((sum, width) => sum + width, isFolded ? 2 : 0);
  return Math.max(NODE_HEIGHT, sum * COLUMN + 18);
}

/** For each row of a subtree, how far it reaches to the left and right. */
type Contour = [left: number, right: number][];

/** Where the roots of subtrees come if each is pushed against those before it. */
function pack(subtrees: Contour[]): number[] {
  const reached: number[] = [];
  return subtrees.map((rows) => {
    const needs = rows.map(([left], row) => (reached[row] ?? -Infinity) + GAP - left);
    const root = Math.max(0, ...needs);
    for (const [row, [, right]] of rows.entries()) reached[row] = root + right;
    return root;
  });
}

/** The centre and width of each shape, and the size of the whole. */
export function place(shapes: Shape[]): {
  boxOf(shape: Shape): Box;
  width: number;
  height: number;
} {
  const contours = new Map<Shape | undefined, Contour>();
  const offsets = new Map<Shape, number>();
  for (const shape of shapes.toReversed()) {
    const below = shape.children.map((child) => contours.get(child) ?? []);
    const roots = pack(below);
    // Packed from one side, a leaf between two large subtrees would cling to one of them.
    const mirrored = below.map((rows): Contour => rows.map(([left, right]) => [-right, -left]));
    const fromRight = pack(mirrored.toReversed()).toReversed();
    for (const [index, child] of shape.children.entries()) {
      offsets.set(child, ((roots[index] ?? 0) - (fromRight[index] ?? 0)) / 2);
    }
    const rows: Contour = [];
    for (const child of shape.children) {
      const offset = offsets.get(child) ?? 0;
      for (const [row, [left, right]] of (contours.get(child) ?? []).entries()) {
        const [least, most] = rows[row] ?? [Infinity, -Infinity];
        rows[row] = [Math.min(least, offset + left), Math.max(most, offset + right)];
      }
      contours.delete(child);
    }
    const half = widthOf(shape) / 2;
    contours.set(shape, [[-half, half], ...rows]);
  }

  const whole = contours.get(shapes[0]) ?? [];
  const left = Math.min(...whole.map(([left]) => left)) - GAP;
  const right = Math.max(...whole.map(([, right]) => right)) + GAP;
  const centres = new Map<Shape | undefined, number>([[undefined, -left]]);
  for (const shape of shapes) {
    centres.set(shape, (centres.get(shape.parent) ?? 0) + (offsets.get(shape) ?? 0));
  }
  const boxOf = (shape: Shape): Box => ({
    x: centres.get(shape) ?? 0,
    y: GAP + NODE_HEIGHT / 2 + shape.depth * ROW,
    width: widthOf(shape),
  });
  return { boxOf, width: right - left, height: (whole.length - 1) * ROW + NODE_HEIGHT + 2 * GAP };
}
