import type { Vector } from '../foam/poly-mesh.ts';
import { f } from '../symbolic/formula.ts';
import type { Operand, Value } from '../symbolic/value.ts';

export interface Gravity {
  readonly acceleration: Vector;
  /** Taken from g . x to give OpenFOAM's `gh`. */
  readonly reference: number;
}

/** OpenFOAM's `gh`, with which p = p_rgh + rho gh. */
export function potential({ acceleration, reference }: Gravity, position: Operand): Value {
  return f`(${acceleration} & ${position}) - ${reference}`;
}
