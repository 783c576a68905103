import type { DeviceArray } from '../compute/backend.ts';
import { levelOf } from '../symbolic/algebra.ts';
import { Records } from '../symbolic/memory.ts';
import type { Node } from '../symbolic/node.ts';
import { thread, zero } from '../symbolic/node.ts';
import { valuesOnly } from '../symbolic/rewrite.ts';
import type { Operand, Value } from '../symbolic/value.ts';
import { lift, symmetricPlaces } from '../symbolic/value.ts';
import type { Domain, Runner } from './domain.ts';
import { FACE_WORDS, WEIGHT } from './face-geometry.ts';
import type { FaceFormula } from './face.ts';
import { boundaryFaceCount } from './host-mesh.ts';

/** Something to copy to the host, where it has the case's order and SI units. */
export interface Readout<Result> {
  readonly arrays: readonly DeviceArray[];
  prepare(): void;
  unpack(contents: readonly Float64Array[]): Result;
}

/** Copies any number of readouts in one round trip. */
export async function readAll<const Readouts extends readonly Readout<unknown>[]>(
  { backend }: Domain,
  readouts: Readouts,
): Promise<{ -readonly [K in keyof Readouts]: ReturnType<Readouts[K]['unpack']> }> {
  for (const readout of readouts) readout.prepare();
  const contents = await backend.read(...readouts.flatMap(({ arrays }) => arrays));
  const results = readouts.map((readout) =>
    readout.unpack(contents.splice(0, readout.arrays.length)),
  );
  return results as { [K in keyof Readouts]: ReturnType<Readouts[K]['unpack']> };
}

/** Several readouts as one. */
export function readoutOfAll<Result>(readouts: readonly Readout<Result>[]): Readout<Result[]> {
  return {
    arrays: readouts.flatMap(({ arrays }) => arrays),
    prepare: () => readouts.forEach((readout) => readout.prepare()),
    unpack([...contents]) {
      return readouts.map((readout) => readout.unpack(contents.splice(0, readout.arrays.length)));
    },
  };
}

/** The numbers of a value that vary, on their way to the host. Levels are added there, in f64. */
class Staging {
  readonly records: Records;
  readonly words: Node[];
  readonly components: number;
  private readonly parts: { level: number; word: number }[];

  constructor({ backend }: Domain, items: number, value: Value) {
    const split = value.map(valuesOnly()).map(levelOf);
    const words = [...new Set(split.map(([, part]) => part))].filter((part) => part !== zero);
    this.parts = split.map(([level, part]) => ({ level, word: words.indexOf(part) }));
    this.words = words.length > 0 ? words : [zero];
    this.components = value.length;
    this.records = new Records(backend.zeros(items * this.words.length), this.words.length);
  }

  /** `placeOf` gives the place in `target` of each item. */
  unpack(
    content: Float64Array,
    target: Float64Array,
    placeOf: (item: number) => number,
  ): Float64Array {
    const { length: width } = this.words;
    this.parts.forEach(({ level, word }, component) => {
      for (let item = 0; item < content.length / width; item++) {
        const deviation = word < 0 ? 0 : content[width * item + word];
        target[this.components * placeOf(item) + component] = level + deviation;
      }
    });
    return target;
  }
}

export function cellReadout(domain: Domain, value: Operand): Readout<Float64Array> {
  const { cellCount, caseCells } = domain.topology;
  const staging = new Staging(domain, cellCount, lift(value));
  const pass = domain.pass('readout', staging.records.store(thread, staging.words));
  return {
    arrays: [staging.records.array()],
    prepare: () => pass.refresh(),
    unpack: ([content]) =>
      staging.unpack(
        content,
        new Float64Array(staging.components * cellCount),
        (cell) => caseCells[cell],
      ),
  };
}

/** For all of the case's boundary faces, counted from the first. Zero on `empty`, `cyclic` and `wedge`. */
export function boundaryReadout(
  domain: Domain,
  formula: FaceFormula,
  components: number,
): Readout<Float64Array> {
  const { topology, host } = domain;
  const first = host.mesh.neighbour.length;
  let staging: Staging | undefined;
  const pass = domain.facePass(
    'readout',
    (face) => {
      staging = new Staging(domain, boundaryFaceCount(topology), formula(face));
      return staging.records.store(face.geometry.boundaryIndex, staging.words);
    },
    ['boundary'],
  );
  return {
    arrays: staging ? [staging.records.array()] : [],
    prepare: () => pass.refresh(),
    unpack([content]) {
      const values = new Float64Array(components * (host.mesh.owner.length - first));
      const placeOf = (face: number): number =>
        topology.caseFaces[topology.internalFaceCount + face] - first;
      return staging?.unpack(content, values, placeOf) ?? values;
    },
  };
}

/** Out of the owner, for all of the case's faces. Zero on `empty` patches. */
export function fluxReadout(domain: Domain, flux: FaceFormula): Readout<Float64Array> {
  const { caseFaces, joins, frame } = domain.topology;
  const records = new Records(domain.backend.zeros(caseFaces.length), 1, false, 'fluxes');
  const pass: Runner = domain.facePass('faceFlux', (face) =>
    records.store(face.geometry.index, flux(face)),
  );
  return {
    arrays: [records.array()],
    prepare: () => pass.refresh(),
    unpack([content]) {
      const fluxes = new Float64Array(domain.host.mesh.owner.length);
      for (let face = 0; face < caseFaces.length; face++)
        fluxes[caseFaces[face]] = frame.area * content[face];
      for (const { face, partner } of joins.values()) fluxes[partner] = -fluxes[face];
      return fluxes;
    },
  };
}

export interface CellsAndBoundary {
  readonly cells: Float64Array;
  readonly boundary: Float64Array;
}

/** A value as a time folder holds it. `symmetric` keeps six of a tensor's nine components. */
export function fieldReadout(
  domain: Domain,
  value: Value,
  symmetric = false,
): Readout<CellsAndBoundary> {
  const both = readoutOfAll([
    cellReadout(domain, value),
    boundaryReadout(domain, (face) => face.far(value), value.length),
  ]);
  const six = (full: Float64Array): Float64Array =>
    new Float64Array((full.length / 9) * 6).map(
      (_, at) => full[9 * Math.floor(at / 6) + symmetricPlaces[at % 6]],
    );
  return {
    ...both,
    unpack(contents) {
      const [cells, boundary] = both.unpack(contents);
      fillConstraints(domain, cells, boundary, value.length);
      return symmetric ? { cells: six(cells), boundary: six(boundary) } : { cells, boundary };
    },
  };
}

/** Gives `empty` faces their cell's value, and joined faces the mean of their two sides. */
function fillConstraints(
  { host, topology }: Domain,
  cells: Float64Array,
  boundary: Float64Array,
  width: number,
): void {
  const { owner, neighbour, patches } = host.mesh;
  const inCell = (face: number): Float64Array =>
    cells.subarray(width * owner[face], width * (owner[face] + 1));
  for (const { start, size } of patches.filter(({ type }) => type === 'empty')) {
    for (let face = start; face < start + size; face++) {
      for (let i = 0; i < width; i++)
        boundary[width * (face - neighbour.length) + i] = cells[width * owner[face] + i];
    }
  }
  for (const [index, { face, partner, rotation }] of topology.joins) {
    const weight = host.faces[FACE_WORDS * index + WEIGHT];
    const [there, back] = rotation ? topology.rotations.slice(rotation - 1) : [];
    const own = inCell(face);
    const mean = turn(there, inCell(partner)).map((far, i) => own[i] + weight * (far - own[i]));
    boundary.set(mean, width * (face - neighbour.length));
    boundary.set(turn(back, mean), width * (partner - neighbour.length));
  }
}

function turn(m: readonly number[] | undefined, value: Float64Array): Float64Array {
  if (!m) return value;
  for (let stride = 1; stride < value.length; stride *= 3) {
    value = value.map((_, at, before) => {
      const row = Math.floor(at / stride) % 3;
      const first = at - row * stride;
      return [0, 1, 2].reduce((sum, k) => sum + m[3 * row + k] * before[first + k * stride], 0);
    });
  }
  return value;
}
