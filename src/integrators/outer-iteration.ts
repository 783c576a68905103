import type { Domain } from '../fv/domain.ts';
import { CellField } from '../fv/field.ts';
import { cellReadout, readAll } from '../fv/readout.ts';
import type { Unknown } from '../fv/unknown.ts';
import { Anderson } from '../linear/anderson.ts';
import type { LinearResult } from '../linear/krylov.ts';
import { stalledReduction } from '../linear/krylov.ts';
import { f } from '../symbolic/formula.ts';
import type { Store } from '../symbolic/memory.ts';
import { thread } from '../symbolic/node.ts';
import type { Pass } from '../symbolic/pass.ts';
import type { Value } from '../symbolic/value.ts';
import type { SolvedBlock } from './blocks.ts';
import { Corrections } from './corrections.ts';
import type { MeanVelocity } from './correctors/mean-velocity.ts';
import { ScaledResiduals } from './residuals.ts';

/** A correction that has been solved for, and not yet applied. */
export interface Correction {
  /** By field: the RMS over its scale. `size` is the largest, and not finite if anything was not. */
  readonly sizes: Readonly<Record<string, number>>;
  readonly size: number;
  /** Against the correction before: see `Anderson.trend`. */
  readonly alignment: number;
  readonly growth: number;
  /** Of all blocks, and of the first. */
  readonly linearIterations: number;
  readonly firstIterations: number;
  /** False if a linear solver stalled: the correction then says nothing about convergence. */
  readonly solved: boolean;
  /** Adds it to the state, with Anderson acceleration over the iterations since the last restart. */
  apply(): void;
}

export interface IterationParts {
  readonly domain: Domain;
  readonly blocks: readonly SolvedBlock[];
  /** What `keep` remembers. */
  readonly unknowns: readonly Unknown[];
  readonly andersonDepth: number;
  readonly meanVelocity?: MeanVelocity;
}

interface Stage extends SolvedBlock {
  readonly residuals: ScaledResiduals;
  /** Each takes a linear solution for the correction. The last two apply it, and `further` adds it to the earlier ones. */
  readonly record: Pass;
  readonly first: Pass;
  readonly further: Pass;
}

/** Copies of some unknowns, and passes to and from them. */
function copies(domain: Domain, unknowns: readonly Unknown[]): { save: Pass; load: Pass } {
  const fields = unknowns.map(({ name, value }) => new CellField(domain, name, value));
  return {
    save: domain.pass(
      'copy state',
      fields.flatMap((field, i) => field.assign(unknowns[i])),
    ),
    load: domain.pass(
      'copy state',
      fields.flatMap((field, i) => unknowns[i].assign(field)),
    ),
  };
}

/**
 * Linearise, solve, correct: the step that steady runs and time steps both repeat. Each solve sees the
 * corrections before it. They are then taken back, so that all can be accelerated as one.
 */
export class OuterIteration {
  readonly solved: readonly Unknown[];
  private readonly corrections: Corrections;
  private readonly anderson: Anderson;
  private readonly stages: readonly Stage[];
  private readonly start: ReturnType<typeof copies>;
  private readonly kept: ReturnType<typeof copies>;
  private keptAcceleration = 0;
  private keptScales: number[] = [];

  constructor(private readonly parts: IterationParts) {
    const { domain, blocks, andersonDepth } = parts;
    this.solved = blocks.flatMap(({ system }) => system.unknowns);
    this.corrections = new Corrections(domain, this.solved, andersonDepth);
    this.anderson = new Anderson(andersonDepth);
    this.stages = blocks.map((block) => this.stageOf(block));
    const applied = blocks.filter(({ solves }, i) => solves > 1 || i < blocks.length - 1);
    this.start = copies(
      domain,
      applied.flatMap(({ system }) => system.unknowns),
    );
    this.kept = copies(domain, parts.unknowns);
  }

  /** `forcing` is the factor by which to cut the linear solvers' error. */
  async solve(forcing: number): Promise<Correction> {
    const { corrections, anderson, solved } = this;
    const { domain, meanVelocity } = this.parts;
    const results = await this.solveBlocks(forcing);
    const [totals = new Float64Array()] = results.at(-1)?.followUp ?? [];

    const { products, statistics } = corrections.unpack(totals);
    const scales = solved.map((unknown, i) => {
      const scale = unknown.measure(statistics[i]);
      if (scale > 0 && Number.isFinite(scale)) unknown.scale = scale;
      return scale;
    });
    const sizes = products.own.map(
      (squares, i) => squares && Math.sqrt(squares / domain.topology.cellCount) / scales[i],
    );
    const weights = solved.map(({ scale }) => scale ** -2);
    const reached = Math.max(0, ...results.map((result) => result.reduction));
    return {
      sizes: Object.fromEntries(
        solved.map(({ label }, i) => [label, products.own[i] === 0 ? 0 : sizes[i]]),
      ),
      size: Number.isFinite(reached) ? Math.max(0, ...sizes) : NaN,
      ...anderson.trend(products, weights),
      linearIterations: results.reduce((sum, { iterations }) => sum + iterations, 0),
      firstIterations: results.at(0)?.iterations ?? 0,
      solved: reached < stalledReduction,
      apply() {
        const plain = meanVelocity
          ? meanVelocity.force.acceleration.get() + meanVelocity.change
          : 0;
        const mixture = anderson.advance(products, weights, [plain]);
        corrections.mix(mixture);
        meanVelocity?.force.acceleration.set(mixture.extras[0]);
      },
    };
  }

  /** Those of the present state, with no solve. */
  async residuals(): Promise<Record<string, number>> {
    for (const { system, residuals } of this.stages) {
      system.assemble();
      residuals.measure();
    }
    const arrays = this.stages.map(({ residuals }) => residuals.array);
    const sums = await this.parts.domain.backend.read(...arrays);
    return Object.fromEntries(this.stages.flatMap(({ residuals }, i) => residuals.unpack(sums[i])));
  }

  /** Makes the next correction a plain one. Needed whenever the equations or the state jump. */
  restart(): void {
    this.anderson.restart();
  }

  /** Remembers the present state, for `restore`. */
  keep(): void {
    this.kept.save.run();
    this.keptScales = this.solved.map(({ scale }) => scale);
    this.keptAcceleration = this.parts.meanVelocity?.force.acceleration.get() ?? 0;
  }

  restore(): void {
    this.kept.load.run();
    this.keptScales.forEach((scale, i) => (this.solved[i].scale = scale));
    this.parts.meanVelocity?.force.acceleration.set(this.keptAcceleration);
    this.restart();
  }

  /** The case's number of the cell whose last correction was worst, and in which field. */
  async worstCell(): Promise<{ field: string; cell: number }> {
    const { domain } = this.parts;
    const read = (fields: readonly CellField[]): Promise<Float64Array[]> =>
      readAll(
        domain,
        fields.map((field) => cellReadout(domain, field.expand(field.leaves))),
      );
    const steps = await read(this.solved.map((unknown) => this.corrections.stepOf(unknown)));
    // One bad number spreads through a whole solve, so then only the state tells where it began.
    const isSound = steps.every((values) => values.every(Number.isFinite));
    let worst = { field: this.solved.at(0)?.name ?? 'U', cell: 0, size: -1 };
    (isSound ? steps : await read(this.solved)).forEach((values, i) => {
      const { label: field, value, scale } = this.solved[i];
      values.forEach((number, at) => {
        const size = Number.isFinite(number) ? Math.abs(number) / scale : Infinity;
        if (size > worst.size) worst = { field, cell: Math.floor(at / value.length), size };
      });
    });
    return { field: worst.field, cell: worst.cell };
  }

  private stageOf(block: SolvedBlock): Stage {
    const { system, corrector } = block;
    const { corrections } = this;
    const { domain } = this.parts;
    const row = system.matrix.rowsOf(corrector.correction)(thread);
    const step = (each: Unknown): Value => corrections.limited(each, system.partOf(each, row));
    const record = (each: Unknown): Store[] => corrections.stepOf(each).assign(step(each));
    const add = (each: Unknown): Store[] =>
      corrections.stepOf(each).assign(f`${corrections.stepOf(each)} + ${step(each)}`);
    const apply = (each: Unknown): Store[] => each.assign(corrections.corrected(each, step(each)));
    const pass = (name: string, ...parts: ((each: Unknown) => Store[])[]): Pass =>
      domain.pass(
        name,
        parts.flatMap((stores) => system.unknowns.flatMap(stores)),
      );
    return {
      ...block,
      residuals: new ScaledResiduals(domain, system, corrector.correction),
      record: pass('record', record),
      first: pass('correct', record, apply),
      further: pass('correct', add, apply),
    };
  }

  /** The last result carries the totals of the corrections. */
  private async solveBlocks(forcing: number): Promise<LinearResult[]> {
    const { stages, start } = this;
    const { totals } = this.corrections;
    const arrays = [totals.array];
    const results: LinearResult[] = [];
    start.save.run();
    for (const stage of stages) {
      const { system, corrector, solves } = stage;
      const accuracy = {
        reduction: Math.min(forcing, ...system.equations.map((each) => each.reduction ?? 1)),
        scales: system.unknowns.flatMap(({ leaves, scale }) => leaves.map(() => scale)),
      };
      for (let count = 0; count < solves; count++) {
        system.assemble();
        await corrector.prepare();
        if (stage === stages.at(-1) && solves === 1) {
          const steps = [stage.record.step(), start.load.step(), ...totals.steps()];
          return [...results, await corrector.solve(accuracy, { steps, arrays })];
        }
        results.push(await corrector.solve(accuracy));
        (count === 0 ? stage.first : stage.further).run();
      }
    }
    const { backend } = this.parts.domain;
    backend.run([start.load.step(), ...totals.steps()]);
    return [...results, { iterations: 0, reduction: 0, followUp: await backend.read(...arrays) }];
  }
}
