import type { Domain } from '../fv/domain.ts';
import type { Face, FaceFormula } from '../fv/face.ts';
import { componentReader, patternOf } from '../fv/field.ts';
import { boundaryFaceCount } from '../fv/host-mesh.ts';
import { raised } from '../symbolic/algebra.ts';
import { f } from '../symbolic/formula.ts';
import { componentName } from '../symbolic/labels.ts';
import type { Node } from '../symbolic/node.ts';
import { constant, zero } from '../symbolic/node.ts';
import type { Plane } from '../symbolic/pages.ts';
import type { Value } from '../symbolic/value.ts';
import type {
  ByDirection,
  Condition,
  ExtraName,
  Extras,
  FaceScalars,
  PatchFlow,
} from './boundary-forms.ts';

/** One value for a whole patch, or one for each of its faces. Undefined is the level, or zero. */
type PatchValues = number | boolean | ArrayLike<number> | undefined;

interface Layout {
  /** In generated WGSL. */
  readonly name?: string;
  readonly components?: number;
  readonly level?: number;
  /** Changes the values of all boundary faces, in the solver's order, before they are uploaded. */
  adjust?(values: Float64Array): void;
}

/** The coefficients of one field's boundary conditions, as formulas for boundary faces. */
export class PatchData<Coefficients> {
  /** Those of each patch, as they stand. */
  readonly present: (Coefficients | undefined)[];
  private readonly uploads: (() => void)[] = [];
  private readonly extras = new Map<string, FaceFormula>();

  constructor(
    private readonly domain: Domain,
    readonly conditions: readonly (Condition<Coefficients> | undefined)[],
    time: number,
    flow: (patch: number) => PatchFlow,
  ) {
    this.present = conditions.map((_, patch) => this.evaluate(patch, time, flow));
  }

  varies(kind: 'withTime' | 'withFlow'): boolean {
    return this.conditions.some((condition) => condition?.varies === kind);
  }

  update(time: number, flow: (patch: number) => PatchFlow): void {
    this.conditions.forEach((condition, patch) => {
      if (condition?.varies !== 'never') this.present[patch] = this.evaluate(patch, time, flow);
    });
    for (const upload of this.uploads) upload();
  }

  /** What is 0 or 1 on every face for good becomes a constant, and so drops out of the kernels. */
  values(pick: (coefficients: Coefficients) => PatchValues, layout: Layout = {}): FaceFormula {
    const { name = 'patchValue', components = 1, level = 0 } = layout;
    const { topology, pages } = this.domain;
    const count = boundaryFaceCount(topology);
    const columnOf = (values: Float64Array, place: number): Float64Array => {
      const component = componentReader(topology.frame, values, components, place);
      return new Float64Array(count).map((_, face) => component(face) - level);
    };
    const first = this.gather(pick, layout);
    const isSteady = !this.varies('withTime') && !this.varies('withFlow');

    const planes = new Map<number, Plane>();
    const pattern = patternOf(topology.frame, components);
    const parts = pattern.map((part, place): Node | Plane => {
      if (part === zero) return zero;
      if (pattern.indexOf(part) < place) return zero;
      const column = columnOf(first, place);
      const fixed = [0, 1].find((value) => isSteady && column.every((each) => each === value));
      if (fixed !== undefined) return constant(fixed);
      const plane = pages.plane(count, false, componentName(name, place, pattern.length));
      planes.set(place, plane);
      return plane;
    });
    const upload = (): void => {
      let values: Float64Array | undefined;
      for (const [place, plane] of planes)
        plane.write(() => columnOf((values ??= this.gather(pick, layout)), place));
    };
    upload();
    this.uploads.push(upload);

    return ({ geometry }) =>
      pattern
        .map((part) => parts[pattern.indexOf(part)])
        .map((part) => raised(level, 'at' in part ? part.at(geometry.boundaryIndex) : part));
  }

  /** A fraction, given the share from 0 to 1 by which fluid enters. */
  byDirection(
    pick: (coefficients: Coefficients) => ByDirection<FaceScalars>,
  ): (face: Face, entering: () => Value) => Value {
    const outflow = this.values((coefficients) => pick(coefficients).outflow);
    const more = this.values((coefficients) => difference(pick(coefficients)));
    return (face, entering) =>
      more(face)[0] === zero ? outflow(face) : f`${outflow(face)} + ${entering()} * ${more(face)}`;
  }

  /** One of the numbers in `extras`. */
  extra(
    this: PatchData<Coefficients & { readonly extras?: Extras }>,
    name: ExtraName,
  ): FaceFormula {
    const formula = this.extras.get(name) ?? this.values(({ extras }) => extras?.[name]);
    this.extras.set(name, formula);
    return formula;
  }

  private evaluate(
    patch: number,
    time: number,
    flow: (patch: number) => PatchFlow,
  ): Coefficients | undefined {
    const condition = this.conditions[patch];
    if (!condition || this.domain.topology.patchStarts[patch] < 0) return undefined;
    return condition.varies === 'withFlow' ? condition.at(time, flow(patch)) : condition.at(time);
  }

  private gather(pick: (coefficients: Coefficients) => PatchValues, layout: Layout): Float64Array {
    const { components = 1, level = 0 } = layout;
    const { topology, host } = this.domain;
    const values = new Float64Array(components * boundaryFaceCount(topology)).fill(level);
    this.present.forEach((coefficients, patch) => {
      const given = coefficients === undefined ? undefined : pick(coefficients);
      if (given === undefined) return;
      const list = typeof given === 'object' ? given : [Number(given)];
      const start = components * topology.patchStarts[patch];
      const length = components * host.mesh.patches[patch].size;
      for (let i = 0; i < length; i++) values[start + i] = list[i % list.length];
    });
    layout.adjust?.(values);
    return values;
  }
}

function difference({ inflow, outflow }: ByDirection<FaceScalars>): FaceScalars {
  const on = (values: FaceScalars, face: number): number =>
    typeof values === 'number' ? values : values[face];
  const faces = [inflow, outflow].find((values) => typeof values !== 'number');
  return faces
    ? faces.map((_, face) => on(inflow, face) - on(outflow, face))
    : on(inflow, 0) - on(outflow, 0);
}
