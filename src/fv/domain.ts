import type { Backend } from '../compute/backend.ts';
import type { Geometry } from '../mesh/geometry.ts';
import { add, operate, raised } from '../symbolic/algebra.ts';
import { f } from '../symbolic/formula.ts';
import type { Store } from '../symbolic/memory.ts';
import { Memory } from '../symbolic/memory.ts';
import type { Input, Reduction } from '../symbolic/node.ts';
import { constant, isReduction, Node, reduce, thread, whole } from '../symbolic/node.ts';
import type { Plane } from '../symbolic/pages.ts';
import { Pages } from '../symbolic/pages.ts';
import { inputsOf, Pass } from '../symbolic/pass.ts';
import { substitution, valuesOnly } from '../symbolic/rewrite.ts';
import { Totals } from '../symbolic/totals.ts';
import type { Operand, Value } from '../symbolic/value.ts';
import { componentwise, lift } from '../symbolic/value.ts';
import type { FaceKind } from './device-mesh.ts';
import { DeviceMesh, faceKinds } from './device-mesh.ts';
import { FaceField } from './face-field.ts';
import { faceRecords, isOrthogonal, scaledVolumes } from './face-geometry.ts';
import type { FaceFormula, StoredField } from './face.ts';
import { Face } from './face.ts';
import { CellField, patternOf } from './field.ts';
import type { HostMesh } from './host-mesh.ts';
import type { Topology } from './topology.ts';

export type Runner = Pick<Pass, 'run' | 'refresh'>;

/** Where a face formula's own index stands until a pass gives it one. */
const faceThread = new Node('faceThread', [], { integer: true });

/**
 * A mesh on a backend, and the fields on it. A derived field is computed when something reads it
 * and one of its inputs has changed. All values are in SI units and the case's axes, but that areas,
 * volumes and fluxes are divided by `Frame.area`.
 */
export class Domain {
  readonly topology: Topology;
  readonly pages: Pages;
  readonly mesh: DeviceMesh;
  readonly leaves = new Map<Node, StoredField>();
  /** The face in each of a cell's loops. */
  readonly faces = new Map<FaceKind, Face>();
  readonly volume: Value;
  /** To be set, before any formula is built, by a model that will call `move`. */
  moving = false;
  readonly afterMove: (() => void)[] = [];

  private readonly volumes: CellField;
  private centres?: CellField;
  private orthogonal?: boolean;
  private readonly ownerViews = new Map<FaceKind, Face>();
  /** The stores of each derived field that still has a pass of its own. */
  private readonly separate = new Map<CellField, () => Store[]>();
  private readonly unbuilt: (() => unknown)[] = [];

  /** `skewCorrection` moves interpolated and boundary values to the true face centre. */
  constructor(
    readonly backend: Backend,
    public host: HostMesh,
    readonly skewCorrection: boolean,
  ) {
    this.topology = host.topology;
    this.pages = new Pages(backend);
    this.mesh = new DeviceMesh(backend, this.pages, host);
    for (const [kind, loop] of this.mesh.loops) {
      const view = (geometry: Face['geometry']): Face =>
        new Face(geometry, this.leaves, skewCorrection);
      this.faces.set(kind, view(this.mesh.inLoop(kind, loop)));
      this.ownerViews.set(kind, view(this.mesh.fromOwner(kind, faceThread)));
    }
    this.volumes = this.field('volume');
    this.volumes.planes[0].write(() => host.volumes);
    this.volume = this.volumes.value;
  }

  /** The cell's centre. Beyond a cyclic face it is that of the neighbour's image. */
  get position(): Value {
    if (!this.centres) {
      const { frame } = this.topology;
      const pattern = patternOf(frame, 3).map((part, axis) => raised(frame.centre[axis], part));
      const centres = (this.centres = new CellField(this, 'position', pattern));
      centres.beyond = (face) => f`${centres.value} + ${face.span}`;
      this.writeCentres();
    }
    return this.centres.value;
  }

  /** Every face is at right angles to the line between its cells, and will stay so. */
  get isOrthogonal(): boolean {
    return !this.moving && (this.orthogonal ??= isOrthogonal(this.topology, this.host.faces));
  }

  /** A field that the host or a pass writes. See `patternOf`. */
  field(name: string, components = 1, level = 0): CellField {
    return new CellField(this, name, patternOf(this.topology.frame, components, level));
  }

  /**
   * Keeps a formula's value in memory, which cuts off its derivatives. Unless `onBoundary` says
   * otherwise it is the same formula there, or the cell's own value if it sums over faces.
   */
  store(name: string, value: Operand, onBoundary?: FaceFormula): Value {
    const plain = lift(value).map(valuesOnly());
    const sameFormula: FaceFormula = (face) => face.far(plain).map(valuesOnly());
    const rule = onBoundary ?? (sumsOverFaces(plain) ? undefined : sameFormula);
    return this.derive(new CellField(this, name, plain), () => plain, rule);
  }

  /** Stores several values in one pass. On the boundary each is its cell's. */
  storeTogether(name: string, values: readonly Value[]): Value[] {
    const fields = values.map((value) => new CellField(this, name, value.map(valuesOnly())));
    this.produce(
      fields.flatMap(({ planes }) => planes),
      () =>
        this.pass(
          name,
          fields.flatMap((field, i) => field.assign(values[i])),
        ),
    );
    return fields.map(({ value }) => value);
  }

  /** As `store`, with a formula that is built only once every model has had its say. */
  derive(field: CellField, formula: () => Value, onBoundary?: FaceFormula): Value {
    if (onBoundary) field.onBoundary = onBoundary;
    let stores: Store[] | undefined;
    const storesOf = (): Store[] => (stores ??= field.assign(formula()));
    this.separate.set(field, storesOf);
    this.produce(field.planes, () => this.pass(field.name, storesOf()));
    return field.value;
  }

  /**
   * Joins the passes of the derived fields that `readers` need and that follow directly from
   * `state`, such as its gradients. They then load the geometry and the neighbours once.
   */
  joinPasses(readers: readonly Store[], state: readonly CellField[]): void {
    const needed = new Set(inputsOf(readers));
    const changing = new Set<Input>(state.flatMap(({ planes }) => planes));
    const isDerived = (input: Input): boolean => input instanceof Memory && !!input.producer;
    this.unbuilt.push(() => {
      const joined = [...this.separate].filter(([{ planes }, storesOf]) => {
        const inputs = planes.some((plane) => needed.has(plane)) ? inputsOf(storesOf()) : [];
        return inputs.some((input) => changing.has(input)) && !inputs.some(isDerived);
      });
      for (const [field] of joined) this.separate.delete(field);
      const stores = joined.flatMap(([, storesOf]) => storesOf());
      this.produce(
        joined.flatMap(([{ planes }]) => planes),
        () => this.pass('gradient', stores),
      );
    });
  }

  /** The same for a scalar on faces. */
  deriveOnFaces(name: string, formula: FaceFormula, oriented = true): FaceFormula {
    const field = new FaceField(this, oriented, name);
    this.produce([field.plane], () =>
      this.facePass(name, (face) => field.assign(face, formula(face))),
    );
    return field.at;
  }

  /** Has some planes kept up to date by a pass. */
  produce(planes: readonly Plane[], build: () => Runner): void {
    let built: Runner | undefined;
    const runner = (): Runner => (built ??= build());
    this.unbuilt.push(runner);
    for (const plane of planes) plane.producer = { refresh: () => runner().refresh() };
  }

  /** Builds the formulas that were put off, so that all planes are known before the first is used. */
  finish(): void {
    for (let build = this.unbuilt.shift(); build; build = this.unbuilt.shift()) build();
  }

  /** The sum, least or largest of each component over the cell's faces. */
  overFaces(how: Reduction, formula: FaceFormula, kinds: readonly FaceKind[] = faceKinds): Value {
    const parts = [...this.mesh.loops].flatMap(([kind, loop]): Value[] => {
      const face = kinds.includes(kind) ? this.faces.get(kind) : undefined;
      return face ? [formula(face).map((part) => reduce(loop, how, part))] : [];
    });
    const merge = (a: Node, b: Node): Node => operate(how, a, b);
    const none = [constant({ add: 0, min: 3e38, max: -3e38 }[how])];
    return parts.length === 0 ? none : parts.reduce((a, b) => componentwise(merge, a, b));
  }

  /** A pass over cells. A thread may overwrite what it reads itself, but not what its neighbours do. */
  pass(name: string, stores: readonly Store[]): Pass {
    return new Pass(
      this.backend,
      name,
      stores.length > 0 ? this.topology.cellCount : 0,
      stores,
      'cell',
    );
  }

  /** A pass over faces, each seen from its owner. */
  facePass(
    name: string,
    storesOf: (face: Face) => Store[],
    kinds: readonly FaceKind[] = faceKinds,
  ): Runner {
    const passes = [...this.mesh.ranges].flatMap(([kind, [first, end]]) => {
      const face = kinds.includes(kind) ? this.ownerViews.get(kind) : undefined;
      if (!face) return [];
      const index = add(thread, whole(first));
      const placed = substitution(
        new Map([
          [faceThread, index],
          [thread, this.mesh.owners.at(index)],
        ]),
      );
      const stores = storesOf(face).map(({ memory, index, values }) => ({
        memory,
        index: placed(index),
        values: values.map(placed),
      }));
      if (stores.length === 0) return [];
      const [title, item] = kind === 'link' ? [name, 'face'] : [`${name} ${kind}`, `${kind}Face`];
      return [new Pass(this.backend, title, end - first, stores, item)];
    });
    return {
      run: () => passes.forEach((pass) => pass.run()),
      refresh: () => passes.forEach((pass) => pass.refresh()),
    };
  }

  /** Sums and maxima over all cells, of each component of some values. */
  totals(name: string, quantities: { sums?: Operand[]; maxima?: Operand[] }): Totals {
    const flat = (values: Operand[] = []): Node[] =>
      values.map(lift).flatMap((value) => (sumsOverFaces(value) ? this.store(name, value) : value));
    const { sums, maxima } = quantities;
    return new Totals(this.backend, name, this.topology.cellCount, {
      sums: flat(sums),
      maxima: flat(maxima),
    });
  }

  /** Takes the geometry of the same cells in a new place. */
  move(points: Float64Array, geometry: Geometry): void {
    const { host, topology } = this;
    const faces = faceRecords(topology, geometry, host.orthogonal);
    const volumes = scaledVolumes(topology, geometry);
    this.host = { ...host, mesh: { ...host.mesh, points }, geometry, faces, volumes };
    this.mesh.writeGeometry(faces);
    this.volumes.planes[0].write(() => volumes);
    this.writeCentres();
    for (const update of this.afterMove) update();
  }

  private writeCentres(): void {
    const { caseCells, frame } = this.topology;
    const { cellCentres } = this.host.geometry;
    this.centres?.places.forEach((axis, i) =>
      this.centres?.planes[i].write(() =>
        Float64Array.from(caseCells, (cell) => cellCentres[3 * cell + axis] - frame.centre[axis]),
      ),
    );
  }
}

function sumsOverFaces(value: Value): boolean {
  const seen = new Set(value);
  for (const node of seen) {
    if (isReduction(node)) return true;
    for (const operand of node.operands) seen.add(operand);
  }
  return false;
}
