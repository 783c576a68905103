import { f } from '../symbolic/formula.ts';
import type { Operand, Value } from '../symbolic/value.ts';
import { derivative, frozen, lift } from '../symbolic/value.ts';
import type { Domain } from './domain.ts';
import type { Face, FaceFormula } from './face.ts';
import { CellField } from './field.ts';
import { gradientOfJumps } from './gradient.ts';
import type { GradientScheme } from './schemes.ts';

/** The change from `inner`, the cell's value under a boundary face, to the value on that face. */
export type BoundaryRule = (face: Face, inner: Value) => Value;

/** The terms in which corrections are solved for, limited, measured and mixed. */
export interface Coordinates {
  /** The linear solution is a share of the value. */
  readonly relative?: boolean;
  /** The change of the value that a linear solution of 1 stands for. */
  unit(value: Value): Operand;
  /** The correction to take for a linear solution. */
  step(solution: Value, value: Value): Value;
  advance(value: Value, step: Value): Value;
  /** As much of an extrapolation, such as Anderson's, as may be taken. */
  limit(step: Value): Value;
  /** The step from one value to another. */
  between(from: Value, to: Value): Value;
}

export const plainCoordinates: Coordinates = {
  unit: () => 1,
  step: (solution) => solution,
  advance: (value, step) => f`${value} + ${step}`,
  limit: (step) => step,
  between: (from, to) => f`${to} - ${from}`,
};

/** No correction is larger than `most` in any cell. */
export function limitedCoordinates(most: Operand): Coordinates {
  return {
    ...plainCoordinates,
    step: (solution) => f`${solution} / max(mag(${solution}) / ${most}, 1)`,
  };
}

/** The factors by which one solve may raise and lower a positive scalar, and the share of its step that is taken. */
export interface RatioLimits {
  readonly rise: number;
  readonly fall: number;
  readonly relaxation: number;
}

/**
 * For a scalar that must stay above zero. Where it rises the linear solution is the share of the new
 * value that is lacking (see `dividedByValue`), and where it falls the share of the old one that goes.
 */
export const logarithmicCoordinates = ({ rise, fall, relaxation }: RatioLimits): Coordinates => ({
  relative: true,
  unit: frozen,
  step: (solution) =>
    f`${relaxation} * (${solution} > 0 ? -log1p(-min(${solution}, ${1 - 1 / rise})) : log1p(max(${solution}, ${1 / fall - 1})))`,
  advance: (value, step) => f`${value} + ${value} * expm1(${step})`,
  limit: (step) => f`clamp(${step}, ${-Math.log(fall)}, ${Math.log(fall)})`,
  between: (from, to) => f`log1p(max((${to} - ${from}) / ${from}, -0.99999))`,
});

/** How far one correction may go, and the range that the value must keep to. */
export interface UpdateLimits {
  readonly coordinates: Coordinates;
  readonly bound?: (value: Value) => Value;
}

/** Over all cells, before a correction. For a vector or tensor, `range` is the largest magnitude. */
export interface Statistics {
  readonly range: number;
  /** Counted from the level. */
  readonly largest: number;
  readonly largestStep: number;
}

/** A field that is solved for. */
export class Unknown extends CellField {
  /** Its name in messages. */
  label = this.name;
  coordinates = plainCoordinates;
  /** Keeps a corrected value within its limits. */
  bound?: (value: Value) => Value;
  /** Whether a time step starts from its linear extrapolation. */
  predicted = true;
  /** What its corrections are measured against: a first guess, and then the last of `measure`. */
  scale = 1;
  /** How much a cell's correction counts towards the size of the whole. */
  weight: Operand = 1;
  /** Where the field is uniform or zero, its scale is this. */
  leastScale = 0;
  measure = ({ range, largest, largestStep }: Statistics): number =>
    Math.max(range, 0.1 * largest, largestStep, this.leastScale);
  /** The differences that carry the value along a skewed boundary face. */
  jumps: FaceFormula = (face) => face.jump(this.value);
  /** Zero gradient, until whoever made the unknown says otherwise. */
  condition: BoundaryRule = () => lift(0);

  private roughGradient?: Value;

  constructor(
    override readonly domain: Domain,
    name: string,
    pattern: Value,
    private readonly scheme: GradientScheme,
  ) {
    super(domain, name, pattern);
    this.onBoundary = (face) => {
      const inner = face.inner(this.value);
      return f`${inner} + ${this.condition(face, inner)}`;
    };
  }

  /** Boundary values need a gradient here, and that one makes do with unshifted boundary values. */
  override underFace: FaceFormula = (face) => {
    const jumps: FaceFormula = (each) => this.jumps(each.withoutShifts());
    // As far as a scalar's condition gives the normal gradient, its jump is over the normal distance.
    const spans: FaceFormula = (each) =>
      each.onBoundary && this.value.length === 1
        ? f`${each.span} - frozen(clamp(1 + ${derivative(jumps(each), this.value)}, 0, 1)) * ${along(each)}`
        : each.span;
    this.roughGradient ??= gradientOfJumps(this.domain, this.value, this.scheme, jumps, spans);
    return f`${this.value} + (${along(face)} & ${this.roughGradient})`;
  };
}

/** From the cell's centre to under that of a boundary face. */
const along: FaceFormula = ({ offset, normal }) =>
  f`${offset} - (${offset} & ${normal}) * ${normal}`;
