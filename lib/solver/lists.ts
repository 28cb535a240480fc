/** The lists that a model is built in. They may hold millions, so no item is an object. */

type Numbers = Float64Array | Int32Array | Uint8Array;

interface NumbersType<T> {
  new (length: number): T;
  new (buffer: ArrayBufferLike): T;
  BYTES_PER_ELEMENT: number;
}

/** Below this, a copy costs less than sharing, and the garbage collector may take its time. */
const LARGE_BYTES = 2 ** 20;

/** An array of zeros. A large one lies in shared memory, so that it reaches a worker uncopied. */
export function shareable<T extends Numbers>(Type: NumbersType<T>, length: number): T {
  const bytes = length * Type.BYTES_PER_ELEMENT;
  return bytes < LARGE_BYTES ? new Type(length) : new Type(new SharedArrayBuffer(bytes));
}

export class NumberList<T extends Numbers> {
  length = 0;
  /** Its first `length` items count. */
  items: T;

  constructor(readonly Type: NumbersType<T>) {
    this.items = new Type(1024);
  }

  push(value: number): void {
    if (this.length === this.items.length) this.#moveTo(new this.Type(4 * this.length));
    this.items[this.length++] = value;
  }

  copy(): T {
    return this.items.slice(0, this.length) as T;
  }

  /** The items so far, to be read only. A large list keeps no copy of its own until it grows. */
  shared(): T {
    if (this.length * this.Type.BYTES_PER_ELEMENT < LARGE_BYTES) return this.copy();
    const isShared = this.items.buffer instanceof SharedArrayBuffer;
    if (!isShared) this.#moveTo(shareable(this.Type, this.length));
    return this.items;
  }

  #moveTo(items: T): void {
    const { buffer } = this.items;
    items.set(this.items.subarray(0, this.length));
    this.items = items;
    // This frees the memory at once.
    if (buffer instanceof ArrayBuffer && buffer.byteLength >= LARGE_BYTES) buffer.transfer(0);
  }
}

/**
 * A name, or a function that names a family: the variables or rows that are added with it, one
 * straight after another. It gets a member's place in the family, and only if that name is needed.
 */
export type Name = string | ((k: number) => string);

export class NameList {
  length = 0;
  #names: Name[] = [];
  #firsts: number[] = [];
  #all?: string[];

  push(name: Name): void {
    this.#all?.push(this.next(name));
    if (!this.#continues(name)) {
      this.#names.push(name);
      this.#firsts.push(this.length);
    }
    this.length++;
  }

  /** What `name` would read if it were added now. */
  next(name: Name): string {
    if (typeof name !== "function") return name;
    return name(this.#continues(name) ? this.length - this.#firsts.at(-1)! : 0);
  }

  at(index: number): string {
    let [low, high] = [0, this.#firsts.length];
    while (high - low > 1) {
      const middle = (low + high) >> 1;
      if (this.#firsts[middle] <= index) low = middle;
      else high = middle;
    }
    const name = this.#names[low];
    return typeof name === "function" ? name(index - this.#firsts[low]) : name;
  }

  /** Every name, in one array that grows with the list. */
  all(): string[] {
    return this.#all ??= Array.from({ length: this.length }, (_, index) => this.at(index));
  }

  #continues(name: Name): boolean {
    return typeof name === "function" && name === this.#names[this.#names.length - 1];
  }
}
