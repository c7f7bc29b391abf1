/** Keeps what is costly to make. A full one starts afresh, so that a long sweep does not fill the memory. */
export class BoundedCache<Value> {
  readonly #values = new Map<string, Value>();

  constructor(readonly capacity: number) {}

  get(key: string, make: () => Value): Value {
    if (!this.#values.has(key)) {
      if (this.#values.size === this.capacity) this.#values.clear();
      this.#values.set(key, make());
    }
    return this.#values.get(key)!;
  }
}
