import type { Dictionary } from '../../foam/dictionary.ts';
import { scale } from '../../mesh/vector.ts';
import type { MixedForm } from '../../physics/field-input.ts';
import type {
  Condition,
  PressureCoefficients,
  VelocityCoefficients,
} from '../../physics/flow/problem.ts';
import {
  inBothDirections,
  timeDependent,
  onInflow,
  unchanging,
  withExtras,
} from '../boundaries/condition.ts';
import type { ConditionRow, PatchContext } from '../boundaries/condition.ts';
import { faceFunction } from '../boundaries/face-values.ts';
import { fitPressure, totalPressure } from '../boundaries/pressure.ts';
import { mixedVelocity } from '../boundaries/velocity-forms.ts';
import { flowRateInlet } from '../boundaries/velocity-openings.ts';
import { between, readPositive } from '../entries.ts';
import { readTimeFunction } from '../time-functions.ts';
import { units } from '../units.ts';

const readGamma = (dictionary: Dictionary): number =>
  between(dictionary.get('gamma'), dictionary.number('gamma'), 1, 3);

async function massInlet(context: PatchContext): Promise<Condition<VelocityCoefficients>> {
  const { dictionary, faces } = context;
  const entry = dictionary.find('massFlowRate');
  if (!entry) return flowRateInlet(context);
  if (dictionary.boolean('extrapolateProfile', false)) {
    throw dictionary.error('The mass flow of a gas enters evenly.', 'extrapolateProfile');
  }
  const rate = await readTimeFunction(
    entry,
    { type: 'scalar', dimensions: units.massFlow },
    context,
  );
  const area = faces.integral(1);
  return timeDependent([rate], (time) => ({
    ...mixedVelocity(faces.vectors((face) => scale(faces.normal(face), -rate.at(time)[0] / area))),
    extras: { perDensity: 1 },
  }));
}

export const gasVelocityConditions: readonly ConditionRow<VelocityCoefficients>[] = [
  {
    names: ['flowRateInletVelocity'],
    summary: 'An even inflow of mass or of volume, as a function of time',
    required: ['massFlowRate'],
    optional: ['volumetricFlowRate', 'meanVelocity', 'rhoInlet', 'extrapolateProfile'],
    unsupported: ['profile'],
    build: massInlet,
  },
  {
    names: ['flowRateOutletVelocity'],
    summary: 'Refused: give an outlet a pressure',
    build({ dictionary }) {
      throw dictionary.error(
        'This is not supported for a gas. Give the outlet a pressure.',
        'type',
      );
    },
  },
];

export const gasPressureConditions: readonly ConditionRow<PressureCoefficients>[] = [
  {
    names: ['totalPressure', 'uniformTotalPressure'],
    summary: 'With `psi` and `gamma` the isentropic relation, and otherwise p0 − ρU²/2',
    required: ['p0'],
    optional: ['psi', 'gamma'],
    async build(context) {
      const { dictionary } = context;
      const isentropic =
        dictionary.word('psi', 'none') === 'none' ? 0 : 1 - 1 / readGamma(dictionary);
      return withExtras(await totalPressure(context), { isentropic });
    },
  },
  {
    names: ['waveTransmissive'],
    summary: 'Lets sound leave, and draws p towards `fieldInf` over the length `lInf`',
    required: ['gamma'],
    optional: ['field', 'psi', 'fieldInf', 'lInf'],
    build({ dictionary, span }) {
      if (span.steady)
        throw dictionary.error(
          'A steady flow has no waves. Use fixedValue, or zeroGradient beyond Mach 1.',
          'type',
        );
      const reach = dictionary.find('lInf');
      const far = reach && {
        pull: 1 / readPositive(reach),
        far: readPositive(dictionary.get('fieldInf')),
      };
      return unchanging({
        ...fitPressure({ fraction: inBothDirections(0) }),
        extras: { wave: readGamma(dictionary), ...far },
      });
    },
  },
];

function totalTemperature(
  name: string,
  fraction: MixedForm['fraction'],
  summary: string,
): ConditionRow<MixedForm> {
  return {
    names: [name],
    summary,
    required: ['T0', 'gamma'],
    async build(context) {
      const total = await faceFunction(context, context.dictionary.get('T0'), {
        type: 'scalar',
        dimensions: units.temperature,
      });
      const extras = { total: 1 - 1 / readGamma(context.dictionary) };
      return timeDependent([total], (time) => ({ value: total.at(time), fraction, extras }));
    },
  };
}

export const gasTemperatureConditions = [
  totalTemperature('totalTemperature', inBothDirections(1), '`T0` less the kinetic part'),
  totalTemperature(
    'inletOutletTotalTemperature',
    onInflow,
    'The same where fluid enters, and zero gradient where it leaves',
  ),
];
