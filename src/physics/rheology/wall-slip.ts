import { FaceField } from '../../fv/face-field.ts';
import type { FaceFormula } from '../../fv/face.ts';
import type { Runner } from '../../fv/domain.ts';
import { define, f } from '../../symbolic/formula.ts';
import { faceStress } from '../flow/equations.ts';
import type { Model } from '../model.ts';

/**
 * Navier slip: the wall's velocity is `slipFactor` times its shear stress to the power `slipExponent`.
 * It is a share of the cell's velocity, renewed before each iteration, so a linear law is implicit.
 */
export const wallSlipModel: Model = {
  name: 'wall slip',
  fields: [],
  build({ flow, domain }) {
    const { patches, velocity } = flow;
    const [factor, exponent] = (['slipFactor', 'slipExponent'] as const).map((name) =>
      patches.velocity.extra(name),
    );
    const share = new FaceField(domain, false);
    const renewed: FaceFormula = (face) => {
      const given = {
        k: factor(face),
        m: exponent(face),
        n: face.normal,
        stress: faceStress(flow, face),
        jump: face.normalJump(velocity),
      };
      return define(
        given,
        `
        slip = k * pow(mag(stress - (stress & n) * n), m);
        share = slip / max(slip + mag(jump - (jump & n) * n), 1e-30);`,
      ).share;
    };
    let renew: Runner;
    return [
      {
        slipShare: share.at,
        prepare() {
          renew = domain.facePass(
            'wallSlip',
            (face) => share.assign(face, f`min(${renewed(face)}, 0.9999)`),
            ['boundary'],
          );
        },
        beforeIteration: () => renew.run(),
      },
    ];
  },
};
