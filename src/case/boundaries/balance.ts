/**
 * Whether the boundaries, taken together, pose a problem that has an answer. A region of the mesh
 * is closed when no face of it fixes pressure: what flows in must then be made to flow out.
 */
import type { Dictionary } from '../../foam/dictionary.ts';
import type { Patch, PolyMesh } from '../../foam/poly-mesh.ts';
import { cellRegions } from '../../mesh/regions.ts';
import { addScaled, dot, length, perpendicular, vectorAt } from '../../mesh/vector.ts';
import type {
  ByDirection,
  Condition,
  FaceScalars,
  FlowBoundary,
  VelocityCoefficients,
} from '../../physics/flow/problem.ts';
import type { FunctionContext } from '../timed.ts';
import { inBothDirections } from './condition.ts';
import { scalarOn, vectorOn } from './patch-faces.ts';
import type { PatchFaces } from './patch-faces.ts';

export interface BoundedPatch extends FlowBoundary {
  readonly patch: Patch;
  readonly faces: PatchFaces;
  /** Its entry in U, for messages. */
  readonly place: Dictionary;
}

/** One patch's share of a region. */
interface Side extends BoundedPatch {
  readonly regionFaces: readonly number[];
}

/** Shares of the throughflow: the solver spreads up to the second over the faces that carry flow. */
const notedImbalance = 1e-6;
const refusedImbalance = 0.01;
/**
 * A sliding wall leaks by the rounding of its points and its velocity. Flows up to these shares of
 * speed times area are that leak, rather than a throughflow.
 */
const silentLeak = 1e-9;
const notedLeak = 1e-4;
/** A prime, so that the times sampled do not all fall on the zeros of a wave. */
const sampledTimes = 37;

const wayOut =
  'Give an outlet a fixed pressure: in p, "type fixedValue; value uniform 0;", ' +
  'and in U, "type zeroGradient;".';

function atRest<Coefficients>(
  condition: Condition<Coefficients>,
  { count }: PatchFaces,
  time: number,
): Coefficients {
  if (condition.varies !== 'withFlow') return condition.at(time);
  const flow = { velocity: new Float64Array(3 * count), pressure: new Float64Array(count) };
  return condition.at(time, flow);
}

function timesToSample(span: FunctionContext['span'], conditions: Condition<unknown>[]): number[] {
  if (span.steady || conditions.every(({ varies }) => varies === 'never')) return [span.end];
  const step = (span.end - span.start) / sampledTimes;
  return Array.from({ length: sampledTimes }, (_, index) => span.start + (index + 1) * step);
}

function both({ inflow, outflow }: ByDirection<FaceScalars>, face: number): number[] {
  return [scalarOn(inflow, face), scalarOn(outflow, face)];
}

function pressureIsFixed(side: BoundedPatch, time: number): (face: number) => boolean {
  const { fraction } = atRest(side.pressure, side.faces, time);
  return (face) => both(fraction, face).some((share) => share > 0);
}

function fluxIsFixed(side: BoundedPatch, time: number): (face: number) => boolean {
  const { normalFraction } = atRest(side.velocity, side.faces, time);
  return (face) => both(normalFraction, face).every((share) => share === 1);
}

/** Evaluates what varies over the whole run, so that a fault shows now and not hours later. */
function checkPatch(side: BoundedPatch, { span }: FunctionContext): void {
  for (const condition of [side.velocity, side.pressure]) {
    for (const time of timesToSample(span, [condition]))
      atRest<unknown>(condition, side.faces, time);
  }
  const [hasPressure, hasFlux] = [pressureIsFixed(side, span.end), fluxIsFixed(side, span.end)];
  for (let face = 0; face < side.faces.count; face++) {
    if (!hasPressure(face) || !hasFlux(face)) continue;
    const text =
      'This fixes the flow through a patch on which p is fixed too, and only one of them can ' +
      'hold. Make p zeroGradient here, or make U zeroGradient or pressureInletOutletVelocity.';
    throw side.place.error(text, 'type');
  }
}

function sidesByRegion(mesh: PolyMesh, patches: readonly BoundedPatch[]): Side[][] {
  const { count, labels } = cellRegions(mesh);
  const regions = Array.from({ length: count }, (): Side[] => []);
  for (const bounded of patches) {
    const facesByRegion = new Map<number, number[]>();
    for (let face = 0; face < bounded.patch.size; face++) {
      const region = labels[mesh.owner[bounded.patch.start + face]];
      const regionFaces = facesByRegion.get(region) ?? [];
      facesByRegion.set(region, regionFaces);
      regionFaces.push(face);
    }
    for (const [region, regionFaces] of facesByRegion) {
      regions[region].push({ ...bounded, regionFaces });
    }
  }
  return regions;
}

/** In m³/s. `sweep` is speed times area, whatever the direction. */
function flowsOf(side: Side, time: number): { inflow: number; outflow: number; sweep: number } {
  const { value } = atRest(side.velocity, side.faces, time);
  const flows = { inflow: 0, outflow: 0, sweep: 0 };
  for (const face of side.regionFaces) {
    const [velocity, area] = [vectorOn(value, face), vectorAt(side.faces.areaVectors, face)];
    const flux = dot(velocity, area);
    flows[flux > 0 ? 'outflow' : 'inflow'] += Math.abs(flux);
    flows.sweep += length(velocity) * length(area);
  }
  return flows;
}

function sum(numbers: readonly number[]): number {
  return numbers.reduce((total, number) => total + number, 0);
}

function checkBalance(sides: readonly Side[], { span, report }: FunctionContext): void {
  const conditions = sides.map(({ velocity }) => velocity);
  const samples = timesToSample(span, conditions).map((time) => {
    const flows = sides.map((side) => flowsOf(side, time));
    const [inflow, outflow] = [sum(flows.map((f) => f.inflow)), sum(flows.map((f) => f.outflow))];
    const imbalance = Math.abs(inflow - outflow);
    return {
      time,
      flows,
      inflow,
      outflow,
      imbalance,
      share: imbalance / Math.max(inflow, outflow),
    };
  });
  const sweep = Math.max(...samples.map(({ flows }) => sum(flows.map((flow) => flow.sweep))));
  const unbalanced = samples.filter(
    ({ imbalance, share }) => imbalance > silentLeak * sweep && share > notedImbalance,
  );
  const refused = unbalanced.find(
    ({ imbalance, share }) => imbalance > notedLeak * sweep && share > refusedImbalance,
  );
  const sample = refused ?? unbalanced.at(0);
  if (sample === undefined) return;

  const { time, flows, inflow, outflow } = sample;
  const excess = flows.map((flow) => (flow.inflow - flow.outflow) * Math.sign(inflow - outflow));
  const { place } = sides[excess.indexOf(Math.max(...excess))];
  const [into, out] = [inflow, outflow].map((flow) => Number(flow.toPrecision(7)));
  const when = samples.length > 1 ? ` at time ${Number(time.toPrecision(6))}` : '';
  const facts = `${into} m³/s enter and ${out} m³/s leave${when}, and no patch there fixes p.`;
  if (refused === undefined) {
    report.note('replaced', place, `${facts} The difference is spread over the faces with flow.`);
  } else {
    const cause = inflow > outflow ? 'The inflow has no way out' : 'The outflow has no way in';
    throw place.error(`${cause}: ${facts} ${wayOut}`);
  }
}

/** Scales what leaves through `outlet` to what the other sides bring, as OpenFOAM does. */
function balancing(outlet: Side, others: readonly Side[]): Condition<VelocityCoefficients> {
  const { faces, velocity } = outlet;
  return {
    varies: 'withFlow',
    at: (time, flow) => {
      const own = velocity.varies === 'withFlow' ? velocity.at(time, flow) : velocity.at(time);
      const [inCells, given] = [faces.normalParts(flow.velocity), faces.normalParts(own.value)];
      const backflow = inCells.map((speed, face) => {
        const share = scalarOn(own.normalFraction.inflow, face);
        return speed < 0 ? share * given[face] + (1 - share) * speed : 0;
      });
      const brought = others.map((side) => flowsOf(side, time));
      const surplus = sum(brought.map(({ inflow, outflow }) => inflow - outflow));
      const outflow = inCells.map((speed) => Math.max(speed, 0));
      const speeds = faces.carrying(outflow, surplus - faces.integral(backflow));
      const value = faces.vectors((face) => {
        const normal = faces.normal(face);
        const tangential = perpendicular(vectorOn(own.value, face), normal);
        return addScaled(tangential, normal, speeds[face] + backflow[face]);
      });
      return { ...own, value, normalFraction: inBothDirections(1), freeFlux: false };
    },
  };
}

function checkCanBalance([outlet, second]: readonly Side[], time: number): void {
  const { normalFraction, blendByAngle } = atRest(outlet.velocity, outlet.faces, time);
  const closed = 'No patch of this region fixes p';
  if (second !== undefined) {
    const text = `${closed}, so nothing divides the flow between this patch and ${outlet.patch.name}.`;
    throw second.place.error(`${text} ${wayOut}`, 'type');
  }
  const isFree = outlet.regionFaces.every((face) => scalarOn(normalFraction.outflow, face) === 0);
  if (!isFree || blendByAngle || outlet.regionFaces.length < outlet.faces.count) {
    const text = `${closed}, and the flow through this patch can be neither known nor scaled.`;
    throw outlet.place.error(`${text} ${wayOut}`, 'type');
  }
}

export interface FluxBalance {
  /** Whether the level of pressure is open somewhere. */
  readonly needsReference: boolean;
  /** Conditions that take the place of those read. */
  readonly outlets: ReadonlyMap<Patch, Condition<VelocityCoefficients>>;
}

export function balanceBoundaries(
  mesh: PolyMesh,
  patches: readonly BoundedPatch[],
  context: FunctionContext,
): FluxBalance {
  const { report, span } = context;
  const outlets = new Map<Patch, Condition<VelocityCoefficients>>();
  for (const patch of patches) report.attempt(() => checkPatch(patch, context));

  const closed = sidesByRegion(mesh, patches).filter(
    (sides) => !sides.some((side) => side.regionFaces.some(pressureIsFixed(side, span.end))),
  );
  for (const sides of closed) {
    const free = sides.filter((side) => !side.regionFaces.every(fluxIsFixed(side, span.end)));
    report.attempt(() => {
      if (free.length === 0) return checkBalance(sides, context);
      checkCanBalance(free, span.end);
      const [outlet] = free;
      const others = sides.filter((side) => side !== outlet);
      outlets.set(outlet.patch, balancing(outlet, others));
    });
  }
  return { needsReference: closed.length > 0, outlets };
}
