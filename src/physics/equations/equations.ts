import type { Syntax } from '../../expr/tree.ts';
import { f } from '../../symbolic/formula.ts';
import type { Value } from '../../symbolic/value.ts';
import { derivative, frozen, isZero, lift } from '../../symbolic/value.ts';
import type { FieldInput, TransportSchemes } from '../field-input.ts';
import { balanced } from '../flow/terms.ts';
import { lazily } from '../lazily.ts';
import type { Contribution, Model } from '../model.ts';
import { dampingOf, implicitWhereStable } from '../transport.ts';
import { Discretiser } from './discretise.ts';

/** A user's equations, already checked. */
export interface Equations {
  /** Constants and derived properties. */
  readonly definitions: ReadonlyMap<string, Syntax | readonly number[]>;
  /** Each `tree` is an equation's left side less its right. */
  readonly equations: readonly { field: FieldInput; schemes: TransportSchemes; tree: Syntax }[];
  /** Accelerations of the fluid. */
  readonly forces: readonly Syntax[];
}

export function equationsModel({ definitions, equations, forces }: Equations): Model {
  return {
    name: 'the typed equations',
    fields: equations.map(({ field }) => field),
    build(context) {
      const { flow } = context;
      const blocks = equations.map(({ field, schemes, tree }) => {
        const { unknown } = context.unknown(field, { gradient: schemes.gradient });
        const equation = new Discretiser(context, definitions, schemes, field.name).equation(
          unknown,
          tree,
        );
        const source = (): Value =>
          f`${equation.source()} + ${context.sourceOf(field.name, unknown.value)}`;
        return [{ ...equation, source }];
      });
      const ofFlow = new Discretiser(context, definitions, flow.carried.schemes, 'force');
      const terms = forces.map((tree): Contribution => {
        const force = lazily(() => f`${flow.density} * ${ofFlow.value(tree)}`);
        // Pressure can balance a force that does not depend on the velocity.
        const isDrag = lazily(() =>
          flow.velocity.leaves.some((leaf) => !isZero(derivative(force(), [leaf]))),
        );
        return {
          balancedForce: (face) => (isDrag() ? lift(0) : balanced(() => frozen(force()))(face)),
          force: () => (isDrag() ? implicitWhereStable(force(), flow.velocity) : lift(0)),
          resistance: () =>
            isDrag() ? f`(${dampingOf(force(), flow.velocity)} & vector(1, 1, 1)) / 3` : lift(0),
        };
      });
      return [{ blocks }, ...terms];
    },
  };
}
