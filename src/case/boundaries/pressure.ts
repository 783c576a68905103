import type { Condition, PressureCoefficients } from '../../physics/flow/problem.ts';
import { getAny } from '../entries.ts';
import type { Quantity } from '../time-functions.ts';
import { units } from '../units.ts';
import { always, following, onOutflow, unchanging } from './condition.ts';
import type { ConditionRow, PatchContext } from './condition.ts';
import { faceFunction, faceValues } from './face-values.ts';
import { generalConditions } from './general.ts';
import type { MixedForm } from './general.ts';

const pressure: Quantity = { type: 'scalar', dimensions: units.kinematicPressure };

function fit({ value, gradient, fraction }: MixedForm): PressureCoefficients {
  return { value: value ?? 0, gradient: gradient ?? 0, fraction };
}

function level(): Condition<PressureCoefficients> {
  return unchanging(fit({ fraction: always(0) }));
}

async function totalPressure(context: PatchContext): Promise<Condition<PressureCoefficients>> {
  const total = await faceFunction(context, getAny(context.dictionary, 'p0', 'pressure'), pressure);
  return following([total], (time) => ({
    ...fit({ value: total.at(time), fraction: always(1) }),
    total: true,
  }));
}

function freestream(context: PatchContext): Condition<PressureCoefficients> {
  if (context.dictionary.boolean('supersonic', false)) {
    throw context.dictionary.error('Incompressible flow is never supersonic.', 'supersonic');
  }
  const value = faceValues(context, 'freestreamValue', pressure);
  return unchanging({ ...fit({ value, fraction: onOutflow }), blendByAngle: true });
}

export const pressureOnlyConditions: readonly ConditionRow<PressureCoefficients>[] = [
  {
    names: ['slip', 'symmetry', 'symmetryPlane'],
    summary: 'Zero gradient',
    keepsEntries: true,
    build: level,
  },
  {
    names: ['fixedFluxPressure'],
    summary: 'The gradient that leaves the flux to the velocity condition, which here is zero',
    optional: ['gradient'],
    build: level,
  },
  {
    names: ['totalPressure', 'uniformTotalPressure'],
    summary: '`p0` less half the squared speed where fluid enters, and `p0` where it leaves',
    required: ['p0'],
    build: totalPressure,
  },
  {
    names: ['freestreamPressure'],
    summary: 'From zero gradient where the flow enters head-on to the given value where it leaves',
    required: ['freestreamValue'],
    optional: ['supersonic'],
    build: freestream,
  },
];

export const pressureConditions = [...generalConditions(pressure, fit), ...pressureOnlyConditions];
