import { f } from '../symbolic/formula.ts';
import type { Node } from '../symbolic/node.ts';
import { isReduction, thread } from '../symbolic/node.ts';
import type { Rewriter } from '../symbolic/rewrite.ts';
import { rewriter } from '../symbolic/rewrite.ts';
import type { Operand, Value } from '../symbolic/value.ts';
import { lift, named, namedAfter, turned } from '../symbolic/value.ts';
import type { FaceGeometry, FaceKind } from './device-mesh.ts';

/** It is called once for each kind of face that the mesh has, and builds a formula for them all. */
export type FaceFormula = (face: Face) => Value;

/** What a face needs of a stored field, to find its value on the far side. */
export interface StoredField {
  readonly name: string;
  readonly value: Value;
  readonly leaves: readonly Node[];
  readonly onBoundary: FaceFormula;
  readonly beyond?: FaceFormula;
  readonly underFace: FaceFormula;
  at(cell: Node): Value;
  partsOf(value: Value): Node[];
}

/** The stored field that each load of a cell's own value belongs to. */
export type Leaves = ReadonlyMap<Node, StoredField>;

/**
 * A face, seen from one of its cells. In a face formula a plain value is that cell's, and `far`
 * gives the same value beyond the face. See `FaceGeometry` for the geometry.
 */
export class Face {
  readonly kind: FaceKind;
  readonly onBoundary: boolean;
  readonly area: Value;
  readonly span: Value;
  readonly offset: Value;
  readonly weight: Value;
  readonly conductance: Value;
  /** The length of `area`, its direction, and the normal distance to the far side. */
  readonly size: Value;
  readonly normal: Value;
  readonly distance: Value;

  private readonly toFar: Rewriter;
  private readonly toInner: Rewriter;
  private unshifted?: Face;

  /** Without `shifts`, boundary values take no account of skewness. */
  constructor(
    readonly geometry: FaceGeometry,
    private readonly leaves: Leaves,
    readonly shifts: boolean,
  ) {
    ({ kind: this.kind, area: this.area, span: this.span, offset: this.offset } = geometry);
    ({ weight: this.weight, conductance: this.conductance } = geometry);
    this.onBoundary = this.kind === 'boundary';
    this.size = named('magArea', f`max(mag(${this.area}), 1e-30)`);
    this.normal = named('normal', f`${this.area} / ${this.size}`);
    this.distance = named('normalDistance', f`${this.size} / max(${this.conductance}, 1e-30)`);
    const farSide = this.onBoundary ? 'Boundary' : 'Neighbour';
    this.toFar = this.replacing(farSide, (field) => field.beyond?.(this) ?? this.stored(field));
    this.toInner = this.replacing('UnderFace', (field) => field.underFace(this));
  }

  /** In the cell beyond, turned to this side's axes, or on the boundary face itself. */
  far(value: Operand): Value {
    return lift(value).map(this.toFar);
  }

  jump(value: Operand): Value {
    return namedAfter(value, 'Jump', f`${this.far(value)} - ${value}`);
  }

  /** By linear interpolation. */
  mean(value: Operand): Value {
    if (this.onBoundary) return this.far(value);
    return namedAfter(value, 'Face', f`${value} + ${this.weight} * ${this.jump(value)}`);
  }

  /** The cell's value, carried along a skewed boundary face to lie under its centre. */
  inner(value: Operand): Value {
    return this.onBoundary && this.shifts ? lift(value).map(this.toInner) : lift(value);
  }

  /** The jump from `inner`: on the boundary, the normal gradient times `distance`. */
  normalJump(value: Operand): Value {
    return namedAfter(value, 'Jump', f`${this.far(value)} - ${this.inner(value)}`);
  }

  withoutShifts(): Face {
    if (!this.shifts || !this.onBoundary) return this;
    return (this.unshifted ??= new Face(this.geometry, this.leaves, false));
  }

  /** What is stored beyond the face, whatever the field's own `beyond` makes of it. */
  stored(field: StoredField): Value {
    if (this.onBoundary) return field.onBoundary(this);
    const { rotation, neighbour } = this.geometry;
    return turned(rotation, this.kind === 'link' ? field.at(neighbour) : field.value);
  }

  private replacing(suffix: string, valueOf: (field: StoredField) => Value): Rewriter {
    const known = new Map<StoredField, readonly Node[] | undefined>();
    return rewriter((node) => {
      if (node === thread || isReduction(node)) {
        throw new Error('Only a formula of stored fields has a value beyond a face.');
      }
      const field = this.leaves.get(node);
      if (!field) return undefined;
      if (!known.has(field)) known.set(field, undefined).set(field, field.partsOf(valueOf(field)));
      const parts = known.get(field);
      if (!parts) throw new Error(`The boundary value of ${field.name} depends on itself.`);
      return parts[field.leaves.indexOf(node)];
    }, suffix);
  }
}
