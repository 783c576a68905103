import type { Dialect } from './dialects.ts';
import type { Expression } from './expression.ts';
import { applied, atom, isAtom, repeatsOperand } from './expression.ts';
import { capitalised } from './labels.ts';
import type { Memory, Store } from './memory.ts';
import { nodesOf } from './memory.ts';
import type { Loop, Node } from './node.ts';
import { constant } from './node.ts';
import { primitives } from './primitives.ts';
import type { Stage } from './stages.ts';
import { planStages } from './stages.ts';
import type { Symbols } from './symbols.ts';
import type { Uses } from './uses.ts';
import { usesIn } from './uses.ts';

/** In place of a word's number. Not every compiler joins the loads of a vector's words by itself. */
const wholeElement = -1;

const starts: Readonly<Record<string, number>> = { add: 0, min: 3e38, max: -3e38 };

/** The guard against division by zero, and the ends of the range. */
const extremes = [1e-30, 3e38];

/**
 * Other constants are passed as parameters. One shader then serves every mesh size and every
 * viscosity, and a driver that keeps compiled shaders need not compile it again.
 */
function isLiteral({ value, integer }: Node): boolean {
  const size = Math.abs(value);
  return (size <= 64 && (integer || Number.isInteger(16 * value))) || extremes.includes(size);
}

const isTest = ({ operation }: Node): boolean => primitives[operation]?.tests === true;

export interface Body {
  readonly lines: readonly string[];
  /** Those of the named values in it, each after those that it uses. */
  readonly equations: readonly string[];
}

/** The statements of one thread. */
export function emit(stores: readonly Store[], dialect: Dialect, symbols: Symbols): Body {
  const writer = new Writer(dialect, symbols, usesIn(stores));
  for (const stage of planStages(stores)) writer.stage(stage);
  writer.stores(stores.filter(({ index }) => !index.loop));
  return { lines: writer.lines, equations: [...writer.equations] };
}

/**
 * A value gets a variable if it has a label, is used twice, is loaded from memory or would make a
 * line too long. What is written in place is therefore free of loads, and no store can change it.
 */
class Writer {
  readonly lines: string[] = [];
  readonly equations = new Set<string>();
  /** The variable of a test holds its truth value. */
  private variables = new Map<Node, Expression>();
  private indent = '  ';

  constructor(
    private readonly dialect: Dialect,
    private readonly symbols: Symbols,
    private readonly uses: Uses,
  ) {}

  stage({ loop, reductions, stores }: Stage): void {
    const { dialect, symbols } = this;
    const roots = [...reductions.map(({ operands }) => operands[0]), ...stores.flatMap(nodesOf)];
    if (!loop.rare) this.hoist(roots, new Set());

    this.paragraph();
    if (loop.name) dialect.comment(`Over the ${loop.name}.`).forEach((text) => this.line(text));
    const [start, end] = [loop.start, loop.end].map((node) => this.held(node).text);
    const totals = reductions.map((node) => {
      const first = this.value(constant(starts[node.operation.slice(0, 3)]));
      return this.declare(first, totalName(node, loop, this.uses), dialect.variable);
    });
    const runThrough = (): void => {
      const slot = symbols.local('slot');
      const step = `${slot} += ${dialect.literal(loop.stride, true)}`;
      this.block(`for (${dialect.variable} ${slot} = ${start}; ${slot} < ${end}; ${step})`, () => {
        this.variables.set(loop.slot, atom(slot));
        reductions.forEach((node, i) => this.accumulate(node, totals[i]));
        this.stores(stores);
      });
    };
    if (!loop.rare) symbols.scoped(runThrough);
    else {
      this.block(`if (${start} < ${end})`, () => {
        this.hoist(roots, new Set());
        runThrough();
      });
    }
    this.paragraph();
    reductions.forEach((node, i) => this.variables.set(node, totals[i]));
    for (const { label } of reductions) if (label?.equation) this.equations.add(label.equation);
  }

  /** Everything is loaded before anything is stored, so a pass may overwrite what it reads. */
  stores(stores: readonly Store[]): void {
    const texts = stores.map((store) => nodesOf(store).map((node) => this.value(node).text));
    if (stores.length > 0) this.paragraph();
    stores.forEach(({ memory }, i) => {
      const [index, ...values] = texts[i];
      const lines = this.dialect.store(this.symbols.array(memory), memory.element, index, values);
      for (const line of lines) this.line(line);
    });
  }

  private accumulate({ operation, operands }: Node, total: Expression): void {
    const [how, term] = [operation.slice(0, 3), this.value(operands[0])];
    if (how === 'add') this.line(`${total.text} += ${term.text};`);
    else this.line(`${total.text} = ${applied(how, this.dialect.name, [total, term]).text};`);
  }

  private line(text: string): void {
    this.lines.push(this.indent + text);
  }

  private paragraph(): void {
    const last = this.lines.at(-1);
    if (last && !last.endsWith('{')) this.lines.push('');
  }

  private block(opening: string, write: () => void): void {
    const [variables, indent] = [new Map(this.variables), this.indent];
    this.line(`${opening} {`);
    this.indent += '  ';
    this.symbols.scoped(write);
    [this.variables, this.indent] = [variables, indent];
    this.line('}');
  }

  private declare({ text }: Expression, name?: string, keyword = this.dialect.fixed): Expression {
    const variable = this.symbols.local(name);
    this.line(`${keyword} ${variable} = ${text};`);
    return atom(variable);
  }

  /** Computes all that some nodes need and that does not change within their loop. */
  private hoist(nodes: readonly Node[], seen: Set<Node>): void {
    for (const node of nodes) {
      if (seen.has(node) || node.operation === 'memory') continue;
      seen.add(node);
      if (node.loop) this.hoist(node.operands, seen);
      else this.held(node);
    }
  }

  private value(node: Node): Expression {
    const written = this.written(node);
    return isTest(node) ? atom(this.dialect.number(written.text)) : written;
  }

  private truth(node: Node): Expression {
    if (isTest(node)) return this.written(node);
    return applied('unequal', this.dialect.name, [
      this.written(node),
      this.written(constant(0, node.integer)),
    ]);
  }

  /** A node that is computed here, and not again where it is used. */
  private held(node: Node): Expression {
    return this.written(node, true);
  }

  private written(node: Node, hold = false): Expression {
    const { dialect, symbols } = this;
    const { operation, label } = node;
    if (operation === 'thread') return atom(symbols.thread);
    if (operation === 'parameter') return atom(symbols.uniform(node, label?.name ?? 'parameter'));
    if (operation === 'constant') {
      if (isLiteral(node)) return atom(dialect.literal(node.value, node.integer));
      const whole = this.uses.partOf.get(node)?.replace(/[XYZ]+$/, '');
      return atom(symbols.uniform(node, whole ? `${whole}Constant` : 'constant'));
    }
    const known = this.variables.get(node);
    if (known) return known;

    let expression = operation === 'load' ? this.load(node) : this.operation(node);
    if (label?.equation) this.equations.add(label.equation);
    if (operation !== 'load') {
      const inPlace =
        !hold && !label && !this.uses.shared.has(node) && dialect.longestExpression > 0;
      if (inPlace) return expression;
      expression = this.declare(expression, label?.name);
    }
    this.variables.set(node, expression);
    return expression;
  }

  private load(node: Node): Expression {
    const { dialect } = this;
    const memory = node.subject as Memory;
    const [index] = node.operands;
    const array = this.symbols.array(memory);
    const loaded = (name = entryName(array, index)): Expression => {
      const place = dialect.load(array, memory.element, this.value(index).text, node.value);
      return this.declare(atom(place), name);
    };
    if (!dialect.wordOf || !memory.isWide) return loaded(node.label?.name);
    const whole = memory.load(index, wholeElement);
    const element = this.variables.get(whole) ?? loaded();
    this.variables.set(whole, element);
    const word = atom(dialect.wordOf(element.text, node.value));
    return node.label ? this.declare(word, node.label.name) : word;
  }

  private operation(node: Node): Expression {
    const { operation, operands } = node;
    if (operation === 'level') {
      return this.fitted('add', [this.value(constant(node.value)), this.value(operands[0])]);
    }
    if (operation === 'select') {
      const [test, ...choices] = operands;
      return this.fitted('select', [this.truth(test), ...choices.map((each) => this.value(each))]);
    }
    if (!(operation in primitives)) {
      throw new Error(`A formula uses a ${operation} out of its place.`);
    }
    return this.fitted(
      operation,
      operands.map((operand) => this.value(operand)),
    );
  }

  /** Moves operands into variables, the longest first, until the expression fits on a line. */
  private fitted(operation: string, operands: Expression[]): Expression {
    const { name, longestExpression } = this.dialect;
    const room = repeatsOperand(operation, name) ? 0 : longestExpression;
    for (;;) {
      const expression = applied(operation, name, operands);
      if (expression.text.length <= room) return expression;
      const lengths = operands.map((operand) => (isAtom(operand) ? 0 : operand.text.length));
      const longest = lengths.indexOf(Math.max(...lengths));
      if (lengths[longest] === 0) return expression;
      operands[longest] = this.declare(operands[longest]);
    }
  }
}

/** For what is loaded and has no label: `rowSumsEntry`, `sourceAtNeighbour`. */
function entryName(array: string, { label }: Node): string {
  return label ? `${array}At${capitalised(label.name)}` : `${array}Entry`;
}

/** `fluxOverLinks`, `maxJumpOverLinks`. */
function totalName(reduction: Node, loop: Loop, { partOf }: Uses): string {
  if (reduction.label) return reduction.label.name;
  const how = reduction.operation.slice(0, 3);
  const term = reduction.operands[0].label?.name ?? partOf.get(reduction);
  const name = how === 'add' ? (term ?? 'sum') : how + capitalised(term ?? '');
  return loop.name ? `${name} over ${loop.name}` : `${name}Total`;
}
