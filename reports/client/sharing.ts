/** What several figures have in common, such as a zoom or the hidden schemes. */
export class Shared<Value> {
  #value: Value;
  readonly #followers: (() => void)[] = [];

  constructor(value: Value) {
    this.#value = value;
  }

  get value(): Value {
    return this.#value;
  }

  follow(follower: () => void): void {
    this.#followers.push(follower);
  }

  /** A follower that `knows` of the change already is not told. */
  change(value: Value, knows?: () => void): void {
    this.#value = value;
    for (const follower of this.#followers) if (follower !== knows) follower();
  }
}
