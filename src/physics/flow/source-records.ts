import { tensorInFrame, toFrame } from '../../fv/frame.ts';
import type { Topology } from '../../fv/topology.ts';
import type { MomentumSource } from './problem.ts';
import type { Units } from './units.ts';

/** All momentum sources added up cell by cell, as the kernel `cellTerms` reads them. */
export interface SourceRecords {
  readonly accelerations?: Float64Array;
  readonly resistances?: Float64Array;
}

export function sourceRecords(
  sources: readonly MomentumSource[],
  time: number,
  { frame, cellCount, solverCells }: Topology,
  units: Units,
): SourceRecords {
  // A source that changes may bring either kind of term later.
  const changing = sources.some(({ varies }) => varies === 'withTime');
  let accelerations = changing ? new Float64Array(4 * cellCount) : undefined;
  let resistances = changing ? new Float64Array(24 * cellCount) : undefined;
  const vector = new Float64Array(3);
  for (const source of sources) {
    const { acceleration, linear, quadratic } = source.at(time);
    const cells = source.cells?.map((cell) => solverCells[cell]) ?? solverCells;
    for (let i = 0; acceleration && i < cells.length; i++) {
      accelerations ??= new Float64Array(4 * cellCount);
      const from = acceleration instanceof Float64Array ? 3 * i : 0;
      toFrame(frame, acceleration, from, units.time / units.speed, vector, 0);
      for (let axis = 0; axis < 3; axis++) accelerations[4 * cells[i] + axis] += vector[axis];
    }
    for (const [tensor, factor, start] of [
      [linear, units.time, 0],
      [quadratic, frame.length, 12],
    ] as const) {
      if (!tensor) continue;
      resistances ??= new Float64Array(24 * cellCount);
      for (const [at, value] of tensorInFrame(frame, tensor).entries()) {
        const [row, column] = [Math.floor(at / 3), at % 3];
        if (row !== column && Math.max(row, column) >= frame.dimensions) continue;
        for (const cell of cells)
          resistances[24 * cell + start + 4 * column + row] += factor * value;
      }
    }
  }
  return { accelerations, resistances };
}
