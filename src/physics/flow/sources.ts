import type { CellField } from '../../fv/field.ts';
import { f } from '../../symbolic/formula.ts';
import type { Value } from '../../symbolic/value.ts';
import type { Forcing } from '../forcing.ts';
import type { MomentumSource, ScalarSource } from './definition.ts';
import type { FlowContribution } from './terms.ts';
import { balanced } from './terms.ts';
import type { FlowVariables } from './variables.ts';

const components = { acceleration: 3, linear: 9, quadratic: 9, explicit: 1, implicit: 1 } as const;
type Kind = keyof typeof components;
type Source = Pick<MomentumSource | ScalarSource, 'cells' | 'varies'> & {
  at(time: number): { readonly [K in Kind]?: ArrayLike<number> };
};

/** A field for each kind of term that some source has, summed cell by cell on the host. */
function termsOf(
  { problem, domain }: FlowVariables,
  forcing: Forcing,
  sources: readonly Source[],
  wanted: readonly Kind[],
): (CellField | undefined)[] {
  const { initial, mesh } = problem;
  // A source that changes may bring any kind of term later.
  const changing = sources.some(({ varies }) => varies === 'withTime');
  return wanted.map((kind) => {
    if (!changing && !sources.some((source) => source.at(initial.time)[kind])) return undefined;
    const field = domain.field(kind, components[kind]);
    const update = (time: number): void => field.write(summed(sources, kind, time, mesh.cellCount));
    update(initial.time);
    if (changing) forcing.withTime.push(update);
    return field;
  });
}

export function scalarSource(
  flow: FlowVariables,
  forcing: Forcing,
  name: string,
  value: Value,
): Value {
  const sources = (flow.problem.scalarSources ?? []).filter(({ field }) => field === name);
  const [explicit = 0, implicit = 0] = termsOf(flow, forcing, sources, ['explicit', 'implicit']);
  return f`${explicit} + min(${implicit}, 0) * ${value} + max(${implicit}, 0) * frozen(${value})`;
}

/** The problem's momentum sources. */
export function momentumSources(flow: FlowVariables, forcing: Forcing): FlowContribution[] {
  const { problem, domain, velocity } = flow;
  const [acceleration, linear, quadratic] = termsOf(flow, forcing, problem.sources, [
    'acceleration',
    'linear',
    'quadratic',
  ]);
  const parts: FlowContribution[] = [];
  if (acceleration) {
    const force = (): Value => f`${flow.density} * ${acceleration}`;
    // A force in some cells alone stays within them, as in OpenFOAM.
    const isLocal = problem.sources.some(({ cells }) => cells);
    parts.push(isLocal ? { force } : { balancedForce: balanced(force) });
  }
  if (linear || quadratic) {
    const whole = (): Value =>
      f`${flow.density} * (${linear ?? 0} + mag(${velocity}) * ${quadratic ?? 0})`;
    const { projection } = domain.topology.frame;
    parts.push({ drag: () => f`symm(${projection} & ${whole()} & ${projection})` });
  }
  return parts;
}

function summed(
  sources: readonly Source[],
  kind: Kind,
  time: number,
  cellCount: number,
): Float64Array {
  const width = components[kind];
  const sums = new Float64Array(width * cellCount);
  for (const source of sources) {
    const { cells } = source;
    const values = source.at(time)[kind];
    for (let i = 0; values && i < width * (cells?.length ?? cellCount); i++) {
      const item = Math.floor(i / width);
      sums[width * (cells?.[item] ?? item) + (i % width)] += values[i % values.length];
    }
  }
  return sums;
}
