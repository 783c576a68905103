import type { Equation } from '../../fv/block-system.ts';
import type { Face, FaceFormula } from '../../fv/face.ts';
import { faceMean } from '../../fv/fluxes.ts';
import { gradient } from '../../fv/gradient.ts';
import type { RatioLimits, Unknown } from '../../fv/unknown.ts';
import { wallDistances } from '../../mesh/wall-distance.ts';
import { steadyParameters } from '../../parameters.ts';
import { define, f, total } from '../../symbolic/formula.ts';
import { Parameter } from '../../symbolic/node.ts';
import type { Value } from '../../symbolic/value.ts';
import { derivative, frozen, isFixed, isZero, linearised } from '../../symbolic/value.ts';
import type { FieldInput, MixedForm, TransportSchemes } from '../field-input.ts';
import { lazily } from '../lazily.ts';
import type { Contribution, Model, ModelContext, ContinuationStage } from '../model.ts';
import type { PatchData } from '../patch-data.ts';
import { transport } from '../transport.ts';
import { mixedRule } from '../unknowns.ts';
import type { Closure } from './closure.ts';
import { WallFunctions } from './walls.ts';

export interface Turbulence {
  readonly closure: Closure;
  readonly coefficients: Readonly<Record<string, number>>;
  /** In the order of the closure's fields. */
  readonly transported: readonly {
    readonly field: FieldInput;
    readonly schemes: TransportSchemes;
  }[];
  /** Only its boundary conditions count, as with `alphat`. */
  readonly nut: FieldInput;
  readonly heat?: {
    readonly alphat: FieldInput;
    readonly laminar: number;
    readonly turbulent: number;
  };
}

/** No field falls below this share of its greatest first or boundary value. */
const leastShare = 1e-12;

/**
 * A model may relaminarise in a corner without ever settling there. So corrections count less where
 * nut / nu is below a limit, but still enough to show turbulence that is growing.
 */
const laminar = { below: 0.01, weight: 3e-3 };

/** A model that starts as another keeps to that until the corrections are this small. */
const handOver = 0.03;

export function turbulenceModel(setup: Turbulence): Model {
  const { transported, nut, heat } = setup;
  return {
    name: 'the turbulence model',
    fields: [...transported.map(({ field }) => field), nut, ...(heat ? [heat.alphat] : [])],
    build: (context) => [new EddyViscosity(setup, context).contribution()],
  };
}

interface Solved {
  readonly unknown: Unknown;
  readonly patches: PatchData<MixedForm>;
  readonly schemes: TransportSchemes;
  /** The unknown, kept above its floor on the boundary too. */
  readonly positive: Value;
}

class EddyViscosity {
  private readonly solved: readonly Solved[];
  private readonly patches: PatchData<MixedForm>;
  private readonly nut: Value;
  private readonly alphat?: Value;
  private readonly starting = new Parameter(0);

  constructor(
    private readonly setup: Turbulence,
    private readonly context: ModelContext,
  ) {
    const { domain, temporal, problem } = context;
    this.solved = setup.transported.map(({ field, schemes }) => this.solve(field, schemes));
    this.patches = context.patchData(setup.nut.boundaries);
    const field = domain.field('nut');
    const elsewhere = this.onBoundary(field.value, this.patches, (face) =>
      face.far(this.names().nut),
    );
    this.nut = domain.derive(
      field,
      () => this.names().nut,
      (face) => this.walls().viscosity(face, elsewhere(face)),
    );
    this.alphat = setup.heat && this.thermalDiffusivity(setup.heat);
    const isFresh = !temporal.scheme && problem.initial.time === 0;
    this.starting.set(+(isFresh && setup.closure.startsAsAnother === true));
  }

  contribution(): Contribution {
    const { context, solved, nut, alphat } = this;
    const equations = lazily(() => this.equations());
    const block = solved.map(({ unknown }, i): Equation => ({
      unknown,
      stiff: true,
      inertia: () => context.flow.carriedDensity,
      flux: (face) => equations()[i].flux(face),
      source: () => equations()[i].source(),
      fixed: () => equations()[i].fixed?.(),
    }));
    return {
      blocks: [block],
      reachesWalls: solved.every(({ unknown }) => unknown.name !== 'epsilon'),
      eddyViscosity: () => f`${context.flow.density} * ${nut}`,
      eddyDiffusivity: alphat && ((face) => face.mean(alphat)),
      derived: { nut: () => nut, ...(alphat && { alphat: () => alphat }) },
      onBoundary: { yPlus: (face) => this.walls().yPlus(face, face.far(nut)) },
      continuation: (size) => this.continuation(size),
      prepare: () => {
        const share = f`clamp(${nut} / (${laminar.below} * ${this.names().nu}), ${laminar.weight}, 1)`;
        for (const { unknown } of solved) unknown.weight = share;
      },
    };
  }

  /** What the closure's formulas may use, and what its `viscosity` defines. */
  private readonly names = lazily((): Record<string, Value> => {
    const { setup } = this;
    const { domain, flow } = this.context;
    // On the boundary it is the cell's, so that a wall's temperature may depend on wall functions.
    const kinematic = f`${flow.viscosity} / ${flow.density}`;
    const nu = isFixed(kinematic) ? kinematic : domain.derive(domain.field('nu'), () => kinematic);
    const gradU = flow.velocityGradient;
    const given = {
      ...setup.coefficients,
      starting: this.starting,
      ...{ nu, gradU, divU: flow.compressible ? f`tr(${gradU})` : 0 },
      y: setup.closure.wallDistance ? this.wallDistance() : 0,
      ...Object.fromEntries(this.solved.map(({ unknown, positive }) => [unknown.name, positive])),
    };
    return define(given, setup.closure.viscosity);
  });

  private readonly walls = lazily(() => {
    const { domain, flow } = this.context;
    const { k = 0, nu } = this.names();
    return new WallFunctions(domain, this.patches, { k, nu, velocity: flow.velocity.value });
  });

  private continuation(size: number): ContinuationStage {
    if (!this.starting.get()) return {};
    if (size < handOver) this.starting.set(0);
    return { unfinished: true, changed: size < handOver };
  }

  private solve(field: FieldInput, schemes: TransportSchemes): Solved {
    const { context } = this;
    const { unknown, patches, floor } = context.unknown(field, {
      gradient: schemes.gradient,
      positive: { leastShare, limits: this.ratioLimits(field.name) },
      heldValue: (face, given, own) => this.inflowValue(face, given, own, field.name),
    });
    return {
      unknown,
      patches,
      schemes,
      positive: linearised(f`max(${unknown}, ${floor})`, unknown),
    };
  }

  private ratioLimits(name: string): RatioLimits {
    const { relaxation, ratio, dissipationRise } = steadyParameters.turbulence;
    const usual = this.setup.closure.fields.includes('omega') ? ratio.withOmega : ratio.otherwise;
    const isDissipation = name === 'epsilon' || name === 'omega';
    return { relaxation, fall: usual, rise: isDissipation ? dissipationRise : usual };
  }

  /** From an intensity, for k, or from a mixing length, for what follows it. */
  private inflowValue(
    face: Face,
    given: Value,
    patches: PatchData<MixedForm>,
    name: string,
  ): Value {
    const size = patches.extra(name === 'k' ? 'intensity' : 'mixingLength')(face);
    if (isZero(size)) return given;
    if (name === 'k')
      return f`${given} + 1.5 * sqr(${size}) * ${frozen(f`magSqr(${face.far(this.context.flow.velocity)})`)}`;
    const root = (this.setup.coefficients.Cmu ?? 0.09) ** 0.25;
    const speed = frozen(f`sqrt(${face.far(this.names().k)})`);
    const value = name === 'omega' ? f`${speed} / ${root}` : f`pow(${root} * ${speed}, 3)`;
    return f`${size} ? ${value} / ${size} : ${given}`;
  }

  private wallDistance(): Value {
    const { domain } = this.context;
    const field = domain.field('y');
    const update = (): void => field.write(wallDistances(domain.host.mesh, domain.host.geometry));
    update();
    domain.afterMove.push(update);
    return field.value;
  }

  /** A field that follows from others has the case's condition, or where that is `calculated` its formula. */
  private onBoundary(
    own: Value,
    patches: PatchData<MixedForm>,
    calculated: FaceFormula,
  ): FaceFormula {
    const rule = mixedRule(patches, { components: 1 }, this.context.flow.conditions);
    const flag = patches.extra('calculated');
    return (face) => {
      const given = f`${own} + ${rule(face, own)}`;
      return isZero(flag(face)) ? given : f`${flag(face)} ? ${calculated(face)} : ${given}`;
    };
  }

  private thermalDiffusivity({
    alphat,
    laminar,
    turbulent,
  }: NonNullable<Turbulence['heat']>): Value {
    const { context, nut, walls } = this;
    const { domain, flow } = context;
    const patches = context.patchData(alphat.boundaries);
    const field = domain.field('alphat');
    const [prandtl, resistive] = [patches.extra('Prt'), patches.extra('yPlusThermal')];
    const calculated: FaceFormula = (face) => {
      const plain = f`${face.far(nut)} / (${prandtl(face)} ? ${prandtl(face)} : ${turbulent})`;
      const thermal = isZero(resistive(face)) ? plain : walls().diffusivity(face, patches, laminar);
      return f`${flow.carriedDensity} * (${resistive(face)} ? ${thermal} : ${plain})`;
    };
    const inCells = (): Value => f`${flow.carriedDensity} * ${nut} / ${turbulent}`;
    return domain.derive(field, inCells, this.onBoundary(field.value, patches, calculated));
  }

  private equations(): Equation[] {
    const { context, solved, nut, setup } = this;
    const { domain, flow } = context;
    const last = solved[solved.length - 1];
    const { name } = last.unknown;
    const wall =
      name === 'epsilon' || name === 'omega'
        ? this.walls().wallCells(name, last.patches, nut)
        : undefined;
    const free = f`${nut} * (${this.names().gradU} && dev(twoSymm(${this.names().gradU})))`;
    const gradients = solved.map(({ unknown, schemes }) => [
      `${unknown.name}Gradient`,
      gradient(domain, unknown, schemes.gradient),
    ]);
    const G = wall ? f`${wall.where} ? ${wall.production} : ${free}` : free;
    const names = define(
      { ...this.names(), ...Object.fromEntries(gradients), nut, G },
      setup.closure.balance,
    );

    return solved.map(({ unknown, schemes }) => {
      const diffusivity = domain.store(
        'diffusivity',
        f`${flow.carriedDensity} * ${names[`${unknown.name}Diffusivity`]}`,
      );
      const gain = names[`${unknown.name}Source`];
      // A field's own slope only damps: as steeply as keeps the field positive, and its growth bounded.
      const slopes = solved.map(({ unknown: other }) => {
        const slope = derivative(gain, other);
        const damping = f`min(min(${slope}, 0) - max(${gain}, 0) / ${unknown}, min(${gain}, 0) / ${unknown})`;
        // Only as negative feedback: k raises its dissipation, which lowers k.
        const cross = unknown === last.unknown ? f`max(${slope}, 0)` : f`min(${slope}, 0)`;
        return f`frozen(${other === unknown ? damping : cross}) * ${other}`;
      });
      const equation = transport(context, {
        ...{ unknown, schemes },
        diffusivity: (face) => faceMean(face, diffusivity, schemes.diffusion),
        source: () => f`${flow.carriedDensity} * ${linearised(gain, total(slopes))}`,
      });
      return unknown === last.unknown && wall ? { ...equation, fixed: () => wall } : equation;
    });
  }
}
