import type { Dimensions } from '../../foam/dimensions.ts';
import type { MixedForm } from '../../physics/field-input.ts';
import type { Condition, PressureCoefficients } from '../../physics/flow/problem.ts';
import { getAny } from '../entries.ts';
import type { ValueKind } from '../timed.ts';
import { units } from '../units.ts';
import { inBothDirections, timeDependent, onInflow, onOutflow, unchanging } from './condition.ts';
import type { ConditionRow, PatchContext } from './condition.ts';
import { faceFunction, faceValues } from './face-values.ts';
import { generalConditions } from './general.ts';

export function fitPressure({ value, gradient, fraction }: MixedForm): PressureCoefficients {
  return { value: value ?? 0, gradient: gradient ?? 0, fraction };
}

function quantity(dimensions: Dimensions = units.kinematicPressure): ValueKind {
  return { type: 'scalar', dimensions };
}

function level(): Condition<PressureCoefficients> {
  return unchanging(fitPressure({ fraction: inBothDirections(0) }));
}

export async function totalPressure(
  context: PatchContext,
): Promise<Condition<PressureCoefficients>> {
  const pressure = quantity(context.application.pressure?.dimensions);
  const total = await faceFunction(context, getAny(context.dictionary, 'p0', 'pressure'), pressure);
  return timeDependent([total], (time) => ({
    ...fitPressure({ value: total.at(time), fraction: inBothDirections(1) }),
    total: true,
  }));
}

function freestream(context: PatchContext): Condition<PressureCoefficients> {
  const supersonic = context.dictionary.boolean('supersonic', false);
  if (supersonic && !context.application.compressible) {
    throw context.dictionary.error('Incompressible flow is never supersonic.', 'supersonic');
  }
  const value = faceValues(context, 'freestreamValue', quantity());
  return unchanging({
    ...fitPressure({ value, fraction: supersonic ? onInflow : onOutflow }),
    blendByAngle: true,
  });
}

const pressureOnlyConditions: readonly ConditionRow<PressureCoefficients>[] = [
  {
    names: ['slip', 'symmetry', 'symmetryPlane'],
    summary: 'Zero gradient',
    keepsEntries: true,
    build: level,
  },
  {
    names: ['fixedFluxPressure', 'fixedFluxExtrapolatedPressure'],
    summary: 'The gradient that leaves the flux to the velocity condition: it balances gravity',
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

export function pressureConditions(dimensions?: Dimensions): ConditionRow<PressureCoefficients>[] {
  return [...generalConditions(quantity(dimensions), fitPressure), ...pressureOnlyConditions];
}
