import type { MixedForm } from '../../physics/field-input.ts';
import type { Condition } from '../../physics/flow/problem.ts';
import { constantInTime } from '../time-functions.ts';
import type { ValueKind } from '../timed.ts';
import { inBothDirections, timeDependent, onInflow, onOutflow, unchanging } from './condition.ts';
import type { ConditionRow, PatchContext } from './condition.ts';
import {
  faceExpression,
  faceFractions,
  faceFunction,
  faceValues,
  uniformValue,
} from './face-values.ts';
import type { FaceFunction } from './face-values.ts';

/** Those of any field but velocity and pressure. */
export function fieldConditions(quantity: ValueKind): ConditionRow<MixedForm>[] {
  return [
    ...generalConditions(quantity, (form) => form),
    {
      names: ['slip', 'symmetry', 'symmetryPlane'],
      summary: 'The mean of the cell and its mirror image',
      keepsEntries: true,
      build: () => unchanging({ fraction: inBothDirections(0), extras: { mirror: 1 } }),
    },
  ];
}

/** The conditions that mean the same for every field. */
export function generalConditions<Coefficients>(
  quantity: ValueKind,
  fit: (form: MixedForm) => Coefficients,
): ConditionRow<Coefficients>[] {
  const values = (context: PatchContext, keyword: string): FaceFunction =>
    constantInTime(faceValues(context, keyword, quantity));
  const fixed = (value: FaceFunction, fraction = inBothDirections(1)): Condition<Coefficients> =>
    timeDependent([value], (time) => fit({ value: value.at(time), fraction }));
  const sloped = (gradient: FaceFunction): Condition<Coefficients> =>
    timeDependent([gradient], (time) =>
      fit({ gradient: gradient.at(time), fraction: inBothDirections(0) }),
    );

  return [
    {
      names: ['fixedValue'],
      summary: 'A given value',
      required: ['value'],
      keepsEntries: true,
      build: (context) => fixed(values(context, 'value')),
    },
    {
      names: ['uniformFixedValue'],
      summary: 'A function of time, or an expression',
      required: ['uniformValue'],
      unsupported: ['coordinateSystem', 'scale1', 'scale2', 'scale3'],
      build: async (context) => fixed(await uniformValue(context, quantity)),
    },
    {
      names: ['exprFixedValue'],
      summary: 'An expression of position and time',
      required: ['valueExpr'],
      optional: ['variables'],
      unsupported: ['storedVariables', 'delayedVariables'],
      build: (context) => fixed(faceExpression(context, context.dictionary, 'valueExpr', quantity)),
    },
    {
      names: ['zeroGradient'],
      summary: 'The value of the cell',
      keepsEntries: true,
      build: () => unchanging(fit({ fraction: inBothDirections(0) })),
    },
    {
      names: ['fixedGradient'],
      summary: 'A given outward gradient',
      required: ['gradient'],
      build: (context) => sloped(values(context, 'gradient')),
    },
    {
      names: ['uniformFixedGradient'],
      summary: 'The same, as a function of time',
      required: ['uniformGradient'],
      build: async (context) => {
        const entry = context.dictionary.get('uniformGradient');
        return sloped(await faceFunction(context, entry, { type: quantity.type }));
      },
    },
    {
      names: ['mixed'],
      summary: 'A blend of a given value and a given gradient',
      required: ['refValue', 'refGradient', 'valueFraction'],
      build: (context) => {
        const value = faceValues(context, 'refValue', quantity);
        const gradient = faceValues(context, 'refGradient', quantity);
        const fraction = inBothDirections(faceFractions(context, 'valueFraction'));
        return unchanging(fit({ value, gradient, fraction }));
      },
    },
    {
      names: ['inletOutlet'],
      summary: 'A given value where fluid enters, and zero gradient where it leaves',
      required: ['inletValue'],
      build: (context) => fixed(values(context, 'inletValue'), onInflow),
    },
    {
      names: ['uniformInletOutlet'],
      summary: 'The same, as a function of time',
      required: ['uniformInletValue'],
      build: async (context) => {
        const entry = context.dictionary.get('uniformInletValue');
        return fixed(await faceFunction(context, entry, quantity), onInflow);
      },
    },
    {
      names: ['outletInlet'],
      summary: 'A given value where fluid leaves, and zero gradient where it enters',
      required: ['outletValue'],
      build: (context) => fixed(values(context, 'outletValue'), onOutflow),
    },
    {
      names: ['freestream'],
      summary: 'As `inletOutlet`',
      required: ['freestreamValue'],
      unsupported: ['freestreamBC'],
      build: (context) => fixed(values(context, 'freestreamValue'), onInflow),
    },
  ];
}
