import { Graph, layout } from "@dagrejs/dagre";

export const BOX = { width: 116, height: 36 };
const LABEL_CHARACTER_PX = 6;
const ARROW_PX = 7;

export interface Reach {
  from: string;
  to: string;
  label: string;
}

interface Point {
  x: number;
  y: number;
}

export interface Cascade<Node, Link> {
  width: number;
  height: number;
  nodes: (Node & Point)[];
  links: (Link & Point & { path: string })[];
}

/** The sets of reservoirs that water joins, largest first. */
function connectedSets<Node extends { name: string }>(
  nodes: readonly Node[],
  links: readonly Reach[],
): Node[][] {
  const setOf = new Map(nodes.map((node) => [node.name, [node]]));
  for (const { from, to } of links) {
    const [source, target] = [setOf.get(from)!, setOf.get(to)!];
    if (source === target) continue;
    target.push(...source);
    for (const { name } of source) setOf.set(name, target);
  }
  return [...new Set(setOf.values())].sort((a, b) => b.length - a.length);
}

/** Meets a box on its top or bottom. A line to its side would pass behind its neighbours, and seem to feed them. */
function port(box: Point, toward: Point): Point {
  const reach = BOX.width / 3;
  return {
    x: box.x + Math.max(-reach, Math.min(toward.x - box.x, reach)),
    y: box.y + (Math.sign(toward.y - box.y) * BOX.height) / 2,
  };
}

function route(from: Point, bends: Point[], to: Point): string {
  const end = port(to, bends.at(-1)!);
  const arrowY = end.y - Math.sign(to.y - end.y) * ARROW_PX;
  const points = [port(from, bends[0]), ...bends, { x: end.x, y: arrowY }, end];
  return `M${points.map(({ x, y }) => `${x} ${y}`).join("L")}`;
}

/** Lays each cascade out with its water running down the page. Positions are centres. */
export function layOutCascades<Node extends { name: string }, Link extends Reach>(
  allNodes: readonly Node[],
  allLinks: readonly Link[],
): Cascade<Node, Link>[] {
  return connectedSets(allNodes, allLinks).map((nodes) => {
    // The graph keeps its nodes in plain objects, where a name such as "constructor" is taken.
    const ids = new Map(nodes.map(({ name }, i) => [name, `n${i}`]));
    const links = allLinks.filter(({ from }) => ids.has(from));

    const edges = links.map(({ from, to }, i) => ({ v: ids.get(to)!, w: ids.get(from)!, name: `e${i}` }));
    const graph = new Graph({ multigraph: true });
    graph.setGraph({ rankdir: "BT", nodesep: 8, edgesep: 8, ranksep: 26, marginx: 4, marginy: 4 });
    for (const id of ids.values()) graph.setNode(id, { ...BOX });
    edges.forEach((edge, i) =>
      graph.setEdge(edge, { width: links[i].label.length * LABEL_CHARACTER_PX, height: 12, labelpos: "c" }),
    );
    // Walked from its mouth, as here, a river is a tree whose branches do not cross. The heuristic crosses some.
    layout(graph, { disableOptimalOrderHeuristic: true });
    const { width = 0, height = 0 } = graph.graph();
    return {
      width,
      height,
      nodes: nodes.map((node) => {
        const { x, y } = graph.node(ids.get(node.name)!);
        return { ...node, x, y };
      }),
      links: links.map((link, i) => {
        const { x, y, points } = graph.edge(edges[i]);
        const [from, to] = [edges[i].w, edges[i].v].map((id) => graph.node(id));
        return { ...link, x, y, path: route(from, points.slice(1, -1).reverse(), to) };
      }),
    };
  });
}
