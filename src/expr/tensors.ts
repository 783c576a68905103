// Scalars, vectors and tensors, whatever their components are: numbers at samples, or formulas.

/** 1, 3 or 9 components, row by row. */
export type Components<Scalar> = readonly Scalar[];

/** Operands whose shapes do not fit an operation. */
export class ShapeError extends Error {
  constructor(...operands: Components<unknown>[]) {
    super(`These operands do not fit: ${operands.map(shapeName).join(', ')}.`);
  }
}

export function shapeName({ length }: Components<unknown>): string {
  return { 1: 'scalar', 3: 'vector', 9: 'tensor' }[length] ?? `list of ${length}`;
}

/** Where each of a tensor's nine components lies among the six of a symmetric one. */
export const symmetricParts = [0, 1, 2, 1, 3, 4, 2, 4, 5];

/** Applies an operation to each component. A scalar goes with every component of the others. */
export function componentwise<Scalar>(
  operate: (...parts: Scalar[]) => Scalar,
  ...values: Components<Scalar>[]
): Components<Scalar> {
  const length = Math.max(...values.map((value) => value.length));
  if (values.some((value) => value.length !== length && value.length !== 1))
    throw new ShapeError(...values);
  return Array.from({ length }, (_, i) => operate(...values.map((value) => value[i] ?? value[0])));
}

type Product<Scalar> = (a: Components<Scalar>, b: Components<Scalar>) => Components<Scalar>;

/** `inner` contracts the last index of one with the first of the other. */
export function tensorProducts<Scalar>(
  add: (x: Scalar, y: Scalar) => Scalar,
  multiply: (x: Scalar, y: Scalar) => Scalar,
): Record<'outer' | 'inner', Product<Scalar>> {
  return {
    outer: (a, b) => a.flatMap((first) => b.map((second) => multiply(first, second))),
    inner(a, b) {
      if (a.length < 3 || b.length < 3) throw new ShapeError(a, b);
      const columns = b.length / 3;
      return Array.from({ length: (a.length / 3) * columns }, (_, i) => {
        const [row, column] = [Math.floor(i / columns), i % columns];
        const [x, y, z] = [0, 1, 2].map((k) => multiply(a[3 * row + k], b[k * columns + column]));
        return add(add(x, y), z);
      });
    },
  };
}
