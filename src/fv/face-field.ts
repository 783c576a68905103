import { f } from '../symbolic/formula.ts';
import type { Store } from '../symbolic/memory.ts';
import type { Plane } from '../symbolic/pages.ts';
import type { Operand } from '../symbolic/value.ts';
import { lift } from '../symbolic/value.ts';
import type { Face, FaceFormula } from './face.ts';
import type { FieldStorage } from './field.ts';

/** A scalar that is stored for each face. A flux is `oriented`: its two cells see opposite signs. */
export class FaceField {
  readonly plane: Plane;

  constructor(
    private readonly domain: FieldStorage,
    private readonly oriented = true,
    name = oriented ? 'flux' : 'faceValue',
  ) {
    this.plane = domain.pages.plane(domain.topology.faceCount, false, name);
  }

  readonly at: FaceFormula = ({ geometry }) =>
    f`${this.oriented ? geometry.sign : 1} * ${[this.plane.at(geometry.index)]}`;

  /** For a pass over faces: see `Domain.facePass`. */
  assign(face: Face, value: Operand): Store[] {
    return [this.plane.store(face.geometry.index, lift(value)[0])];
  }

  /** `values` are for all of the case's faces, and a flux is in SI units. */
  write(values: ArrayLike<number>): void {
    const { caseFaces, frame } = this.domain.topology;
    const unit = this.oriented ? frame.area : 1;
    this.plane.write(() => Float64Array.from(caseFaces, (face) => values[face] / unit));
  }
}
