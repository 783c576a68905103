import type { Equation } from '../../fv/block-system.ts';
import type { Face, FaceFormula } from '../../fv/face.ts';
import { CellField } from '../../fv/field.ts';
import { extrapolation, gradient } from '../../fv/gradient.ts';
import type { Unknown } from '../../fv/unknown.ts';
import { limitedCoordinates } from '../../fv/unknown.ts';
import type { Names } from '../../symbolic/formula.ts';
import { f } from '../../symbolic/formula.ts';
import type { Pass } from '../../symbolic/pass.ts';
import type { Operand, Value } from '../../symbolic/value.ts';
import { frozen, isZero, linearised } from '../../symbolic/value.ts';
import type { FieldInfo, FieldInput, MixedForm, TransportSchemes } from '../field-input.ts';
import { lazily } from '../lazily.ts';
import type { Contribution, ModelContext } from '../model.ts';
import type { PatchData } from '../patch-data.ts';
import { transport } from '../transport.ts';
import { mixedRule } from '../unknowns.ts';
import { Conformation, thetaOf } from './log-conformation.ts';
import type { Mode } from './material.ts';
import { parametersOf, shearRateOf } from './material.ts';
import type { PolymerPlace } from './stress-coupling.ts';
import { bothSidesDiffusion, elasticStiffness } from './stress-coupling.ts';

/** A mode, and the fields that a case has for it. */
export interface PolymerInput {
  readonly mode: Mode;
  readonly stress: FieldInput;
  /** OpenFOAM's `sigma` is minus the stress. */
  readonly sign: 1 | -1;
  /** Where the case has no theta, that follows from the stress, and is written under this name. */
  readonly theta: FieldInput | FieldInfo;
  readonly schemes: TransportSchemes;
}

/** One viscoelastic mode in a flow. */
export class Polymer {
  readonly theta: Unknown;
  private readonly stress: CellField;
  private readonly patches: PatchData<MixedForm>;

  constructor(
    private readonly input: PolymerInput,
    private readonly place: PolymerPlace,
    private readonly context: ModelContext,
  ) {
    const { domain, problem } = context;
    const isGiven = 'boundaries' in input.theta;
    const { unknown } = context.unknown(
      { boundaries: input.stress.boundaries, ...input.theta },
      {
        gradient: input.schemes.gradient,
        initial:
          problem.initial.others?.[input.theta.name] ??
          new Float64Array(6 * problem.mesh.cellCount),
        heldValue: isGiven
          ? undefined
          : (_, value) => (isZero(value) ? value : this.thetaOf(value)),
      },
    );
    // Stress grows as the exponential of theta, so a linear solution is trusted only so far.
    this.theta = Object.assign(unknown, {
      coordinates: limitedCoordinates(1),
      scale: 1,
      leastScale: 1e-6,
    });
    this.stress = new CellField(domain, input.stress.name, unknown.value);
    this.patches = context.patchData(input.stress.boundaries);
    domain.derive(this.stress, () => this.state().stress, this.stressOnBoundary(this.patches));
  }

  /** The mode's viscosity over its modulus. */
  readonly relaxationTime = (): Value => {
    const { etaP, G } = this.state().names;
    return frozen(f`${etaP} / ${G}`);
  };

  contribution(): Contribution {
    const { input, place, stress, state, context } = this;
    const stressed = {
      ...{ ...place, name: this.theta.name, stress: stress.value },
      ...{ viscosity: () => state().names.etaP, relaxationTime: this.relaxationTime },
      extrapolated: this.patches.extra('extrapolated'),
    };
    const equation = this.conformationEquation();
    let fromStress: Pass | undefined;
    return {
      ...(place.coupled ? { coupled: [equation] } : { blocks: [[equation]] }),
      ...bothSidesDiffusion(context.flow, stressed),
      stiffness: elasticStiffness(context.flow, stressed),
      stress: () =>
        f`${place.weight} * ${place.coupled ? linearised(stress, state().stress) : stress}`,
      derived: { [input.stress.name]: () => f`${input.sign} * ${stress}` },
      prepare: () => void (fromStress = this.firstTheta()),
      start: () => fromStress?.run(),
    };
  }

  private readonly given = lazily((): Names => {
    const { flow, fieldNamed } = this.context;
    const parameters = parametersOf(this.input.mode, fieldNamed('T'), this.place.share);
    return { ...parameters, shearRate: shearRateOf(flow.velocityGradient) };
  });

  private readonly state = lazily(
    () => new Conformation(this.input.mode, this.given(), this.theta.value),
  );

  private thetaOf(stress: Operand): Value {
    return thetaOf(this.input.mode, this.given(), f`${this.input.sign} * ${stress}`);
  }

  /** Where the case has no theta, it starts from the stress. */
  private firstTheta(): Pass | undefined {
    const { domain, problem } = this.context;
    const { others = {} } = problem.initial;
    if (others[this.input.theta.name]) return undefined;
    const stress = domain.field('firstStress', 6);
    stress.write(others[this.input.stress.name] ?? []);
    return domain.pass('thetaOfStress', this.theta.assign(this.thetaOf(stress)));
  }

  private stressOnBoundary(patches: PatchData<MixedForm>): FaceFormula {
    const { context, stress, input } = this;
    const heldValue = (_: Face, given: Value): Value => f`${input.sign} * ${given}`;
    const rule = mixedRule(
      patches,
      { components: 6 },
      { entering: context.flow.conditions.entering, heldValue },
    );
    const flag = patches.extra('extrapolated');
    let change: FaceFormula | undefined;
    return (face) => {
      const extrapolated = isZero(flag(face))
        ? 0
        : (change ??= extrapolation(context.domain, stress.value))(face);
      return f`${stress} + ${rule(face, stress.value)} + ${flag(face)} * ${extrapolated}`;
    };
  }

  private conformationEquation(): Equation {
    const { context, state, theta, input, place } = this;
    const { flow } = context;
    const equation = transport(context, {
      unknown: theta,
      schemes: input.schemes,
      flux: place.coupled ? (face) => flow.volumeFlux(face) : undefined,
      source: () =>
        f`${state().deforming(flow.velocityGradient)} + ${state().relaxing(this.modulusRate())}`,
    });
    if (!place.coupled) return equation;
    // The source's velocity gradient is a sum over faces, and enters the matrix as one.
    const driven: FaceFormula = (face) =>
      linearised(
        0,
        state().deforming(f`${face.weight} * ${face.area} * ${face.jump(flow.velocity)}`),
      );
    return { ...equation, flux: (face) => f`${equation.flux(face)} - ${driven(face)}` };
  }

  /** Stress is G (A - I), so where G grows along a path, A - I must decay by as much. */
  private modulusRate(): Operand {
    const { context, state, input, theta } = this;
    if (!input.mode.followsModulus) return 0;
    const { domain, temporal, flow } = context;
    const level = domain.derive(domain.field('modulus'), () => f`log(${state().names.G})`);
    const along = f`${flow.velocity} & ${gradient(domain, level, input.schemes.gradient)}`;
    // Any faster, and A could cease to be positive definite.
    return frozen(
      f`max(${temporal.ddt(`${theta.name}Modulus`, level)} + ${along}, -0.9 / ${this.relaxationTime()})`,
    );
  }
}
