import type { Dictionary } from '../../foam/dictionary.ts';
import type { Vector } from '../../foam/poly-mesh.ts';
import { readText, resolveCasePath } from '../../foam/read-bytes.ts';
import { parseDictionary } from '../../foam/read-dictionary.ts';
import {
  add,
  length,
  normalise,
  rotationMatrix,
  scale,
  subtract,
  transform,
  vectorAt,
} from '../../mesh/vector.ts';
import { chooseRow } from '../entries.ts';
import type { RowWithEntries } from '../entries.ts';
import { readTimeFunction } from '../time-functions.ts';
import type { FunctionContext } from '../timed.ts';
import { units } from '../units.ts';

/** For a time: where each first position has gone. */
export type RigidMotion = (time: number) => (point: Vector) => Vector;

interface MotionRow extends RowWithEntries {
  read(settings: Dictionary, context: FunctionContext): RigidMotion | Promise<RigidMotion>;
}

const shifted = (by: Vector) => (point: Vector) => add(point, by);

export function turnedAbout(
  origin: Vector,
  axis: Vector,
  angle: number,
): (point: Vector) => Vector {
  const matrix = rotationMatrix(axis, angle);
  return (point) => add(origin, transform(matrix, subtract(point, origin)));
}

/** OpenFOAM's order XYZ: about z first, then y, then x. */
function turnedBy(origin: Vector, degrees: Vector): (point: Vector) => Vector {
  const axes: Vector[] = [
    [1, 0, 0],
    [0, 1, 0],
    [0, 0, 1],
  ];
  const turns = axes.map((axis, i) => turnedAbout(origin, axis, (degrees[i] * Math.PI) / 180));
  return (point) => turns.reduceRight((moved, turn) => turn(moved), point);
}

async function rotating(settings: Dictionary, context: FunctionContext): Promise<RigidMotion> {
  const [origin, axis] = [settings.vector('origin'), readAxis(settings)];
  const omega = await readTimeFunction(
    settings.get('omega'),
    { type: 'scalar', dimensions: units.rate },
    context,
  );
  const pieces = omega.varies ? 2000 : 1;
  return (time) => {
    let angle = 0;
    for (let i = 0; i < pieces; i++)
      angle += (omega.at(((i + 0.5) * time) / pieces)[0] * time) / pieces;
    return turnedAbout(origin, axis, angle);
  };
}

/** Rows of a time, a translation and three angles in degrees, joined by Catmull-Rom splines as in OpenFOAM. */
async function tabulated(
  settings: Dictionary,
  { files, span }: FunctionContext,
): Promise<RigidMotion> {
  const centre = settings.vector('CofG');
  const entry = settings.get('timeDataFileName');
  const file = resolveCasePath(entry.word());
  const text = await readText(files, file);
  if (text === undefined) throw entry.error(`There is no file ${file}.`);
  const rows = parseDictionary(`rows ${text}\n;`, file)
    .get('rows')
    .listOf((items) => {
      const row = items.list();
      const [time, pair] = [row.number(), row.list()];
      return { time, values: [...pair.vector(), ...pair.vector()] };
    });
  if (rows.length < 2 || rows.some(({ time }, i) => i > 0 && time <= rows[i - 1].time))
    throw entry.error(`${file} needs two or more rows, in rising time.`);
  if (rows[0].time > span.start || rows[rows.length - 1].time < span.end)
    throw entry.error(`${file} must reach from ${span.start} to ${span.end}.`);
  const isLinear =
    settings.choice('interpolationScheme', ['spline', 'linear'], 'spline') === 'linear';
  return (time) => {
    const at = Math.min(
      Math.max(
        rows.findLastIndex((row) => row.time <= time),
        0,
      ),
      rows.length - 2,
    );
    const u = (time - rows[at].time) / (rows[at + 1].time - rows[at].time);
    const values = rows[at].values.map((b, i) => {
      const c = rows[at + 1].values[i];
      const [a, d] = [rows[at - 1]?.values[i] ?? 2 * b - c, rows[at + 2]?.values[i] ?? 2 * c - b];
      return isLinear
        ? b + u * (c - b)
        : b + 0.5 * u * (c - a + u * (2 * a - 5 * b + 4 * c - d + u * (3 * (b - c) + d - a)));
    });
    const turn = turnedBy(centre, vectorAt(values, 1));
    return (point) => add(turn(point), vectorAt(values, 0));
  };
}

const wave = (settings: Dictionary): ((time: number) => Vector) => {
  const [amplitude, omega] = [settings.vector('amplitude'), settings.number('omega')];
  for (const keyword of ['phaseShift', 'verticalShift']) {
    if (settings.has(keyword))
      throw settings.error('This is not supported. Use the motion solver "expression".', keyword);
  }
  return (time) => scale(amplitude, Math.sin(omega * time));
};

export const rigidMotions: readonly MotionRow[] = [
  {
    names: ['linearMotion'],
    summary: 'At a constant velocity',
    required: ['velocity'],
    read(settings) {
      const velocity = settings.vector('velocity');
      return (time) => shifted(scale(velocity, time));
    },
  },
  {
    names: ['oscillatingLinearMotion'],
    summary: 'By amplitude × sin(omega t)',
    required: ['amplitude', 'omega'],
    read(settings) {
      const displacement = wave(settings);
      return (time) => shifted(displacement(time));
    },
  },
  {
    names: ['rotatingMotion'],
    summary: 'At `omega`, a function of time in rad/s',
    required: ['origin', 'axis', 'omega'],
    read: rotating,
  },
  {
    names: ['oscillatingRotatingMotion'],
    summary: 'By three angles, in degrees, times sin(omega t)',
    required: ['origin', 'amplitude', 'omega'],
    read(settings) {
      const [origin, angles] = [settings.vector('origin'), wave(settings)];
      return (time) => turnedBy(origin, angles(time));
    },
  },
  {
    names: ['tabulated6DoFMotion'],
    summary: 'From a table of translations and angles',
    required: ['CofG', 'timeDataFileName'],
    optional: ['interpolationScheme'],
    read: tabulated,
  },
  {
    names: ['multiMotion'],
    summary: 'The motions of its dictionaries, the last one first',
    async read(settings, context) {
      const parts: RigidMotion[] = [];
      for (const entry of settings.entries.filter(({ isDictionary }) => isDictionary))
        parts.push(await readRigidMotion(entry.dictionary(), context));
      return (time) => {
        const moves = parts.map((part) => part(time));
        return (point) => moves.reduceRight((moved, move) => move(moved), point);
      };
    },
  },
];

export async function readRigidMotion(
  settings: Dictionary,
  context: FunctionContext,
): Promise<RigidMotion> {
  const entry = settings.get('solidBodyMotionFunction');
  const row = chooseRow(rigidMotions, entry.word(), 'motion', entry);
  return row.read(settings.optionalDictionary(`${entry.word()}Coeffs`) ?? settings, context);
}

/** The displacements of some packed positions. */
export function displacements(
  move: (point: Vector) => Vector,
  origins: Float64Array,
): Float64Array {
  const result = new Float64Array(origins.length);
  for (let point = 0; 3 * point < origins.length; point++) {
    const origin = vectorAt(origins, point);
    result.set(subtract(move(origin), origin), 3 * point);
  }
  return result;
}

export function readAxis(dictionary: Dictionary): Vector {
  const axis = normalise(dictionary.vector('axis'));
  if (length(axis) === 0) throw dictionary.error('The axis has no length.', 'axis');
  return axis;
}
