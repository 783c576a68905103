import type { Backend, DeviceArray } from '../compute/backend.ts';
import { add } from './algebra.ts';
import { label } from './labels.ts';
import type { Store } from './memory.ts';
import { Memory } from './memory.ts';
import type { Node } from './node.ts';
import { nextStamp, Parameter } from './node.ts';

type Numbers = Float64Array | Int32Array;

/** Planes start on whole cache lines. */
const alignment = 32;

class Page {
  length = 0;
  array?: DeviceArray;
  /** Writes that came before the array was made. */
  private readonly waiting = new Map<number, () => Numbers>();

  constructor(
    private readonly backend: Backend,
    readonly integer: boolean,
  ) {}

  open(): DeviceArray {
    if (this.array) return this.array;
    this.array = this.backend.zeros(this.length, this.integer);
    for (const [offset, numbers] of this.waiting) this.backend.write(this.array, numbers(), offset);
    this.waiting.clear();
    return this.array;
  }

  write(offset: number, numbers: () => Numbers): void {
    if (this.array) this.backend.write(this.array, numbers(), offset);
    else this.waiting.set(offset, numbers);
  }
}

/** One number for each cell, face or other item. */
export class Plane extends Memory {
  private readonly start: Node;

  constructor(
    private readonly page: Page,
    private readonly offset: number,
    length: number,
    name?: string,
  ) {
    super(page.integer ? 'u32' : 'f32', length, name, page.integer ? 'indices' : 'fields');
    this.start = new Parameter(offset, true, `${name ?? 'plane'}Start`).node;
  }

  array(): DeviceArray {
    return this.page.open();
  }

  /** `suffix` tells in the value's name whose it is. */
  at(index: Node, suffix = ''): Node {
    const value = this.load(add(this.start, index));
    return this.name ? label(value, this.name + suffix) : value;
  }

  store(index: Node, value: Node): Store {
    return { memory: this, index: add(this.start, index), values: [value] };
  }

  /** The numbers are asked for when they are needed, so that not all planes' exist at once. */
  write(numbers: () => Numbers): void {
    this.page.write(this.offset, numbers);
    this.changed = nextStamp();
  }
}

/**
 * Lays planes side by side in a few large arrays, since a shader may bind only eight. An array is
 * made when a kernel first needs it, and planes that come later start a new one.
 */
export class Pages {
  private readonly last = new Map<boolean, Page>();

  constructor(private readonly backend: Backend) {}

  plane(length: number, integer = false, name?: string): Plane {
    let page = this.last.get(integer);
    if (!page || page.array || page.length + length > this.backend.tuning.bindingWords) {
      this.last.set(integer, (page = new Page(this.backend, integer)));
    }
    const plane = new Plane(page, page.length, length, name);
    page.length += Math.ceil((length + 1) / alignment) * alignment;
    return plane;
  }
}
