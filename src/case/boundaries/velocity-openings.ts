import { dot, scale, vectorAt } from '../../mesh/vector.ts';
import type { Condition, VelocityCoefficients } from '../../physics/flow/problem.ts';
import type { ByDirection, FaceScalars } from '../../physics/flow/problem.ts';
import { getAny, readPositive } from '../entries.ts';
import { pureNumber, readTimeFunction } from '../time-functions.ts';
import type { Timed } from '../timed.ts';
import { units } from '../units.ts';
import { inBothDirections, timeDependent, onInflow, unchanging } from './condition.ts';
import type { ConditionRow, PatchContext } from './condition.ts';
import { faceFunction, faceValues, optionalFaceFunction } from './face-values.ts';
import type { PatchFaces } from './patch-faces.ts';
import { mixedVelocity, speed, velocity, zeroVector } from './velocity-forms.ts';

type VelocityCondition = Condition<VelocityCoefficients>;

function alongNormals(faces: PatchFaces, speeds: Float64Array): Float64Array {
  return faces.vectors((face) => scale(faces.normal(face), speeds[face]));
}

async function normalSpeed(context: PatchContext, keyword: string): Promise<VelocityCondition> {
  const outward = await faceFunction(context, context.dictionary.get(keyword), speed);
  const ramp = await optionalFaceFunction(context, 'ramp', pureNumber, 1);
  return timeDependent([outward, ramp], (time) => {
    const shares = ramp.at(time);
    const speeds = outward.at(time).map((value, face) => value * shares[face]);
    return mixedVelocity(alongNormals(context.faces, speeds));
  });
}

/** In m³/s, however the case states it. */
async function readFlowRate(context: PatchContext, densityKeyword: string): Promise<Timed<number>> {
  const { dictionary, faces } = context;
  const entry = getAny(dictionary, 'volumetricFlowRate', 'massFlowRate', 'meanVelocity');
  const { dimensions, factor } =
    entry.keyword === 'massFlowRate'
      ? { dimensions: units.massFlow, factor: 1 / readPositive(dictionary.get(densityKeyword)) }
      : entry.keyword === 'meanVelocity'
        ? { dimensions: units.velocity, factor: faces.integral(1) }
        : { dimensions: units.volumeFlow, factor: 1 };
  const rate = await readTimeFunction(entry, { type: 'scalar', dimensions }, context);
  return { varies: rate.varies, at: (time) => factor * rate.at(time)[0] };
}

/** The profile of the cells, scaled to the rate. `outward` is 1 at an outlet and -1 at an inlet. */
function extrapolated(faces: PatchFaces, rate: Timed<number>, outward: number): VelocityCondition {
  return {
    varies: 'withFlow',
    at: (time, flow) => {
      const profile = faces
        .normalParts(flow.velocity)
        .map((value) => (value * outward > 0 ? value : 0));
      const speeds = faces.carrying(profile, outward * rate.at(time));
      return mixedVelocity(alongNormals(faces, speeds), inBothDirections(1), inBothDirections(0));
    },
  };
}

export async function flowRateInlet(context: PatchContext): Promise<VelocityCondition> {
  const { dictionary, faces } = context;
  const rate = await readFlowRate(context, 'rhoInlet');
  if (dictionary.boolean('extrapolateProfile', false)) return extrapolated(faces, rate, -1);
  const area = faces.integral(1);
  return timeDependent([rate], (time) => {
    const speeds = new Float64Array(faces.count).fill(-rate.at(time) / area);
    return mixedVelocity(alongNormals(faces, speeds));
  });
}

async function pressureDriven(context: PatchContext): Promise<VelocityCondition> {
  const tangential = await optionalFaceFunction(context, 'tangentialVelocity', velocity, 0);
  return timeDependent([tangential], (time) =>
    mixedVelocity(tangential.at(time), inBothDirections(0), onInflow),
  );
}

/** The tangential part follows the normal one, so that fluid moves along `inletDirection`. */
function directed(context: PatchContext, fraction: ByDirection<FaceScalars>): VelocityCondition {
  const { dictionary, faces } = context;
  const directions = faceValues(context, 'inletDirection', { type: 'vector' });
  const perNormalSpeed = faces.vectors((face) => {
    const direction = vectorAt(directions, face);
    const normalPart = dot(direction, faces.normal(face));
    if (normalPart ** 2 > 1e-12 * dot(direction, direction))
      return scale(direction, 1 / normalPart);
    throw dictionary.error('This direction does not cross the patch.', 'inletDirection');
  });
  return {
    varies: 'withFlow',
    at: (_time, flow) => {
      const speeds = faces.normalParts(flow.velocity);
      const value = faces.vectors((face) => scale(vectorAt(perNormalSpeed, face), speeds[face]));
      return mixedVelocity(value, inBothDirections(0), fraction);
    },
  };
}

const otherRates = ['massFlowRate', 'meanVelocity'];

export const openingConditions: readonly ConditionRow<VelocityCoefficients>[] = [
  {
    names: ['surfaceNormalFixedValue'],
    summary: 'A given speed along the outward normal, so negative at an inlet',
    required: ['refValue'],
    optional: ['ramp'],
    build: (context) => normalSpeed(context, 'refValue'),
  },
  {
    names: ['uniformNormalFixedValue', 'surfaceNormalUniformFixedValue'],
    summary: 'The same, as a function of time',
    required: ['uniformValue'],
    optional: ['ramp'],
    build: (context) => normalSpeed(context, 'uniformValue'),
  },
  {
    names: ['flowRateInletVelocity'],
    summary: 'An inflow, as a function of time: even, or with the profile of the cells',
    required: ['volumetricFlowRate'],
    optional: [...otherRates, 'rhoInlet', 'extrapolateProfile'],
    unsupported: ['profile'],
    build: flowRateInlet,
  },
  {
    names: ['flowRateOutletVelocity'],
    summary: 'An outflow, as a function of time, with the profile of the cells',
    required: ['volumetricFlowRate'],
    optional: [...otherRates, 'rhoOutlet'],
    build: async (context) =>
      extrapolated(context.faces, await readFlowRate(context, 'rhoOutlet'), 1),
  },
  {
    names: ['pressureInletOutletVelocity'],
    summary: 'Pressure drives the flux. Fluid enters with the given tangential part, or none',
    optional: ['tangentialVelocity'],
    build: pressureDriven,
  },
  {
    names: ['pressureNormalInletOutletVelocity'],
    summary: 'Pressure drives the flux, and fluid enters along the normal',
    build: () => unchanging(mixedVelocity(zeroVector, inBothDirections(0), onInflow)),
  },
  {
    names: ['pressureInletVelocity'],
    summary: 'Pressure drives the flux, along the normal in both directions',
    build: () => unchanging(mixedVelocity(zeroVector, inBothDirections(0), inBothDirections(1))),
  },
  {
    names: ['pressureDirectedInletVelocity'],
    summary: 'The same, along a given direction',
    required: ['inletDirection'],
    build: (context) => directed(context, inBothDirections(1)),
  },
  {
    names: ['pressureDirectedInletOutletVelocity'],
    summary: 'The same, but with zero gradient where fluid leaves',
    required: ['inletDirection'],
    build: (context) => directed(context, onInflow),
  },
  {
    names: ['pressureInletOutletParSlipVelocity', 'fluxCorrectedVelocity'],
    summary: 'Pressure drives the flux, and the tangential part is that of the cell',
    build: () => unchanging(mixedVelocity(zeroVector, inBothDirections(0))),
  },
  {
    names: ['freestreamVelocity'],
    summary: 'From the given value where the flow enters head-on to zero gradient where it leaves',
    required: ['freestreamValue'],
    build: (context) => {
      const coefficients = mixedVelocity(
        faceValues(context, 'freestreamValue', velocity),
        onInflow,
      );
      return unchanging({ ...coefficients, blendByAngle: true });
    },
  },
];
