import type { MixedForm } from '../../physics/field-input.ts';
import type { Fluid } from '../../physics/rheology/fluid.ts';
import type { PolymerInput } from '../../physics/rheology/polymer.ts';
import { inBothDirections, unchanging } from '../boundaries/condition.ts';
import type { ConditionRow } from '../boundaries/condition.ts';
import type { FieldRequest } from '../field-reader.ts';
import type { PhysicsContext } from '../physics.ts';
import { present } from '../report.ts';
import { isCoupled } from '../settings.ts';
import { units } from '../units.ts';
import type { NamedMode } from './read-material.ts';

export const stressConditions: readonly ConditionRow<MixedForm>[] = [
  {
    names: ['linearExtrapolation'],
    summary: 'The stress follows the slope of the cells. For theta, zero gradient',
    optional: ['useRegression'],
    build: () => unchanging({ fraction: inBothDirections(0), extras: { extrapolated: 1 } }),
  },
];

/** rheoTool's stress, and OpenFOAM's. */
export const tau = { name: 'tau', dimensions: units.pressure, sign: 1 } as const;
export const sigma = { name: 'sigma', dimensions: units.kinematicPressure, sign: -1 } as const;

export async function readPolymers(
  modes: readonly NamedMode[],
  { name, dimensions, sign }: typeof tau | typeof sigma,
  context: PhysicsContext,
): Promise<Pick<Fluid, 'polymers' | 'coupled'>> {
  const { fields, settings, report } = context;
  const read = async (mode: NamedMode): Promise<PolymerInput> => {
    const tensor = { type: 'symmTensor', conditions: stressConditions } as const;
    const log = { name: `theta${mode.suffix}`, dimensions: units.none };
    const requests: FieldRequest[] = [{ ...tensor, name: name + mode.suffix, dimensions }];
    if (mode.readsTheta) requests.push({ ...tensor, ...log });
    const solved = requests[requests.length - 1].name;
    const div = [solved, solved.slice(0, solved.length - mode.suffix.length)].map(
      (field) => `div(phi,${field})`,
    );
    const schemes = report.attempt(() => present(settings.fvSchemes).transport(solved, { div }));
    const [stress, theta = { ...log, components: 6 }] = await fields.read(...requests);
    const { convection, ...rest } = present(schemes);
    return {
      mode,
      stress,
      sign,
      theta,
      schemes: { ...rest, convection: { ...convection, limitOn: 'components' } },
    };
  };
  const polymers = [];
  for (const mode of modes) polymers.push(await report.attemptAsync(() => read(mode)));
  return { polymers: polymers.map(present), coupled: isCoupled(context, 'coupledStress', false) };
}
