import { Graph, layout } from "@dagrejs/dagre";

export const BOX = { width: 116, height: 36 };
const LABEL_CHARACTER_PX = 6;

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
  links: (Link & Point & { points: Point[] })[];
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

/** Lays each cascade out with its water running down the page. Positions are centres. */
export function layOutCascades<Node extends { name: string }, Link extends Reach>(
  allNodes: readonly Node[],
  allLinks: readonly Link[],
): Cascade<Node, Link>[] {
  return connectedSets(allNodes, allLinks).map((nodes) => {
    // The graph keeps its nodes in plain objects, where a name such as "constructor" is taken.
    const ids = new Map(nodes.map(({ name }, i) => [name, `n${i}`]));
    const links = allLinks.filter(({ from }) => ids.has(from));
    const edges = links.map(({ from, to }, i) => ({ v: ids.get(from)!, w: ids.get(to)!, name: `e${i}` }));
    const graph = new Graph({ multigraph: true });
    graph.setGraph({ nodesep: 8, edgesep: 8, ranksep: 18, marginx: 4, marginy: 4 });
    for (const id of ids.values()) graph.setNode(id, { ...BOX });
    edges.forEach((edge, i) =>
      graph.setEdge(edge, { width: links[i].label.length * LABEL_CHARACTER_PX, height: 12, labelpos: "c" }),
    );
    layout(graph);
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
        return { ...link, x, y, points };
      }),
    };
  });
}
