const FIRST_CAPACITY = 1024;

/** A list of numbers outside the heap. It grows with what a file holds, and never by what the file declares. */
export class Growing<Values extends Float64Array | Int32Array> {
  length = 0;
  #values: Values;

  constructor(readonly Kind: new (length: number) => Values) {
    this.#values = new Kind(FIRST_CAPACITY);
  }

  push(value: number): void {
    if (this.length === this.#values.length) {
      const larger = new this.Kind(2 * this.length);
      larger.set(this.#values);
      this.#values = larger;
    }
    this.#values[this.length++] = value;
  }

  /** A view, and no copy. */
  get values(): Values {
    return this.#values.subarray(0, this.length) as Values;
  }
}
