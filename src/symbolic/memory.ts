import type { DeviceArray } from '../compute/backend.ts';
import type { ElementType } from '../compute/kernel.ts';
import { elementWords } from '../compute/kernel.ts';
import { add, multiply } from './algebra.ts';
import type { Input } from './node.ts';
import { Node, whole } from './node.ts';

/** Numbers on a backend that formulas load and store: an array, or a stretch of one. */
export abstract class Memory implements Input {
  changed = 0;
  /** Brings it up to date, where it follows from other memory. */
  producer?: { refresh(): void };
  private readonly handle = new Node('memory', [], { subject: this });

  constructor(
    readonly element: ElementType,
    readonly length: number,
    /** What generated WGSL calls these numbers, and the array that holds them. */
    readonly name?: string,
    readonly arrayName = name,
  ) {}

  abstract array(): DeviceArray;

  /** Its elements have several words. */
  get isWide(): boolean {
    return elementWords[this.element] > 1;
  }

  load(index: Node, word = 0): Node {
    const integer = this.element === 'u32' || this.element === 'vec2u';
    return Node.of('load', [index, this.handle], { integer, value: word, subject: this });
  }
}

/** One whole element, to be written. Within a loop if its index depends on the loop's slot. */
export interface Store {
  readonly memory: Memory;
  readonly index: Node;
  readonly values: readonly Node[];
}

export const nodesOf = ({ index, values }: Store): Node[] => [index, ...values];

/** An array of records of `width` numbers. */
export class Records extends Memory {
  constructor(
    private readonly device: DeviceArray,
    readonly width: number,
    integer = false,
    name?: string,
  ) {
    const wide = integer ? width % 2 === 0 && 'vec2u' : width % 4 === 0 && 'vec4f';
    super(wide || (integer ? 'u32' : 'f32'), device.length, name);
  }

  array(): DeviceArray {
    return this.device;
  }

  at(record: Node): Node[] {
    const words = elementWords[this.element];
    return Array.from({ length: this.width }, (_, i) =>
      this.load(this.index(record, Math.floor(i / words)), i % words),
    );
  }

  store(record: Node, values: readonly Node[]): Store[] {
    const words = elementWords[this.element];
    return Array.from({ length: this.width / words }, (_, i) => ({
      memory: this,
      index: this.index(record, i),
      values: values.slice(words * i, words * (i + 1)),
    }));
  }

  private index(record: Node, element: number): Node {
    return add(multiply(record, whole(this.width / elementWords[this.element])), whole(element));
  }
}
