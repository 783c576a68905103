// What a seed decides in a case: its numbers, its first fields and its mesh.
import type { PolyMesh, Vector } from '../../src/foam/poly-mesh.ts';
import type { Plan } from '../support/blocks.ts';
import { meshes } from '../support/meshes.ts';
import type { Reshaping } from '../support/plane-meshes.ts';
import { reshape } from '../support/plane-meshes.ts';
import type { FieldSpec, Spec } from '../support/spec.ts';
import { meshOf } from '../support/spec.ts';

type Shape = 'regular' | 'distorted' | 'triangles';

export class Variation {
  /** The choices that have names, for a reader of the results. */
  readonly choices: string[] = [];
  private readonly random: () => number;
  private readonly refinement: number;

  constructor(name: string, seed: number) {
    const hash = [...name].reduce(
      (total, letter) => (31 * total + letter.charCodeAt(0)) % 1_000_003,
      0,
    );
    this.random = meshes.seededRandom(hash + 1_000_003 * seed);
    this.refinement = this.between(0.85, 1.2);
  }

  between(low: number, high: number): number {
    return low + (high - low) * this.random();
  }

  /** Uniform in the logarithm, to three digits. */
  number(name: string, low: number, high: number): number {
    const value = Number((low * (high / low) ** this.random()).toPrecision(3));
    this.choices.push(`${name} ${value < 1e5 ? value : value.toExponential()}`);
    return value;
  }

  pick<const T extends string | number>(...options: T[]): T {
    const option = options[Math.floor(this.random() * options.length)];
    this.choices.push(String(option));
    return option;
  }

  /** An even number near this one. All counts of a case grow or shrink together. */
  cells(count: number): number {
    return 2 * Math.round((count * this.refinement) / 2);
  }

  /** Least squares go with triangles. On long cells that are distorted they are unstable, in OpenFOAM too. */
  mesh(
    plan: Plan | PolyMesh,
    options: Reshaping = {},
    shapes?: Shape[],
  ): Pick<Spec, 'mesh' | 'gradient'> {
    const shape = this.pick<Shape>(
      ...(shapes ??
        (options.wedge ? ['regular', 'distorted'] : ['regular', 'distorted', 'triangles'])),
    );
    const distortion = { regular: 0, distorted: 0.2, triangles: 0 }[shape];
    return {
      mesh: reshape(meshOf({ mesh: plan }), {
        ...options,
        distortion,
        triangles: shape === 'triangles',
        random: this.random,
      }),
      gradient: shape === 'triangles' ? 'leastSquares' : 'Gauss linear',
    };
  }

  /** At rest, at the stream's velocity, or with eddies of this size and speed that conserve no mass. */
  firstVelocity([u, v]: readonly number[], size = 1): FieldSpec['first'] {
    const start = this.pick('rest', 'uniform', 'poor guess');
    if (start !== 'poor guess') return start === 'rest' ? [0, 0, 0] : [u, v, 0];
    const [speed, phase] = [Math.hypot(u, v), this.between(0, 2 * Math.PI)];
    return ([x, y]: Vector) => [
      0.5 * u + speed * Math.sin((3 * y + x) / size + phase),
      0.5 * v + 0.5 * speed * Math.cos((2 * x - y) / size + phase),
      0,
    ];
  }
}
