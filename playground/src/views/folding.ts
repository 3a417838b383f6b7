// Which nodes of a tree are shown.

import type { Line, Outline, Span } from "../protocol";

/** A tree of up to this many nodes opens whole. */
const WHOLE = 250;
/** How many nodes appear at once in a larger one. */
const PORTION = 40;
/** How many children of one node appear at once there. */
const CHILDREN = 10;

/** A node that is shown, or a stand-in for the children of `node` that are not. */
export interface Shape {
  node: number;
  isStandIn: boolean;
  label: Line;
  span: Span;
  parent: Shape | undefined;
  depth: number;
  children: Shape[];
  /** Whether it has children, and none is shown. */
  isFolded: boolean;
}

export class Folding {
  /** How many children each open node shows. */
  private readonly shown = new Map<number, number>();

  constructor(private readonly outline: Outline) {
    const size = outline.nodes.length / 4;
    if (size > WHOLE) this.open(0);
    else for (let node = 0; node < size; node += 1) this.shown.set(node, Infinity);
  }

  /** Shows more children of a node, and as many levels below them as a portion allows. */
  open(root: number): void {
    const known = this.shown.get(root) ?? 0;
    this.shown.set(root, known + CHILDREN);
    const queue = this.children(root).slice(known);
    for (const node of queue) {
      if (queue.length >= PORTION) break;
      this.shown.set(node, CHILDREN);
      queue.push(...this.children(node));
    }
  }

  fold(node: number): void {
    this.shown.delete(node);
  }

  /** Parents first and from left to right. */
  shapes(): Shape[] {
    const shapes: Shape[] = [];
    const pending = [this.shape(0, undefined)];
    for (let shape = pending.pop(); shape; shape = pending.pop()) {
      shapes.push(shape);
      if (shape.isStandIn) continue;
      const children = this.children(shape.node);
      shape.children = children.map((child) => this.shape(child, shape));
      const last = children.at(-1);
      if (last !== undefined && this.after(last) < this.after(shape.node)) {
        shape.children.push(this.standIn(shape, this.after(last)));
      }
      pending.push(...shape.children.toReversed());
    }
    return shapes;
  }

  private shape(node: number, parent: Shape | undefined): Shape {
    return {
      node,
      isStandIn: false,
      label: this.outline.labels[this.field(node, 0)] ?? [],
      span: [this.field(node, 2), this.field(node, 3)],
      parent,
      depth: parent ? parent.depth + 1 : 0,
      children: [],
      isFolded: !this.shown.has(node) && this.after(node) > node + 1,
    };
  }

  private standIn(parent: Shape, first: number): Shape {
    let count = 0;
    for (let node = first; node < this.after(parent.node); node = this.after(node)) count += 1;
    return {
      ...this.shape(parent.node, parent),
      isStandIn: true,
      isFolded: true,
      label: [["sign", `${count} more`]],
      span: [this.field(first, 2), parent.span[1]],
    };
  }

  private children(parent: number): number[] {
    const [children, most, end] = [[] as number[], this.shown.get(parent) ?? 0, this.after(parent)];
    for (let node = parent + 1; node < end && children.length < most; node = this.after(node)) {
      children.push(node);
    }
    return children;
  }

  private after(node: number): number {
    return this.field(node, 1);
  }

  private field(node: number, index: number): number {
    return this.outline.nodes[4 * node + index] ?? 0;
  }
}
