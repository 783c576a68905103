// The one evaluator: of a dictionary's expressions, of typed equations, and of the solver's formulas.
import type { DimensionRule, FunctionRow } from './functions.ts';
import { didYouMean } from './suggest.ts';
import type { Components } from './tensors.ts';
import { ShapeError, shapeName } from './tensors.ts';
import type { Call, Syntax } from './tree.ts';
import { ExpressionError } from './tree.ts';

/** What the leaves and calls of a tree stand for. */
export interface Interpretation<Value> {
  number(value: number): Value;
  name(name: string, column: number): Value;
  call(tree: Call, operands: Value[]): Value;
}

export function interpret<Value>(tree: Syntax, meaning: Interpretation<Value>): Value {
  if (tree.kind === 'number') return meaning.number(tree.value);
  if (tree.kind === 'name') return meaning.name(tree.name, tree.column);
  return meaning.call(
    tree,
    tree.operands.map((operand) => interpret(operand, meaning)),
  );
}

const listed = (shapes: readonly string[]): string => `(${shapes.join(', ')})`;

function formsOf(forms = ''): string[] {
  return forms
    .split(' ')
    .map((form) => listed(Array.from(form, (letter) => (letter === 's' ? 'scalar' : 'vector'))));
}

/** Finds functions by name and operands, and words the refusals. */
export class FunctionTable<Scalar> {
  private readonly rows = new Map<string, FunctionRow<Scalar>[]>();
  private readonly forms?: Map<string, string[]>;

  /** With `listedFormsOnly`, a function exists only in its `forms`, and so there are no tensors. */
  constructor(rows: readonly FunctionRow<Scalar>[], { listedFormsOnly = false } = {}) {
    this.forms = listedFormsOnly ? new Map() : undefined;
    for (const row of rows) {
      const [name, , , forms] = row;
      if (listedFormsOnly && forms === undefined) continue;
      this.rows.set(name, [...(this.rows.get(name) ?? []), row]);
      this.forms?.set(name, [...(this.forms.get(name) ?? []), ...formsOf(forms)]);
    }
  }

  has(name: string): boolean {
    return this.rows.has(name);
  }

  /** A mistake is reported at `column`. */
  apply(name: string, operands: readonly Components<Scalar>[], column: number): Components<Scalar> {
    const [, , compute] = this.find(name, operands, column);
    try {
      return compute(...operands);
    } catch (error) {
      throw error instanceof ShapeError ? this.mismatch(name, operands, column) : error;
    }
  }

  dimensionRule(
    name: string,
    operands: readonly Components<Scalar>[],
    column: number,
  ): DimensionRule {
    return this.find(name, operands, column)[1];
  }

  private find(
    name: string,
    operands: readonly Components<Scalar>[],
    column: number,
  ): FunctionRow<Scalar> {
    const rows = this.rows.get(name);
    if (!rows) {
      const hint = didYouMean(name, this.rows.keys());
      throw new ExpressionError(`Unknown function "${name}".${hint}`, column);
    }
    const row = rows.find(([, , compute]) => compute.length === operands.length);
    const fits = this.forms?.get(name)?.includes(listed(operands.map(shapeName))) ?? true;
    if (!row || !fits) throw this.mismatch(name, operands, column);
    return row;
  }

  private mismatch(
    name: string,
    operands: readonly Components<Scalar>[],
    column: number,
  ): ExpressionError {
    const [found, forms] = [listed(operands.map(shapeName)), this.forms?.get(name)];
    let text = `"${name}" cannot take ${found}.`;
    if (forms) text = `"${name}" takes ${forms.join(' or ')}, but was given ${found}.`;
    if (name === '^') text = '"^" is the cross product of two vectors. Write a power as pow(a, b).';
    return new ExpressionError(text, column);
  }
}
