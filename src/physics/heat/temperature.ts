import type { FaceFormula } from '../../fv/face.ts';
import { faceMean } from '../../fv/fluxes.ts';
import { normalise, scale } from '../../mesh/vector.ts';
import { f, total } from '../../symbolic/formula.ts';
import type { Operand, Value } from '../../symbolic/value.ts';
import { frozen, lift, linearised } from '../../symbolic/value.ts';
import type { FieldInfo, FieldInput, TransportSchemes } from '../field-input.ts';
import type { Flow } from '../flow/flow.ts';
import type { FlowDefinition } from '../flow/definition.ts';
import { firstRange } from '../flow/units.ts';
import type { Model } from '../model.ts';
import { transport } from '../transport.ts';
import { heatBalance } from './balance.ts';
import type { Buoyancy } from './buoyancy.ts';
import { boussinesq } from './buoyancy.ts';
import { heatedWalls, wallHeatFlux } from './walls.ts';

/** Heat in an incompressible fluid, and in solids beside it. */
export interface Heat {
  readonly field: FieldInput;
  readonly schemes: TransportSchemes;
  /** The fluid's, in m²/s. */
  diffusivity(flow: Flow, temperature: Value): Operand;
  /** The fluid's, for a unit volume. Where it is not known, fluxes are divided by it. */
  readonly heatCapacity?: number;
  /** For a unit mass. Given where viscous heating counts. */
  readonly specificHeat?: number;
  /** In each cell, 0 for the fluid. The heat capacity is for a unit volume. */
  readonly solids?: { readonly conductivity: Float64Array; readonly heatCapacity: Float64Array };
  /** Nothing flows. */
  readonly still?: boolean;
  readonly buoyancy?: Buoyancy;
  /** Temperature is solved in the flow's block. */
  readonly coupled?: boolean;
}

const staticPressure: FieldInfo = { name: 'p', components: 1, dimensions: [0, 2, -2, 0, 0, 0, 0] };

export function heatModel(heat: Heat): Model {
  const { field, schemes, heatCapacity = 1, specificHeat, solids, buoyancy, coupled } = heat;
  return {
    name: 'the heat model',
    fields: buoyancy ? [field, staticPressure] : [field],
    build(context) {
      const { domain, flow, problem } = context;
      const [coldest] = firstRange(problem, field.name);
      const conductivity: FaceFormula = (face) => f`${heatCapacity} * ${diffusivity(face)}`;
      const { unknown } = context.unknown(field, {
        furtherChange: heatedWalls(conductivity),
        gradient: schemes.gradient,
        level: (solids && levelIn(solids.conductivity, field, problem)) ?? coldest,
      });
      const inSolids = (
        name: string,
        values: Float64Array | undefined,
      ): ((fluid: Operand) => Value) => {
        if (!values) return lift;
        const own = domain.field(name);
        own.write(values.map((value) => value / heatCapacity));
        return (fluid) => f`${own} > 0 ? ${own} : ${fluid}`;
      };
      const diffusivities = inSolids('solidDiffusivity', solids?.conductivity);
      const capacities = inSolids('solidCapacity', solids?.heatCapacity);

      const diffusivity: FaceFormula = (face) => {
        const own = diffusivities(heat.diffusivity(flow, unknown.value));
        const laminar = face.onBoundary
          ? own
          : faceMean(face, own, solids ? { mean: 'harmonic' } : schemes.diffusion);
        return f`${laminar} + ${flow.eddyDiffusivity(face)}`;
      };
      // Newton's term for convection. Where cold lies above warm it would make the matrix indefinite.
      const stirring = (): Value => {
        const slope = domain.store('upwindSlope', upwindSlope(flow, unknown.value));
        const up = buoyancy
          ? normalise(scale(buoyancy.gravity.acceleration, -buoyancy.expansion))
          : [0, 0, 0];
        return linearised(0, f`${flow.velocity} & ${slope} - min(${up} & ${slope}, 0) * ${up}`);
      };
      const equation = transport(context, {
        ...{ unknown, schemes, diffusivity },
        capacity: () => capacities(1),
        flux: heat.still
          ? () => lift(0)
          : coupled
            ? (face) => frozen(flow.volumeFlux(face))
            : undefined,
        source: () =>
          f`${specificHeat ? f`${viscousHeating(flow)} / ${specificHeat}` : 0} - ${coupled ? stirring() : 0}`,
      });
      // Conduction alone is linear, and a good conductor magnifies what a loose solve leaves.
      if (heat.still && !problem.schemes.time) equation.reduction = 0.01;
      const balance = problem.schemes.time
        ? undefined
        : heatBalance(flow, equation, () => heat.diffusivity(flow, unknown.value));
      return [
        {
          ...(coupled && !problem.frozen ? { coupled: [equation] } : { blocks: [[equation]] }),
          onBoundary: { wallHeatFlux: wallHeatFlux(unknown, conductivity) },
          imbalance:
            balance && (async () => ({ of: 'energy', share: (await balance()).imbalance })),
        },
        buoyancy ? boussinesq(context, unknown, buoyancy, balance) : {},
      ];
    },
  };
}

/**
 * The gradient that a change of velocity would carry into a cell. The jump to a wall is no part of it:
 * in a thin cell that would turn a small change of velocity into one of many times the range of T.
 */
function upwindSlope({ domain, velocity }: Flow, temperature: Value): Value {
  const inflowing: FaceFormula = (face) => {
    const flux = f`${face.mean(velocity)} & ${face.area}`;
    return f`(${flux} < 0 ? 1 : ${flux} > 0 ? 0 : ${face.weight}) * ${face.area} * ${face.jump(temperature)}`;
  };
  return f`${domain.overFaces('add', inflowing, ['link'])} / ${domain.volume}`;
}

/** The temperature that is held on the best conductor: f32 must resolve the small differences there. */
function levelIn(
  conductivity: Float64Array,
  { boundaries }: FieldInput,
  { mesh, initial }: FlowDefinition,
): number | undefined {
  let best = { conductivity: 0, level: undefined as number | undefined };
  boundaries.forEach((condition, patch) => {
    const values = condition?.varies === 'withFlow' ? undefined : condition?.at(initial.time).value;
    values?.forEach((level, face) => {
      const own = conductivity[mesh.owner[mesh.patches[patch].start + face]];
      if (own > best.conductivity) best = { conductivity: own, level };
    });
  });
  return best.level;
}

function viscousHeating(flow: Flow): Value {
  const { viscosity, eddyViscosity, velocityGradient } = flow;
  const viscous = f`(${viscosity} + ${eddyViscosity}) * dev(twoSymm(${velocityGradient}))`;
  return frozen(f`${total([viscous, ...flow.stresses])} && ${velocityGradient}`);
}
