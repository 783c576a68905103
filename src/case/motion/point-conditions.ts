import type { Dictionary } from '../../foam/dictionary.ts';
import { readExpression } from '../../foam/expression-entry.ts';
import { readValues } from '../../foam/field.ts';
import type { PointCondition } from '../../physics/motion/laplacian.ts';
import type { RowWithEntries } from '../entries.ts';
import { readTimeFunction } from '../time-functions.ts';
import type { FunctionContext } from '../timed.ts';
import { displacements, readAxis, readRigidMotion, turnedAbout } from './rigid-motions.ts';

export interface PointContext extends FunctionContext {
  readonly dictionary: Dictionary;
  /** The axis, where the field is one component of the motion. */
  readonly component?: number;
}

interface PointRow extends RowWithEntries {
  /** It is for the field pointDisplacement alone. */
  readonly displaces?: boolean;
  read(context: PointContext): PointCondition | Promise<PointCondition>;
}

const typeOf = ({ component }: PointContext): 'scalar' | 'vector' =>
  component === undefined ? 'vector' : 'scalar';

/** `values` are one for all points, or one for each. */
function spread(
  { component }: PointContext,
  values: ArrayLike<number>,
  origins: Float64Array,
): Float64Array {
  return origins.map((_, i) => {
    if (component === undefined) return values[i % values.length];
    return i % 3 === component ? values[Math.floor(i / 3) % values.length] : 0;
  });
}

function uniform(context: PointContext, keyword: string): Float64Array {
  const entry = context.dictionary.get(keyword);
  if (entry.reader().accept('nonuniform'))
    throw entry.error('Only a uniform value is supported. Use exprFixedValue.');
  return readValues(entry, typeOf(context), 1);
}

export const pointConditions: readonly PointRow[] = [
  {
    names: ['zeroGradient', 'calculated', 'cyclic'],
    summary: 'The points go with the cells',
    read: () => 'free',
  },
  {
    names: ['slip', 'symmetry', 'symmetryPlane', 'wedge', 'empty'],
    summary: 'They slide along the patch',
    read: () => 'slip',
  },
  {
    names: ['fixedValue'],
    summary: 'A uniform value',
    required: ['value'],
    read(context) {
      const value = uniform(context, 'value');
      return (_, origins) => spread(context, value, origins);
    },
  },
  {
    names: ['uniformFixedValue'],
    summary: 'A function of time',
    required: ['uniformValue'],
    async read(context) {
      const value = await readTimeFunction(
        context.dictionary.get('uniformValue'),
        { type: typeOf(context) },
        context,
      );
      return (time, origins) => spread(context, value.at(time), origins);
    },
  },
  {
    names: ['exprFixedValue'],
    summary: 'An expression of first position and time',
    required: ['valueExpr'],
    optional: ['variables'],
    read(context) {
      const expression = readExpression(context.dictionary, 'valueExpr', { type: typeOf(context) });
      return (time, positions) =>
        spread(context, expression.evaluate({ positions, time }), positions);
    },
  },
  {
    names: ['oscillatingDisplacement'],
    summary: 'amplitude × sin(omega t)',
    required: ['amplitude', 'omega'],
    displaces: true,
    read(context) {
      const [amplitude, omega] = [
        uniform(context, 'amplitude'),
        context.dictionary.number('omega'),
      ];
      return (time, origins) =>
        spread(
          context,
          amplitude.map((part) => part * Math.sin(omega * time)),
          origins,
        );
    },
  },
  {
    names: ['angularOscillatingDisplacement'],
    summary: 'A turn by angle0 + amplitude × sin(omega t), in radians',
    required: ['origin', 'axis', 'angle0', 'amplitude', 'omega'],
    displaces: true,
    read({ dictionary }) {
      const [origin, axis] = [dictionary.vector('origin'), readAxis(dictionary)];
      const [angle, amplitude, omega] = ['angle0', 'amplitude', 'omega'].map((keyword) =>
        dictionary.number(keyword),
      );
      return (time, origins) =>
        displacements(
          turnedAbout(origin, axis, angle + amplitude * Math.sin(omega * time)),
          origins,
        );
    },
  },
  {
    names: ['solidBodyMotionDisplacement'],
    summary: 'A rigid motion',
    required: ['solidBodyMotionFunction'],
    displaces: true,
    async read(context) {
      const motion = await readRigidMotion(context.dictionary, context);
      return (time, origins) => displacements(motion(time), origins);
    },
  },
];
