// Draws a tree that can be folded, pointed at, and walked with the arrow keys.

import { html, shortened, svg } from "../dom";
import type { Outline, Span } from "../protocol";
import { Folding, type Shape } from "./folding";
import { type Box, LONGEST_LABEL, NODE_HEIGHT, place } from "./placing";

/** A tree is scaled to its room within these bounds. Beyond them it scrolls. */
const SCALES = { least: 0.65, most: 1.4 };

function drawNode(shape: Shape, { x, y, width }: Box, isSplit: boolean): SVGGElement {
  const role = shape.label[0]?.[0] ?? "sign";
  const text = svg("text", { dy: 5.5 });
  let isLowered = false;
  for (const [, part, subscript] of [...shape.label, ...(shape.isFolded ? [["sign", " …"]] : [])]) {
    text.append(svg("tspan", isLowered ? { dy: -4 } : {}, shortened(part ?? "", LONGEST_LABEL)));
    isLowered = Boolean(subscript);
    if (subscript)
      text.append(svg("tspan", { dy: 4, class: "sub" }, shortened(subscript, LONGEST_LABEL)));
  }
  const rx = role === "name" ? NODE_HEIGHT / 2 : 4;
  const node = svg(
    "g",
    {
      class: `node ${role}${isSplit ? " split" : ""}`,
      transform: `translate(${x} ${y})`,
      role: "treeitem",
      tabindex: -1,
      "aria-level": shape.depth + 1,
      "aria-label": shortened(shape.label.flatMap((part) => part.slice(1)).join(""), 200),
    },
    isSplit && svg("title", {}, "Another tree differs from here on"),
    svg("rect", { x: -width / 2, y: -NODE_HEIGHT / 2, width, height: NODE_HEIGHT, rx }),
    text,
  );
  if (shape.isFolded || shape.children.length > 0) node.ariaExpanded = `${!shape.isFolded}`;
  return node;
}

function neighbour(shape: Shape, key: string, shapes: Shape[]): Shape | undefined {
  const row = shapes.filter(({ depth }) => depth === shape.depth);
  const at = row.indexOf(shape);
  return {
    ArrowUp: shape.parent ?? shape,
    ArrowDown: shape.children[0] ?? shape,
    ArrowLeft: row[at - 1] ?? shape,
    ArrowRight: row[at + 1] ?? shape,
    Home: shapes[0],
  }[key];
}

/** `point` hears the span of the node that is pointed at or has the focus. */
export function drawTree(
  outline: Outline,
  title: string,
  point: (span: Span | null) => void,
): HTMLElement {
  const folding = new Folding(outline);
  const frame = html("div", { class: "drawing" });

  /** Draws it all, and gives the focus to `focused`. */
  const draw = (focused?: number): void => {
    const shapes = folding.shapes();
    const { boxOf, width, height } = place(shapes);
    const nodes = new Map<Shape, SVGGElement>();
    let edges = "";
    for (const shape of shapes) {
      const box = boxOf(shape);
      const node = drawNode(shape, box, shape.node === outline.split && !shape.isStandIn);
      nodes.set(shape, node);
      if (shape.parent) {
        const { x, y } = boxOf(shape.parent);
        edges += `M${x} ${y + NODE_HEIGHT / 2}L${box.x} ${box.y - NODE_HEIGHT / 2}`;
      }
      const toggle = (): void => {
        if (shape.isFolded) folding.open(shape.node);
        else if (shape.children.length > 0) folding.fold(shape.node);
        else return;
        draw(shape.node);
      };
      node.addEventListener("click", toggle);
      node.addEventListener("keydown", (event) => {
        const next = neighbour(shape, event.key, shapes);
        if (next) nodes.get(next)?.focus();
        else if (event.key === "Enter" || event.key === " ") toggle();
        else return;
        event.preventDefault();
      });
      for (const type of ["pointerenter", "focus"])
        node.addEventListener(type, () => point(shape.span));
      for (const type of ["pointerleave", "blur"]) node.addEventListener(type, () => point(null));
    }
    const picture = svg(
      "svg",
      { viewBox: `0 0 ${width} ${height}`, role: "tree", "aria-label": title },
      svg("path", { d: edges, "aria-hidden": "true" }),
      ...nodes.values(),
    );
    const fitted = `min(100cqw, ${(100 * width) / height}cqh)`;
    picture.style.width = `clamp(${width * SCALES.least}px, ${fitted}, ${width * SCALES.most}px)`;
    frame.replaceChildren(picture);

    // Tab stops at one node of the tree.
    const stop = nodes.get(shapes.find(({ node }) => node === (focused ?? 0)) as Shape);
    stop?.setAttribute("tabindex", "0");
    if (focused !== undefined) stop?.focus();
    else requestAnimationFrame(() => centre(frame, stop));
  };
  draw();
  return frame;
}

function centre(frame: HTMLElement, root: Element | undefined): void {
  const [outer, inner] = [frame.getBoundingClientRect(), root?.getBoundingClientRect()];
  if (inner) frame.scrollLeft += inner.x + inner.width / 2 - (outer.x + outer.width / 2);
}
