import type { BlockSystem } from '../fv/block-system.ts';
import type { Domain } from '../fv/domain.ts';
import { CellField } from '../fv/field.ts';
import { cellReadout, readAll } from '../fv/readout.ts';
import type { Unknown } from '../fv/unknown.ts';
import { Anderson } from '../linear/anderson.ts';
import type { LinearResult } from '../linear/krylov.ts';
import { stalledReduction } from '../linear/krylov.ts';
import { thread } from '../symbolic/node.ts';
import type { Pass } from '../symbolic/pass.ts';
import { Corrections } from './corrections.ts';
import type { Corrector } from './correctors/corrector.ts';
import type { MeanVelocity } from './correctors/mean-velocity.ts';

/** A correction that has been solved for, and not yet applied. */
export interface Correction {
  /** By field: the RMS over its scale. `size` is the largest, and not finite if anything was not. */
  readonly sizes: Readonly<Record<string, number>>;
  readonly size: number;
  /** The largest speed that the corrected state may have, over the typical one. */
  readonly speed: number;
  /** Against the correction before: see `Anderson.trend`. */
  readonly alignment: number;
  readonly growth: number;
  /** Of all blocks, and of the first. */
  readonly linearIterations: number;
  readonly firstIterations: number;
  /** False if a linear solver stalled: the correction then says nothing about convergence. */
  readonly solved: boolean;
  /** Adds it to the state, mixed with the iterations since the last restart. */
  apply(): void;
}

export interface Block {
  readonly system: BlockSystem;
  readonly corrector: Corrector;
}

export interface IterationParts {
  readonly domain: Domain;
  readonly blocks: readonly Block[];
  /** Those in no block too. */
  readonly unknowns: readonly Unknown[];
  readonly mixingDepth: number;
  readonly meanVelocity?: MeanVelocity;
  /** Brings whatever the host computes up to date with the state. */
  before?(iteration: number): Promise<void>;
  speed?(): number;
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
 * Linearise, solve, correct: the step that steady runs and time steps both repeat. Each block sees
 * the corrections of those before it. They are then taken back, and all are mixed as one.
 */
export class OuterIteration {
  readonly solved: readonly Unknown[];
  private readonly corrections: Corrections;
  private readonly anderson: Anderson;
  private readonly passes: { record: Pass; apply: Pass }[];
  private readonly start: ReturnType<typeof copies>;
  private readonly kept: ReturnType<typeof copies>;
  private keptAcceleration = 0;
  private keptScales: number[] = [];

  constructor(private readonly parts: IterationParts) {
    const { domain, blocks, mixingDepth } = parts;
    this.solved = blocks.flatMap(({ system }) => system.unknowns);
    const corrections = (this.corrections = new Corrections(domain, this.solved, mixingDepth));
    this.anderson = new Anderson(mixingDepth);
    this.passes = blocks.map(({ system, corrector }) => {
      const row = system.matrix.rowsOf(corrector.correction)(thread);
      return {
        record: domain.pass(
          'record',
          system.unknowns.flatMap((each) => corrections.record(each, system.partOf(each, row))),
        ),
        apply: domain.pass(
          'correct',
          system.unknowns.flatMap((each) => each.assign(corrections.corrected(each))),
        ),
      };
    });
    this.start = copies(
      domain,
      blocks.slice(0, -1).flatMap(({ system }) => system.unknowns),
    );
    this.kept = copies(domain, parts.unknowns);
  }

  /** `reduction` is the factor by which to cut the linear solvers' error. */
  async solve(reduction: number, iteration: number, secondOpinion = false): Promise<Correction> {
    const { corrections, anderson, solved } = this;
    const { domain, meanVelocity } = this.parts;
    await this.parts.before?.(iteration);
    const results = await this.solveBlocks(reduction, secondOpinion);

    const { products, statistics } = corrections.unpack(
      results.at(-1)?.followUp[0] ?? new Float64Array(),
    );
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
      speed: this.parts.speed?.() ?? 0,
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

  distrust(): void {
    for (const { corrector } of this.parts.blocks) corrector.distrust?.();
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

  private async solveBlocks(reduction: number, secondOpinion: boolean): Promise<LinearResult[]> {
    const { blocks } = this.parts;
    const { totals } = this.corrections;
    const results: LinearResult[] = [];
    if (blocks.length > 1) this.start.save.run();
    for (const [index, { system, corrector }] of blocks.entries()) {
      system.assemble();
      await corrector.prepare();
      const { record, apply } = this.passes[index];
      const accuracy = {
        secondOpinion,
        reduction: Math.min(reduction, ...system.equations.map((each) => each.reduction ?? 1)),
        scales: system.unknowns.flatMap(({ leaves, scale }) => leaves.map(() => scale)),
      };
      if (index < blocks.length - 1) {
        results.push(await corrector.solve(accuracy));
        record.run();
        apply.run();
      } else {
        const steps = [
          record.step(),
          ...(index > 0 ? [this.start.load.step()] : []),
          ...totals.steps(),
        ];
        results.push(await corrector.solve(accuracy, { steps, arrays: [totals.array] }));
      }
    }
    return results;
  }
}
