// Names for the readers of generated WGSL. A label hangs on a node and is no part of its identity,
// so it changes no result, and no simplification or sharing.
import type { Node } from './node.ts';

/** `Ux`, `areaX`, `gradUxy`. The items of a list that is no tensor are numbered. */
export function componentName(name: string, component: number, components: number): string {
  if (components === 1) return name;
  const rank = [3, 9, 27].indexOf(components) + 1;
  if (rank === 0) return `${name}${component}`;
  const axes = [...component.toString(3).padStart(rank, '0')].map((axis) => 'xyz'[+axis]).join('');
  return name + (/(^.|[A-Z])$/.test(name) ? axes : axes.toUpperCase());
}

export const capitalised = (name: string): string => name.charAt(0).toUpperCase() + name.slice(1);

/**
 * The first label of a node holds. Nodes that all solvers share, such as constants, take none: the
 * text of a kernel would then depend on what was solved before.
 */
export function label(node: Node, name: string, equation?: string): Node {
  if (!node.timeless && (!node.label || node.label.provisional)) node.label = { name, equation };
  return node;
}

/** `dFlux_dUx`. */
export function labelDerivative(slope: Node, of: string, by: string): void {
  if (!slope.timeless) slope.label ??= { name: `d${capitalised(of)}_d${by}`, provisional: true };
}

/** Gives a node that was made from another the label of that one, with a suffix. */
export function labelAfter(source: Node, node: Node, suffix = ''): Node {
  if (!source.label || node.label) return node;
  return label(node, source.label.name + suffix, suffix ? undefined : source.label.equation);
}
