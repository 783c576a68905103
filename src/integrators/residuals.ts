import type { DeviceArray } from '../compute/backend.ts';
import type { BlockSystem } from '../fv/block-system.ts';
import type { Domain } from '../fv/domain.ts';
import { f, total } from '../symbolic/formula.ts';
import { thread } from '../symbolic/node.ts';
import type { Pass } from '../symbolic/pass.ts';
import type { Totals } from '../symbolic/totals.ts';

/**
 * The residuals of a block as it was last assembled. A cell's is divided by its diagonal, which gives
 * the change that it asks of that cell alone. That of continuity is divided by half the area of the
 * cell's faces, which gives a velocity. The result is the RMS of these, over the field's scale.
 */
export class ScaledResiduals {
  private readonly scale: Pass;
  private readonly totals: Totals;

  /** `scratch` is a vector of the block that is free between the assembly and the solve. */
  constructor(
    private readonly domain: Domain,
    private readonly system: BlockSystem,
    scratch: DeviceArray,
  ) {
    const { matrix, equations } = system;
    const residual = matrix.vector(system.residual).at(thread);
    const diagonal = matrix.diagonal();
    const halfArea = domain.overFaces('add', (face) => f`0.5 * ${face.size}`, ['link', 'boundary']);
    const scaled = equations.flatMap(({ unknown, constrains }) =>
      system.columnsOf(unknown).flatMap((i) => {
        const size = constrains ? halfArea : [diagonal[i][i]];
        return f`${size} ? ${[residual[i]]} / ${size} : 0`;
      }),
    );
    const stored = matrix.vector(scratch);
    this.scale = domain.pass('scaleResiduals', stored.store(thread, scaled));
    const sums = equations.map(({ unknown }) =>
      total(
        system.columnsOf(unknown).map((i) => f`sqr(${unknown.weight} * ${[stored.at(thread)[i]]})`),
      ),
    );
    this.totals = domain.totals('residuals', { sums });
  }

  get array(): DeviceArray {
    return this.totals.array;
  }

  /** Queues the work that fills `array`. */
  measure(): void {
    this.domain.backend.run([this.scale.step(), ...this.totals.steps()]);
  }

  /** By field, from what was read of `array`. */
  unpack(sums: Float64Array): [name: string, size: number][] {
    return this.system.equations.map(({ unknown, constrains = unknown }, i) => [
      unknown.label,
      sums[i] && Math.sqrt(sums[i] / this.domain.topology.cellCount) / constrains.scale,
    ]);
  }
}
