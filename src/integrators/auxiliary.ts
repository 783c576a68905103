import type { Domain } from '../fv/domain.ts';
import { implicitParameters } from '../parameters.ts';
import type { AuxiliarySolvers } from '../physics/model.ts';
import type { BlockMaker } from './blocks.ts';
import { OuterIteration } from './outer-iteration.ts';

const { andersonDepth, mostIterations, forcing } = implicitParameters;

/** Deferred correction for linear equations that a model solves by itself, such as those of mesh motion. */
export function auxiliarySolvers(domain: Domain, makeBlock: BlockMaker): AuxiliarySolvers {
  return (equations, graph) => {
    const blocks = [makeBlock(equations, undefined, graph)];
    const outer = new OuterIteration({
      domain,
      blocks,
      unknowns: [],
      andersonDepth,
    });
    return async (tolerance) => {
      outer.restart();
      for (let count = 0; count < mostIterations; count++) {
        const correction = await outer.solve(forcing.tight);
        if (!Number.isFinite(correction.size)) break;
        correction.apply();
        if (correction.size < tolerance) return undefined;
      }
      return (await outer.worstCell()).cell;
    };
  };
}
