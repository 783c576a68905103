import type { Dialect } from './dialects.ts';
import type { Memory, Store } from './memory.ts';
import type { Loop, Node } from './node.ts';
import { constant, isReduction } from './node.ts';
import { primitives } from './primitives.ts';

/** Names what a pass binds. */
export interface Symbols {
  array(memory: Memory): string;
  /** For a parameter, and for a constant that is passed as one. */
  uniform(node: Node): string;
}

/** The work of one run through a loop. */
interface Stage {
  readonly loop: Loop;
  /** How many runs must come before it, one after the other. */
  readonly depth: number;
  readonly reductions: Node[];
  readonly stores: Store[];
}

/** In place of a word's number. Not every compiler joins the loads of a vector's words by itself. */
const wholeElement = -1;

const starts: Readonly<Record<string, number>> = { add: 0, min: 3e38, max: -3e38 };

/**
 * Other constants are passed as parameters. One shader then serves every mesh size and every
 * viscosity, and a driver that keeps compiled shaders need not compile it again.
 */
function isLiteral({ value, integer }: Node): boolean {
  return Math.abs(value) <= 64 && (integer || Number.isInteger(16 * value));
}

export const nodesOf = ({ index, values }: Store): Node[] => [index, ...values];

function planStages(stores: readonly Store[]): Stage[] {
  const stages: Stage[] = [];
  const stageAt = (loop: Loop, depth: number): Stage => {
    const known = stages.find((stage) => stage.loop === loop && stage.depth === depth);
    return known ?? stages[stages.push({ loop, depth, reductions: [], stores: [] }) - 1];
  };
  const depths = new Map<Node, number>();
  const deepest = (nodes: readonly Node[]): number => Math.max(0, ...nodes.map(depthOf));
  function depthOf(node: Node): number {
    let depth = depths.get(node);
    if (depth === undefined) {
      depth = deepest(node.operands);
      if (isReduction(node)) stageAt(node.subject as Loop, depth++).reductions.push(node);
      depths.set(node, depth);
    }
    return depth;
  }
  for (const store of stores) {
    const depth = deepest(nodesOf(store));
    if (store.index.loop) stageAt(store.index.loop, depth).stores.push(store);
  }
  return stages.sort((a, b) => a.depth - b.depth || +a.loop.rare - +b.loop.rare);
}

/** The statements of one thread. All sums over one loop share one run through it where they can. */
export function emit(stores: readonly Store[], dialect: Dialect, symbols: Symbols): string {
  const writer = new Writer(dialect, symbols);
  for (const stage of planStages(stores)) writer.stage(stage);
  writer.stores(stores.filter(({ index }) => !index.loop));
  return writer.lines.join('\n');
}

class Writer {
  readonly lines: string[] = [];
  private names = new Map<Node, string>();
  private count = 0;

  constructor(
    private readonly dialect: Dialect,
    private readonly symbols: Symbols,
  ) {}

  stage({ loop, reductions, stores }: Stage): void {
    const { lines, dialect } = this;
    const [start, end] = [this.name(loop.start), this.name(loop.end)];
    const totals = reductions.map(({ operation }) =>
      this.declare(dialect.variable, this.name(constant(starts[operation.slice(0, 3)]))),
    );
    const roots = [...reductions.map(({ operands }) => operands[0]), ...stores.flatMap(nodesOf)];
    if (!loop.rare) this.hoist(roots, new Set());

    const outside = new Map(this.names);
    if (loop.rare) lines.push(`if (${start} < ${end}) {`);
    this.hoist(roots, new Set());
    const slot = `v${this.count++}`;
    const stride = dialect.literal(loop.stride, true);
    lines.push(
      `for (${dialect.variable} ${slot} = ${start}; ${slot} < ${end}; ${slot} += ${stride}) {`,
    );
    this.names.set(loop.slot, slot);
    reductions.forEach(({ operation, operands }, i) => {
      const merged = this.primitive(operation.slice(0, 3), [totals[i], this.name(operands[0])]);
      lines.push(`${totals[i]} = ${merged};`);
    });
    this.stores(stores);
    lines.push(loop.rare ? '}}' : '}');

    this.names = outside;
    reductions.forEach((node, i) => this.names.set(node, totals[i]));
  }

  /** Everything is computed before anything is stored, so a pass may overwrite what it reads. */
  stores(stores: readonly Store[]): void {
    const named = stores.map((store) => nodesOf(store).map((node) => this.name(node)));
    stores.forEach(({ memory }, i) => {
      const [index, ...values] = named[i];
      this.lines.push(
        this.dialect.store(this.symbols.array(memory), memory.element, index, values),
      );
    });
  }

  /** Computes all that some nodes need and that does not change within their loop. */
  private hoist(nodes: readonly Node[], seen: Set<Node>): void {
    for (const node of nodes) {
      if (seen.has(node) || node.operation === 'memory') continue;
      seen.add(node);
      if (node.loop) this.hoist(node.operands, seen);
      else this.name(node);
    }
  }

  private name(node: Node): string {
    const { operation } = node;
    if (operation === 'thread') return 'thread';
    if (operation === 'constant' && isLiteral(node)) {
      return this.dialect.literal(node.value, node.integer);
    }
    if (operation === 'constant' || operation === 'parameter') {
      return this.dialect.parameter(this.symbols.uniform(node));
    }
    return this.named(node, () => this.text(node));
  }

  private named(node: Node, text: () => string): string {
    let name = this.names.get(node);
    if (!name) this.names.set(node, (name = this.declare(this.dialect.fixed, text())));
    return name;
  }

  private declare(keyword: string, text: string): string {
    const name = `v${this.count++}`;
    this.lines.push(`${keyword} ${name} = ${text};`);
    return name;
  }

  private text(node: Node): string {
    const { dialect } = this;
    const { operation, operands } = node;
    if (operation === 'load') {
      const memory = node.subject as Memory;
      const index = this.name(operands[0]);
      return dialect.load(this.symbols.array(memory), memory.element, index, node.value, (text) =>
        this.named(memory.load(operands[0], wholeElement), () => text),
      );
    }
    if (operation === 'level')
      return `${this.name(constant(node.value))} + ${this.name(operands[0])}`;
    if (operation === 'select') {
      return dialect.select(
        this.truth(operands[0]),
        this.name(operands[1]),
        this.name(operands[2]),
      );
    }
    if (!(operation in primitives))
      throw new Error(`A formula uses a ${operation} out of its place.`);
    if (primitives[operation].tests) return dialect.number(this.truth(node));
    return this.primitive(
      operation,
      operands.map((operand) => this.name(operand)),
    );
  }

  private truth(node: Node): string {
    if (!primitives[node.operation]?.tests) {
      return `${this.name(node)} != ${this.dialect.literal(0, node.integer)}`;
    }
    return this.primitive(
      node.operation,
      node.operands.map((operand) => this.name(operand)),
    );
  }

  private primitive(operation: string, operands: readonly string[]): string {
    return primitives[operation][this.dialect.name].replace(/\$(\d)/g, (_, i) => operands[+i]);
  }
}
