import { levelOf, raised, subtract } from '../symbolic/algebra.ts';
import { componentName } from '../symbolic/labels.ts';
import type { Store } from '../symbolic/memory.ts';
import { constant, Node, thread, zero } from '../symbolic/node.ts';
import type { Pages, Plane } from '../symbolic/pages.ts';
import type { Operand, Value } from '../symbolic/value.ts';
import { lift, symmetricParts, symmetricPlaces } from '../symbolic/value.ts';
import type { FaceFormula, StoredField } from './face.ts';
import type { Frame } from './frame.ts';
import type { Topology } from './topology.ts';

/** The mesh that fields lie on, and the memory that they take. A `Domain` is one. */
export interface FieldStorage {
  readonly topology: Topology;
  readonly pages: Pages;
  /** A new field enters the loads of its own value here. */
  readonly leaves: Map<Node, StoredField>;
}

/** Stands for a number that varies, in the pattern of a field. */
export const placeholder = (): Node => new Node('placeholder');

/**
 * The pattern of a scalar, vector (3), symmetric tensor (6) or tensor (9) on a mesh: in 2D it has no
 * components out of the plane, but for a tensor's diagonal one.
 */
export function patternOf({ axes }: Frame, components: number, level = 0): Value {
  const along = (axis: number): boolean => axes.includes(axis);
  const part = (present: boolean): Node => (present ? placeholder() : zero);
  if (components === 1) return [raised(level, placeholder())];
  if (components === 3) return [0, 1, 2].map((axis) => part(along(axis)));
  const full = Array.from({ length: 9 }, (_, at) =>
    part(at % 4 === 0 || (along(at % 3) && along(Math.floor(at / 3)))),
  );
  return components === 9 ? full : symmetricParts.map((i) => full[symmetricPlaces[i]]);
}

/** The pattern of a value's changes: without levels, and zero where it is constant. */
export const changesOf = (value: Value): Value => value.map((part) => levelOf(part)[1]);

/**
 * A value that is stored for each cell. Of its pattern, constants take no memory, equal components
 * share it, and a level is left out of it.
 */
export class CellField implements StoredField {
  readonly value: Value;
  /** The numbers that are stored, and the component of `value` that each stands for. */
  readonly leaves: readonly Node[];
  readonly places: readonly number[];
  readonly planes: readonly Plane[];
  /** Its value on a boundary face. */
  onBoundary: FaceFormula = () => this.value;
  /** Its value beyond any face, where that is not the neighbour's own. */
  beyond?: FaceFormula;
  private readonly levels: readonly number[];
  /** The leaf of each component, or -1. */
  private readonly parts: readonly number[];

  constructor(
    readonly domain: FieldStorage,
    readonly name: string,
    pattern: Value,
  ) {
    const changes = changesOf(pattern);
    const distinct = [...new Set(changes)].filter((part) => part !== zero);
    this.levels = pattern.map((part) => levelOf(part)[0]);
    this.parts = changes.map((part) => distinct.indexOf(part));
    this.places = distinct.map((part) => changes.indexOf(part));
    this.planes = this.places.map((place) =>
      domain.pages.plane(
        domain.topology.cellCount,
        false,
        componentName(name, place, pattern.length),
      ),
    );
    this.leaves = this.planes.map((plane) => plane.at(thread));
    this.value = this.from(this.leaves);
    for (const leaf of this.leaves) domain.leaves.set(leaf, this);
  }

  at(cell: Node): Value {
    return this.from(this.planes.map((plane) => plane.at(cell, 'Neighbour')));
  }

  /** The value that has these stored numbers. */
  from(leaves: readonly Node[]): Value {
    return this.expand(leaves).map((part, i) => raised(this.levels[i], part));
  }

  /** The same for a change of the value, which has no level. */
  expand(leaves: readonly Node[]): Value {
    return this.parts.map((leaf) => leaves[leaf] ?? zero);
  }

  /** The components of a change that are stored. A scalar stands for all. */
  pick(change: Value): Node[] {
    if (change.length !== 1 && change.length !== this.value.length) {
      throw new Error(`${this.name} has ${this.value.length} components, not ${change.length}.`);
    }
    return this.places.map((place) => change[place] ?? change[0]);
  }

  /** The stored numbers of a value. */
  partsOf(value: Value): Node[] {
    return this.pick(value).map((part, i) => subtract(part, constant(this.levels[this.places[i]])));
  }

  /** For a pass over cells: see `Domain.pass`. */
  assign(value: Operand): Store[] {
    return this.partsOf(lift(value)).map((part, i) => this.planes[i].store(thread, part));
  }

  underFace: FaceFormula = () => this.value;

  /** `values` are in the case's order, with 1, 3, 6 or 9 numbers a cell. */
  write(values: ArrayLike<number>): void {
    const { caseCells, frame } = this.domain.topology;
    const width = values.length / caseCells.length;
    this.planes.forEach((plane, i) => {
      const place = this.places[i];
      const component = componentReader(frame, values, width, place);
      plane.write(() => {
        const numbers = new Float64Array(caseCells.length);
        for (let k = 0; k < numbers.length; k++)
          numbers[k] = component(caseCells[k]) - this.levels[place];
        return numbers;
      });
    });
  }
}

/** Reads one component of packed values. A vector loses its part along `empty` directions. */
export function componentReader(
  { projection }: Frame,
  values: ArrayLike<number>,
  width: number,
  place: number,
): (item: number) => number {
  if (width !== 3)
    return (item) => values[width * item + (width === 6 ? symmetricParts[place] : place)];
  const [x, y, z] = projection.slice(3 * place);
  return (item) => x * values[3 * item] + y * values[3 * item + 1] + z * values[3 * item + 2];
}
