import { cross, lerp, normalise, perpendicular } from '../../mesh/vector.ts';
import { length, scale, subtract, vectorAt } from '../../mesh/vector.ts';
import type { Condition, VelocityCoefficients } from '../../physics/flow/problem.ts';
import { between, getAny, readPositive } from '../entries.ts';
import { readTimeFunction } from '../time-functions.ts';
import { units } from '../units.ts';
import { inBothDirections, timeDependent, unchanging } from './condition.ts';
import type { ConditionRow, PatchContext } from './condition.ts';
import { faceFractions, faceFunction, faceValues } from './face-values.ts';
import type { PatchFaces } from './patch-faces.ts';
import { mixedVelocity, velocity, zeroVector } from './velocity-forms.ts';
import { ownTypeKeyword } from './written-entries.ts';

type VelocityCondition = Condition<VelocityCoefficients>;

function alongWall(faces: PatchFaces, vectors: Float64Array): Float64Array {
  return faces.vectors((face) => perpendicular(vectorAt(vectors, face), faces.normal(face)));
}

async function rotatingWall(context: PatchContext): Promise<VelocityCondition> {
  const { dictionary, faces } = context;
  const origin = dictionary.vector('origin');
  const axis = normalise(dictionary.vector('axis'));
  if (length(axis) === 0) throw dictionary.error('The axis has no length.', 'axis');
  const entry = getAny(dictionary, 'omega', 'rpm');
  const rate = await readTimeFunction(entry, { type: 'scalar', dimensions: units.rate }, context);
  const toRadians = entry.keyword === 'rpm' ? Math.PI / 30 : 1;
  const perRate = alongWall(
    faces,
    faces.vectors((face) => scale(cross(axis, subtract(faces.centre(face), origin)), toRadians)),
  );
  return timeDependent([rate], (time) => {
    const [omega] = rate.at(time);
    return mixedVelocity(perRate.map((component) => omega * component));
  });
}

async function translatingWall(context: PatchContext): Promise<VelocityCondition> {
  const wall = await faceFunction(context, context.dictionary.get('U'), velocity);
  return timeDependent([wall], (time) => mixedVelocity(alongWall(context.faces, wall.at(time))));
}

function shearWall(context: PatchContext): VelocityCondition {
  const value = alongWall(context.faces, faceValues(context, 'value', velocity, 0));
  context.written.setWord('type', 'fixedValue');
  context.written.setWord(ownTypeKeyword, 'tangentialShearWall');
  context.written.setVectors('value', value);
  return unchanging({ ...mixedVelocity(value), shearOnly: true });
}

/** The face takes the share `valueFraction` of `refValue`, and the rest from the sliding cell. */
function partialSlip(context: PatchContext): VelocityCondition {
  const { faces } = context;
  const fractions = faceFractions(context, 'valueFraction');
  const wall = faceValues(context, 'refValue', velocity, 0);
  const along = alongWall(faces, wall);
  const value = faces.vectors((face) =>
    lerp(vectorAt(along, face), vectorAt(wall, face), fractions[face]),
  );
  return unchanging(mixedVelocity(value, inBothDirections(1), inBothDirections(fractions)));
}

function navierSlip({ dictionary }: PatchContext): VelocityCondition {
  dictionary.find('model')?.choice(['nonLinearNavierSlip'], 'slip model');
  const exponent = dictionary.find('m');
  const extras = {
    slipFactor: between(dictionary.get('knl'), dictionary.dimensioned('knl'), 0, Infinity),
    slipExponent: exponent ? readPositive(exponent) : 1,
  };
  return unchanging({ ...mixedVelocity(zeroVector), extras });
}

export const wallConditions: readonly ConditionRow<VelocityCoefficients>[] = [
  {
    names: ['noSlip'],
    summary: 'A wall at rest',
    keepsEntries: true,
    build: () => unchanging(mixedVelocity(zeroVector)),
  },
  {
    names: ['movingWallVelocity'],
    summary: 'A wall that moves with the mesh. On a still mesh, as `fixedValue`',
    required: ['value'],
    keepsEntries: true,
    build: (context) =>
      unchanging({
        ...mixedVelocity(faceValues(context, 'value', velocity)),
        extras: { movesWithMesh: 1 },
      }),
  },
  {
    names: ['rotatingWallVelocity'],
    summary: 'A wall that turns at `omega`, a function of time in rad/s',
    required: ['origin', 'axis', 'omega'],
    optional: ['rpm'],
    build: rotatingWall,
  },
  {
    names: ['translatingWallVelocity'],
    summary: 'A wall that slides with the tangential part of `U`, a function of time',
    required: ['U'],
    build: translatingWall,
  },
  {
    names: ['tangentialShearWall'],
    summary: 'A wall that exerts only tangential shear, and slides with that part of `value`',
    optional: ['value'],
    keepsEntries: true,
    build: shearWall,
  },
  {
    names: ['slip', 'symmetry', 'symmetryPlane'],
    summary: 'No flow through the face and no shear along it',
    keepsEntries: true,
    build: () => unchanging(mixedVelocity(zeroVector, inBothDirections(1), inBothDirections(0))),
  },
  {
    names: ['partialSlip'],
    summary: 'From `slip` at a `valueFraction` of 0 to a wall that moves with `refValue` at 1',
    required: ['valueFraction'],
    optional: ['refValue'],
    build: partialSlip,
  },
  {
    names: ['navierSlip'],
    summary: 'Slips at `knl` times the wall shear stress to the power `m`',
    required: ['knl'],
    optional: ['m', 'model', 'URF', 'isTwoPhaseFlow'],
    build: navierSlip,
  },
  {
    names: ['fixedNormalSlip'],
    summary: 'The normal part of `fixedValue`, and no shear',
    required: ['fixedValue'],
    build: (context) =>
      unchanging(
        mixedVelocity(
          faceValues(context, 'fixedValue', velocity),
          inBothDirections(1),
          inBothDirections(0),
        ),
      ),
  },
];
