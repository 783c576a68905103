import type { Dictionary } from '../../foam/dictionary.ts';
import type { Dimensions } from '../../foam/dimensions.ts';
import type { Vector } from '../../foam/poly-mesh.ts';
import { cross, length, normalise, perpendicular } from '../../mesh/vector.ts';
import type { Tensor } from '../../physics/flow/problem.ts';
import { chooseRow, findAny } from '../entries.ts';
import type { RowWithEntries } from '../entries.ts';
import { units } from '../units.ts';

export interface Resistance {
  readonly linear: Tensor;
  readonly quadratic: Tensor;
}

/** Reads principal values along the zone's axes, and multiplies them by `factor`. */
type TensorReader = (keyword: string, dimensions: Dimensions, factor: number) => Tensor;

interface PorosityRow extends RowWithEntries {
  resistance(tensor: TensorReader, viscosity: number): Resistance;
}

export const porosityModels: readonly PorosityRow[] = [
  {
    names: ['DarcyForchheimer'],
    summary: 'A drag of (ν d + ½ |U| f) U',
    required: ['d', 'f', 'coordinateSystem'],
    resistance: (tensor, viscosity) => ({
      linear: tensor('d', units.perArea, viscosity),
      quadratic: tensor('f', units.perLength, 0.5),
    }),
  },
  {
    names: ['fixedCoeff'],
    summary: 'A drag of (alpha + beta |U|) U',
    required: ['alpha', 'beta', 'coordinateSystem'],
    resistance: (tensor) => ({
      linear: tensor('alpha', units.rate, 1),
      quadratic: tensor('beta', units.perLength, 1),
    }),
  },
];

export function readResistance(zone: Dictionary, viscosity: number): Resistance {
  const type = zone.get('type');
  const model = chooseRow(porosityModels, type.word(), 'porosity model', type);
  const coefficients = zone.optionalDictionary(`${type.word()}Coeffs`) ?? zone;
  const axes = readAxes(coefficients);
  return model.resistance((keyword, dimensions, factor) => {
    const principal = readPrincipalValues(coefficients, keyword, dimensions);
    const element = (row: number, column: number): number =>
      axes.reduce((sum, axis, index) => sum + principal[index] * axis[row] * axis[column], 0);
    return [0, 1, 2].flatMap((row) => [0, 1, 2].map((column) => factor * element(row, column)));
  }, viscosity);
}

/** As in OpenFOAM, a negative value stands for that multiple of the largest. */
function readPrincipalValues(
  coefficients: Dictionary,
  keyword: string,
  dimensions: Dimensions,
): number[] {
  const entry = coefficients.get(keyword);
  const values = entry.dimensionedVector(dimensions);
  const largest = Math.max(...values);
  if (largest < 0) throw entry.error('A resistance cannot be negative in every direction.');
  return values.map((value) => (value < 0 ? -value * largest : value));
}

const cartesianAxes: readonly Vector[] = [
  [1, 0, 0],
  [0, 1, 0],
  [0, 0, 1],
];

/** The keywords that can fix a frame. The first axis is kept, and the second is made square to it. */
const axisPairs = [
  { keywords: ['e1', 'e2'], first: 0 },
  { keywords: ['e2', 'e3'], first: 1 },
  { keywords: ['e3', 'e1'], first: 2 },
  { keywords: ['axis', 'direction'], first: 2 },
];

function readAxes(coefficients: Dictionary): readonly Vector[] {
  const entry = coefficients.get('coordinateSystem');
  if (!entry.isDictionary) {
    throw entry.error('A named coordinate system is not supported. Write e1 and e2 in { } here.');
  }
  const system = entry.dictionary();
  system.find('type')?.choice(['cartesian'], 'coordinate system');
  const turn = findAny(system, 'rotation', 'coordinateRotation');
  const rotation = turn?.isDictionary ? turn.dictionary() : system;
  const type = turn?.isDictionary ? rotation.find('type') : turn;
  if (type?.choice(['none', 'axes', 'axesRotation'], 'rotation') === 'none') return cartesianAxes;

  const pair = axisPairs.find(({ keywords }) => keywords.every((name) => rotation.has(name)));
  if (pair === undefined) throw rotation.error('Two of the axes e1, e2 and e3 are needed.');
  const [kept, other] = pair.keywords.map((name) => normalise(rotation.vector(name)));
  if (length(cross(kept, other)) < 1e-6) {
    throw rotation.error('The two axes must have length, and not be parallel.', pair.keywords[1]);
  }
  const second = normalise(perpendicular(other, kept));
  const inTurn = [kept, second, cross(kept, second)];
  return inTurn.map((_, axis) => inTurn[(axis - pair.first + 3) % 3]);
}
