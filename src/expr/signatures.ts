import type { ValueType } from './tree.ts';

/** One way of calling a function or an operator. */
export interface Signature {
  readonly operands: readonly ValueType[];
  readonly result: ValueType;
  /** What a code generator must implement. Where the result is a vector, it acts on each component. */
  readonly operation: string;
}

const TYPES: Readonly<Record<string, ValueType>> = { s: 'scalar', v: 'vector' };

/** `'sv>v'` takes a scalar and a vector, and gives a vector. */
function forms(operation: string, ...shapes: string[]): Signature[] {
  return shapes.map((shape) => {
    const [operands, result] = shape.split('>');
    return {
      operation,
      operands: Array.from(operands, (letter) => TYPES[letter]),
      result: TYPES[result],
    };
  });
}

function family(names: string, ...shapes: string[]): [string, Signature[]][] {
  return names.split(' ').map((name) => [name, forms(name, ...shapes)]);
}

export const SIGNATURES: ReadonlyMap<string, readonly Signature[]> = new Map([
  ...family('+', 'ss>s', 'vv>v'),
  ['-', [...forms('-', 'ss>s', 'vv>v'), ...forms('negate', 's>s', 'v>v')]],
  ...family('*', 'ss>s', 'sv>v', 'vs>v'),
  ...family('/', 'ss>s', 'vs>v'),
  ...family('% < <= > >= == != && || pow atan2 hypot', 'ss>s'),
  ...family('?:', 'sss>s', 'svv>v'),
  ['&', forms('dot', 'vv>s')],
  ['^', forms('cross', 'vv>v')],
  ...family('.x .y .z', 'v>s'),
  ...family('vector', 'sss>v'),
  ...family('! bool sqr sqrt cbrt exp log log10 degToRad radToDeg', 's>s'),
  ...family('sin cos tan asin acos atan sinh cosh tanh asinh acosh atanh', 's>s'),
  ...family('abs sign pos pos0 neg neg0 floor ceil round trunc', 's>s'),
  ['mag', [...forms('abs', 's>s'), ...forms('length', 'v>s')]],
  ['magSqr', [...forms('sqr', 's>s'), ...forms('lengthSquared', 'v>s')]],
  ['min', [...forms('min', 'ss>s', 'vv>v'), ...forms('least', 's>s', 'v>v')]],
  ['max', [...forms('max', 'ss>s', 'vv>v'), ...forms('greatest', 's>s', 'v>v')]],
  ...family('sum average', 's>s', 'v>v'),
]);
