import type { DeviceArray } from '../compute/backend.ts';
import type { DenseBlock, Format } from '../linear/matrix.ts';
import { compress, Matrix } from '../linear/matrix.ts';
import { add, multiply, operate, select, subtract } from '../symbolic/algebra.ts';
import { differentiator } from '../symbolic/derivative.ts';
import { f } from '../symbolic/formula.ts';
import { capitalised, label } from '../symbolic/labels.ts';
import type { Node } from '../symbolic/node.ts';
import { reduce, thread, zero } from '../symbolic/node.ts';
import type { Pass } from '../symbolic/pass.ts';
import type { Rewriter } from '../symbolic/rewrite.ts';
import { valuesOnly } from '../symbolic/rewrite.ts';
import type { Operand, Value } from '../symbolic/value.ts';
import { lift, named, turned } from '../symbolic/value.ts';
import type { Domain } from './domain.ts';
import type { Face, FaceFormula } from './face.ts';
import type { Unknown } from './unknown.ts';

/**
 * The sum of `flux` over a cell's faces equals its volume times `source`. Both have the unknown's
 * shape. Their derivatives by every unknown of the same block go into the matrix; `frozen` and
 * `linearised` say otherwise, and stored fields and sums over faces have none.
 */
export interface Equation {
  readonly unknown: Unknown;
  /** Out of the cell. */
  flux: FaceFormula;
  source: () => Value;
  /** In the cells `where` is not zero, the equation is unknown = value instead. */
  fixed?: () => { readonly where: Value; readonly value: Value } | undefined;
  /** The factor of its time derivative, for pseudo-time. 1 by default. */
  inertia?: () => Value;
  /** For continuity: the velocity whose pressure this is. */
  readonly constrains?: Unknown;
  /** Like pressure's, its unknown has no level where no boundary holds pressure. */
  readonly floats?: boolean;
  /** Its sources are stiff, so a steady run solves it several times for each solve of the flow. */
  readonly stiff?: boolean;
  /** The factor by which a linear solve must at least cut its error. */
  reduction?: number;
}

/** One row of a block system: a residual, and its derivatives by each column. */
interface Row {
  readonly residual: Node;
  readonly rowSum: readonly Node[];
  readonly link: readonly Node[];
}

/** For the heading of the kernel. */
const legend = `
residual = volume * source - sum over faces of flux, for each unknown. Pressure's is continuity.
The Jacobian A of -residual is stored in differences, each distinct entry once:
  (A x)_cell = rowSums * x_cell + sum over links of links * (x_neighbour - x_cell)
dFlux_dxNeighbour goes into links. dFlux_dx, with x changed on both sides alike, goes into rowSums.`;

/** Equations that are solved together. One pass over the cells gives their residual and matrix. */
export class BlockSystem {
  readonly matrix: Matrix;
  readonly residual: DeviceArray;
  readonly unknowns: readonly Unknown[];
  private readonly pass: Pass;
  /** For each column: the derivative by the cell's own value and its neighbour's at once, and by the latter. */
  private readonly byBoth: Rewriter[];
  private readonly byNeighbour: Rewriter[];
  private readonly plain = valuesOnly();
  private readonly columnNames: readonly (string | undefined)[];

  constructor(
    private readonly domain: Domain,
    readonly equations: readonly Equation[],
    /** The inverse of a pseudo-time step. It damps every equation but continuity, and leaves the answer be. */
    private readonly pseudoRate: Operand = 0,
    name = equations.map(({ unknown }) => unknown.name).join('-'),
  ) {
    this.unknowns = equations.map(({ unknown }) => unknown);
    this.columnNames = this.unknowns.flatMap(({ planes }) => planes.map(({ name }) => name));
    const link = domain.faces.get('link') as Face;
    const seeds = this.unknowns.flatMap((unknown) => {
      const unit = lift(unknown.coordinates.unit(unknown.value));
      const [own, far] = [unknown.pick(unit), unknown.pick(link.far(unit))];
      const neighbours = unknown.partsOf(link.stored(unknown));
      return unknown.leaves.map(
        (leaf, i) =>
          [
            [leaf, own[i]],
            [neighbours[i], far[i]],
          ] as const,
      );
    });
    this.byBoth = seeds.map((both) => differentiator(new Map(both)));
    this.byNeighbour = seeds.map(([, far]) => differentiator(new Map([far])));

    const rows = equations.flatMap((equation) => this.rowsOf(equation));
    const compact = (block: DenseBlock): ReturnType<typeof compress> =>
      compress(block.map((row) => row.map(this.plain)));
    const [links, rowSums] = [
      compact(rows.map((row) => row.link)),
      compact(rows.map((row) => row.rowSum)),
    ];
    const { pattern } = domain.mesh;
    const matrix = new Matrix(domain.backend, pattern, this.format(links.layout, rowSums.layout));
    this.matrix = matrix;
    this.residual = matrix.createVector();
    const stores = [
      ...matrix.links.store(pattern.loop.slot, links.words),
      ...matrix.rowSums.store(thread, rowSums.words),
      ...matrix.vector(this.residual, 'residual').store(
        thread,
        rows.map((row) => row.residual),
      ),
    ];
    this.pass = domain.pass(`assemble ${name}`, stores);
    domain.joinPasses(stores, this.unknowns);
  }

  assemble(): void {
    this.pass.run();
  }

  /** Where an unknown's components are among a row's. */
  columnsOf(unknown: Unknown): number[] {
    const before = this.unknowns.slice(0, this.unknowns.indexOf(unknown));
    const first = before.reduce((sum, { leaves }) => sum + leaves.length, 0);
    return unknown.leaves.map((_, i) => first + i);
  }

  /** An unknown's part of one row of a vector. */
  partOf(unknown: Unknown, row: readonly Node[]): Value {
    return unknown.expand(this.columnsOf(unknown).map((column) => row[column]));
  }

  private rowsOf(equation: Equation): Row[] {
    const { domain, byBoth, byNeighbour } = this;
    const { unknown, constrains } = equation;
    const sources = unknown.pick(f`-${domain.volume} * ${equation.source()}`);
    const fluxes = [...domain.mesh.loops].map(([kind, loop]) => ({
      loop,
      parts: unknown.pick(
        named(`${unknown.name}Flux`, equation.flux(domain.faces.get(kind) as Face)),
      ),
    }));
    const fixed = equation.fixed?.();
    const units = unknown.pick(lift(unknown.coordinates.unit(unknown.value)));
    const [inertia] =
      f`${domain.volume} * ${constrains ? 0 : this.pseudoRate} * frozen(${equation.inertia?.() ?? 1})`;

    return this.columnsOf(unknown).map((column, i) => {
      const summed = (of: Rewriter): Node =>
        fluxes.reduce(
          (sum, { loop, parts }) => add(sum, reduce(loop, 'add', this.plain(of(parts[i])))),
          of(sources[i]),
        );
      const [rowSum, link] = [byBoth.map(summed), byNeighbour.map((by) => by(fluxes[0].parts[i]))];
      const linked = reduce(fluxes[0].loop, 'add', this.plain(link[column]));
      const rowName = capitalised(unknown.planes[i].name ?? '');
      const diagonal = label(
        operate('abs', subtract(rowSum[column], linked)),
        `diagonal${rowName}`,
      );
      rowSum[column] = add(rowSum[column], multiply(inertia, units[i]));
      const imbalance = summed((node) => node);
      const residual = label(subtract(zero, imbalance), `residual${rowName}`, legend);
      const row = {
        residual,
        rowSum: rowSum.map((entry, j) => label(entry, `rowSum${rowName}_${this.columnNames[j]}`)),
        link,
      };
      const miss = fixed && unknown.pick(f`${unknown.value} - ${fixed.value}`)[i];
      const whole = miss
        ? this.held(row, fixed.where[0], f`frozen(${[diagonal]} / ${[units[i]]}) * ${[miss]}`[0])
        : row;
      return unknown.coordinates.relative ? dividedByValue(whole, column) : whole;
    });
  }

  /** The row keeps the size of its diagonal, so that it weighs as much as others on coarse levels. */
  private held({ residual, rowSum, link }: Row, where: Node, miss: Node): Row {
    return {
      residual: select(where, subtract(zero, miss), residual),
      rowSum: rowSum.map((entry, j) => select(where, this.byBoth[j](miss), entry)),
      link: link.map((entry) => select(where, zero, entry)),
    };
  }

  private format(link: Format['link'], rowSum: Format['rowSum']): Format {
    const continuity = this.equations.find(
      ({ constrains }) => constrains && this.unknowns.includes(constrains),
    );
    return {
      size: link.length,
      link,
      rowSum,
      saddle: continuity?.constrains && {
        velocity: this.columnsOf(continuity.constrains),
        pressure: this.columnsOf(continuity.unknown)[0],
      },
      turn: (row, rotation) =>
        this.unknowns.flatMap((unknown) =>
          unknown.pick(turned(rotation, this.partOf(unknown, row))),
        ),
    };
  }
}

/**
 * For a positive unknown whose relative change is solved for. Where it must grow, this is Newton's
 * method on the equation divided by the unknown, which adds the residual to the diagonal. The row is
 * then diagonally dominant even if its neighbours are decades larger, and the term vanishes at the end.
 */
function dividedByValue({ residual, rowSum, link }: Row, column: number): Row {
  const diagonal = add(rowSum[column], operate('max', residual, zero));
  return { residual, link, rowSum: rowSum.with(column, diagonal) };
}
