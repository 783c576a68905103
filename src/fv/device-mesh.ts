import type { Backend } from '../compute/backend.ts';
import type { Pattern } from '../linear/pattern.ts';
import { cellIn, interleaved, rotationIn, STRIDE, uploadPattern } from '../linear/pattern.ts';
import { operate, subtract } from '../symbolic/algebra.ts';
import { f } from '../symbolic/formula.ts';
import { componentName, label } from '../symbolic/labels.ts';
import type { Loop, Node } from '../symbolic/node.ts';
import { createLoop, thread, whole, zero } from '../symbolic/node.ts';
import type { Pages, Plane } from '../symbolic/pages.ts';
import type { Value } from '../symbolic/value.ts';
import { identity, lift, named } from '../symbolic/value.ts';
import { AREA, CONDUCTANCE, FACE_WORDS, OFFSET, SPAN, WEIGHT } from './face-geometry.ts';
import type { HostMesh } from './host-mesh.ts';
import { columnOf } from './host-mesh.ts';

/** Between two cells, from a cell to its own turned image, and on the boundary. */
export const faceKinds = ['link', 'image', 'boundary'] as const;
export type FaceKind = (typeof faceKinds)[number];

/** A face as one of its cells sees it. */
export interface FaceGeometry {
  readonly kind: FaceKind;
  /** Among all faces, and among those of the boundary. */
  readonly index: Node;
  readonly boundaryIndex: Node;
  /** 1 for the face's owner, and -1 for its neighbour. */
  readonly sign: Value;
  /** The cell beyond a link, and the rotation from its side to this one. */
  readonly neighbour: Node;
  readonly rotation: Value;
  /** Outward normal times area, in units of `Frame.area`. */
  readonly area: Value;
  /** From the cell's centre to the centre beyond, which on the boundary is the face's. */
  readonly span: Value;
  /** From the cell's centre to the face's. */
  readonly offset: Value;
  /** The far side's share in linear interpolation; 1 on the boundary. */
  readonly weight: Value;
  /** Area over distance: times a difference across the face, it gives a diffusive flux. */
  readonly conductance: Value;
}

/** The connections and the faces' geometry on a backend. */
export class DeviceMesh {
  readonly pattern: Pattern;
  /** Where each kind of face starts and ends. Kinds that the mesh lacks are left out. */
  readonly ranges = new Map<FaceKind, readonly [number, number]>();
  readonly loops = new Map<FaceKind, Loop>();
  readonly owners: Plane;
  private readonly sides: Plane;
  /** The column of each face, as its owner sees it. */
  private readonly columns: Plane;
  private readonly words = new Map<number, Plane>();

  constructor(
    backend: Backend,
    pages: Pages,
    private readonly host: HostMesh,
  ) {
    const { topology, layout, sides, graph, faces } = host;
    const { faceCount, internalFaceCount, linkingFaceCount, faceCells, frame } = topology;
    const indices = (name: string, length: number, at: (i: number) => number): Plane => {
      const plane = pages.plane(length, true, name);
      plane.write(() => {
        const numbers = new Int32Array(length);
        for (let i = 0; i < length; i++) numbers[i] = at(i);
        return numbers;
      });
      return plane;
    };
    this.pattern = uploadPattern(backend, graph, layout, host.rotations);
    this.sides = pages.plane(layout.slots, true, 'side');
    this.sides.write(() => interleaved(sides, layout).items);
    this.owners = indices('owner', faceCount, (face) => faceCells[2 * face]);
    this.columns = indices('neighbour', internalFaceCount, (face) =>
      columnOf(faceCells, faces, 2 * face),
    );

    const bounds = [0, linkingFaceCount, internalFaceCount, faceCount];
    let loop = this.pattern.loop;
    faceKinds.forEach((kind, k) => {
      if (kind !== 'link' && bounds[k] === bounds[k + 1]) return;
      if (kind !== 'link') {
        const ends = indices(`${kind}End`, topology.cellCount, (cell) =>
          this.slotAfter(cell, bounds[k + 1]),
        );
        loop = createLoop(loop.end, ends.at(thread), STRIDE, kind === 'boundary', `${kind} faces`);
      }
      this.ranges.set(kind, [bounds[k], bounds[k + 1]]);
      this.loops.set(kind, loop);
    });

    const addWord = (word: number, name: string): unknown =>
      this.words.set(word, pages.plane(faceCount, false, name));
    for (const [name, at] of Object.entries({ area: AREA, span: SPAN, offset: OFFSET })) {
      for (const axis of frame.axes) addWord(at + axis, componentName(name, axis, 3));
    }
    addWord(WEIGHT, 'weight');
    addWord(CONDUCTANCE, 'conductance');
    this.writeGeometry(faces);
  }

  writeGeometry(records: Float64Array): void {
    // A backend copies what it is given, and touching new memory is the larger cost.
    const numbers = new Float64Array(this.host.topology.faceCount);
    for (const [word, plane] of this.words) {
      plane.write(() => {
        for (let face = 0; face < numbers.length; face++)
          numbers[face] = records[FACE_WORDS * face + word];
        return numbers;
      });
    }
  }

  /** The face in the thread's loop over its own faces of one kind. */
  inLoop(kind: FaceKind, { slot }: Loop): FaceGeometry {
    const side = this.sides.at(slot);
    const face = label(operate('shiftRight', side, whole(1)), 'face');
    const stored = this.fromOwner(kind, face, kind === 'boundary' ? '' : 'Owner');
    if (kind === 'boundary') return stored;
    const reversed = named('reversed', [operate('real', operate('mask', side, whole(1)))]);
    const sign = named('orientation', f`1 - 2 * ${reversed}`);
    const { rotations } = this.pattern;
    const [column] = this.pattern.columns.at(slot);
    const rotation =
      kind === 'link'
        ? rotationIn(column, rotations)
        : f`${reversed} ? T(${stored.rotation}) : ${stored.rotation}`;
    const back = f`${reversed} ? ${rotation} : ${identity}`;
    return {
      ...stored,
      sign,
      neighbour: cellIn(column, rotations),
      rotation,
      area: named('area', f`${back} & ${sign} * ${stored.area}`),
      span: named('span', f`${back} & ${sign} * ${stored.span}`),
      offset: named('offset', f`${back} & ${stored.offset} - ${reversed} * ${stored.span}`),
      weight: named('weight', f`${reversed} + ${sign} * ${stored.weight}`),
    };
  }

  /** `suffix` goes after the names of the values that differ between a face's two cells. */
  fromOwner(kind: FaceKind, index: Node, suffix = ''): FaceGeometry {
    const { topology } = this.host;
    const word = (at: number): Node =>
      this.words.get(at)?.at(index, at === CONDUCTANCE ? '' : suffix) ?? zero;
    const vector = (at: number): Value => [at, at + 1, at + 2].map(word);
    const rotations = { link: this.pattern.rotations, image: topology.rotations, boundary: [] }[
      kind
    ];
    const column = this.columns.at(index);
    const internal = kind !== 'boundary';
    return {
      kind,
      index,
      boundaryIndex: label(subtract(index, whole(topology.internalFaceCount)), 'boundaryFace'),
      sign: lift(1),
      neighbour: cellIn(column, rotations),
      rotation: rotationIn(column, rotations),
      area: vector(AREA),
      span: vector(internal ? SPAN : OFFSET),
      offset: vector(OFFSET),
      weight: internal ? [word(WEIGHT)] : lift(1),
      conductance: [word(CONDUCTANCE)],
    };
  }

  /** The slot after the last of a cell's sides whose face is numbered below `faceEnd`. */
  private slotAfter(cell: number, faceEnd: number): number {
    const { sides, layout } = this.host;
    let end = sides.starts[cell + 1];
    while (end > sides.starts[cell] && sides.items[end - 1] >= 2 * faceEnd) end--;
    return layout.firsts[cell] + STRIDE * (end - sides.starts[cell]);
  }
}
