import { operate, raised } from './algebra.ts';
import { labelAfter } from './labels.ts';
import type { Memory } from './memory.ts';
import type { Loop, Node, Reduction } from './node.ts';
import { isReduction, reduce } from './node.ts';

export type Rewriter = (node: Node) => Node;

/**
 * Rebuilds formulas from the leaves up. Where `replace` gives a node, that stands in as it is.
 * New nodes take the labels of the old, with `suffix` after them.
 */
export function rewriter(
  replace: (node: Node, again: Rewriter) => Node | undefined,
  suffix = '',
): Rewriter {
  const known = new Map<Node, Node>();
  const rewrite: Rewriter = (node) => {
    let result = known.get(node);
    if (!result) {
      result = replace(node, rewrite) ?? rebuilt(node, node.operands.map(rewrite));
      known.set(node, labelAfter(node, result, suffix));
    }
    return result;
  };
  return rewrite;
}

function rebuilt(node: Node, operands: Node[]): Node {
  const { operation, subject, value } = node;
  if (operands.every((operand, i) => operand === node.operands[i])) return node;
  if (operation === 'load') return (subject as Memory).load(operands[0], value);
  if (operation === 'level') return raised(value, operands[0]);
  if (!isReduction(node)) return operate(operation, ...operands);
  return reduce(subject as Loop, operation.slice(0, 3) as Reduction, operands[0]);
}

/** Puts nodes in the place of others. A loop belongs to its thread, so its result cannot be moved. */
export function substitution(replacements: ReadonlyMap<Node, Node>): Rewriter {
  return rewriter((node) => {
    if (isReduction(node)) throw new Error("Store a sum over a cell's faces before using it here.");
    return replacements.get(node);
  });
}

/** Drops what matters to derivatives alone, after which equal values are equal nodes. */
export function valuesOnly(): Rewriter {
  return rewriter((node, again) =>
    node.operation === 'withSlope' ? again(node.operands[0]) : undefined,
  );
}
