/** Something that formulas read and that may change: they tell by its stamp whether it has. */
export interface Input {
  changed: number;
}

/** A loop within one thread. Loops do not nest. */
export interface Loop {
  readonly start: Node;
  readonly end: Node;
  readonly stride: number;
  /** Most threads skip it, so what it alone needs is computed inside it. */
  readonly rare: boolean;
  readonly slot: Node;
  /** What it runs over, such as `boundary faces`. */
  readonly name?: string;
}

/** What generated WGSL calls a value, and the equation that its heading gives for it. */
export interface Label {
  readonly name: string;
  readonly equation?: string;
  /** Made up for a derivative. It gives way to a name that a formula gives. */
  readonly provisional?: boolean;
}

/** What makes a node, besides its operands. */
interface Details {
  readonly integer?: boolean;
  /** A constant's value, the word that a load takes from its element, or the level of `level`. */
  readonly value?: number;
  /** The parameter, the array that is loaded from, or the loop that is run or counted. */
  readonly subject?: object;
}

let nodeCount = 0;

/**
 * One number in a formula. Equal formulas are the same object, so whatever is written twice is
 * computed once. Integers serve as indices alone; truth values are the reals 0 and 1.
 */
export class Node {
  readonly id = nodeCount++;
  readonly integer: boolean;
  readonly value: number;
  readonly subject?: object;
  /** The same for every thread. */
  readonly uniform: boolean;
  /** The loop in which it has its value. */
  loop?: Loop;
  label?: Label;
  /** Refers to nothing that belongs to one solver. */
  readonly timeless: boolean;
  private users?: Map<string, Node>;

  constructor(
    readonly operation: string,
    readonly operands: readonly Node[] = [],
    { integer = false, value = 0, subject }: Details = {},
  ) {
    [this.integer, this.value, this.subject] = [integer, value, subject];
    const isLeaf = operands.length === 0;
    this.uniform = isLeaf
      ? operation === 'constant' || operation === 'parameter'
      : operands.every(({ uniform }) => uniform);
    this.timeless = !subject && operands.every(({ timeless }) => timeless);
    for (const { loop } of operands) {
      if (loop && this.loop && loop !== this.loop) throw new Error('A formula mixes two loops.');
      this.loop ??= loop;
    }
  }

  /**
   * The one node of this kind on these operands. It is filed with the newest of them that belongs
   * to a solver, so that a solver's formulas are collected with it.
   */
  static of(operation: string, operands: readonly Node[], details: Details = {}): Node {
    const host = operands.reduce((best, node) =>
      (best.timeless === node.timeless ? node.id > best.id : best.timeless) ? node : best,
    );
    const ids = operands.map(({ id }) => id);
    if (commutative.has(operation)) ids.sort((a, b) => a - b);
    const key = `${operation} ${details.value ?? ''} ${ids.join(' ')}`;
    let node = (host.users ??= new Map()).get(key);
    if (!node) host.users.set(key, (node = new Node(operation, operands, details)));
    return node;
  }
}

const commutative = new Set(['add', 'multiply', 'min', 'max', 'equal']);

const reals = new Map<number, Node>();
const integers = new Map<number, Node>();

export function constant(value: number, integer = false): Node {
  const known = integer ? integers : reals;
  let node = known.get(value);
  if (!node) known.set(value, (node = new Node('constant', [], { value: value + 0, integer })));
  return node;
}

export const whole = (value: number): Node => constant(value, true);
export const zero = constant(0);
export const one = constant(1);

/** The index of the item that a pass is working on. */
export const thread = new Node('thread', [], { integer: true });

export function isConstant(node: Node, value = node.value): boolean {
  return node.operation === 'constant' && node.value === value;
}

export function createLoop(
  start: Node,
  end: Node,
  stride: number,
  rare = false,
  name?: string,
): Loop {
  const loop = { start, end, stride, rare, name, slot: start };
  loop.slot = new Node('slot', [], { integer: true, subject: loop });
  loop.slot.loop = loop;
  return loop;
}

export type Reduction = 'add' | 'min' | 'max';

/** Over an empty loop, a minimum is very large and a maximum very small. It has no derivative. */
export function reduce(loop: Loop, how: Reduction, body: Node): Node {
  if (how === 'add' && body === zero) return zero;
  const node = Node.of(`${how}Over`, [body, loop.slot], { subject: loop });
  node.loop = undefined;
  return node;
}

export function isReduction({ operation }: Node): boolean {
  return operation.endsWith('Over');
}

let stamps = 0;

/** Later than every stamp before it. */
export const nextStamp = (): number => ++stamps;
export const lastStamp = (): number => stamps;

/** A number that the host sets between passes. */
export class Parameter implements Input {
  readonly node: Node;
  changed = 0;
  readonly listeners: ((value: number) => void)[] = [];

  constructor(
    private current = 0,
    integer = false,
    name?: string,
  ) {
    this.node = new Node('parameter', [], { integer, subject: this });
    if (name) this.node.label = { name };
  }

  /** As a scalar for formulas. */
  get value(): readonly Node[] {
    return [this.node];
  }

  get(): number {
    return this.current;
  }

  set(value: number): void {
    if (value === this.current) return;
    this.current = value;
    this.changed = nextStamp();
    for (const listener of this.listeners) listener(value);
  }
}
