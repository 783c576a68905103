import type { Store } from './memory.ts';
import type { Loop, Node } from './node.ts';
import { isConstant } from './node.ts';

/** How a kernel uses its nodes. */
export interface Uses {
  /** Those that are used more than once. */
  readonly shared: ReadonlySet<Node>;
  /** For each, the name of a value that it is part of: one that is near to what is stored. */
  readonly partOf: ReadonlyMap<Node, string | undefined>;
}

export function usesIn(stores: readonly Store[]): Uses {
  const [partOf, shared] = [new Map<Node, string | undefined>(), new Set<Node>()];
  const use = (nodes: readonly Node[], name?: string): void => {
    for (const node of nodes) {
      if (partOf.has(node)) shared.add(node);
      else partOf.set(node, name);
    }
  };
  for (const { memory, index, values } of stores) {
    use([index]);
    use(values, memory.name);
  }
  for (const [{ operation, operands, subject, label }, outer] of partOf) {
    if (operation === 'slot') use([(subject as Loop).start, (subject as Loop).end]);
    else use(operands, label?.name ?? outer);
  }
  // A constant goes by the shortest name of a value that it is a plain factor of.
  const factorOf = new Map<Node, string>();
  for (const { operation, operands, label } of partOf.keys()) {
    if (!label || operation !== 'multiply' || !isConstant(operands[0])) continue;
    const known = factorOf.get(operands[0]);
    if (!known || label.name.length < known.length) factorOf.set(operands[0], label.name);
  }
  for (const [factor, name] of factorOf) partOf.set(factor, name);
  return { shared, partOf };
}
