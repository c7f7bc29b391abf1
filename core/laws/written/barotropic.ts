/** The Riemann problem of a fluid whose pressure is K ρⁿ. Shallow water has n = 2, and an isothermal gas n = 1. */
import { bisect } from "./bisect.ts";

export interface Fluid {
  density: number;
  /** Across the jump, and along it. */
  u: number;
  v: number;
}

export class Barotropic {
  constructor(readonly factor: number, readonly power: number) {}

  /** As a function of x/t. Where the two sides part so fast that nothing is left between them, the density there is 0. */
  riemann(left: Fluid, right: Fluid): (speed: number) => Fluid {
    const gap = (density: number) => this.#kick(left, density) + this.#kick(right, density) + right.u - left.u;
    let low = left.density;
    while (gap(2 * low) <= 0) low *= 2;
    while (low > 0 && gap(low) > 0) low /= 2;
    const [density] = bisect(low, 2 * low, (each) => gap(each) > 0);
    const [fromLeft, fromRight] = [left.u - this.#kick(left, density), right.u + this.#kick(right, density)];
    const [uLeft, uRight] = density > 0 ? Array(2).fill((fromLeft + fromRight) / 2) : [fromLeft, fromRight];
    const mirrored = (fluid: Fluid) => ({ ...fluid, u: -fluid.u });
    return (speed) => {
      if (speed <= uLeft) return this.#leftWave(left, { density, u: uLeft, v: left.v }, speed);
      if (speed < uRight) return { density: 0, u: speed, v: 0 };
      return mirrored(this.#leftWave(mirrored(right), { density, u: -uRight, v: right.v }, -speed));
    };
  }

  #sound(density: number): number {
    return Math.sqrt(this.factor * this.power * density ** (this.power - 1));
  }

  /** By how much the wave that takes a side to this density slows it. */
  #kick(side: Fluid, density: number): number {
    const { factor, power } = this, ratio = density / side.density;
    if (ratio > 1) return Math.sqrt(factor * (density ** power - side.density ** power) * (ratio - 1) / density);
    if (power === 1) return this.#sound(density) * Math.log(ratio);
    return 2 / (power - 1) * (this.#sound(density) - this.#sound(side.density));
  }

  #leftWave(side: Fluid, middle: Fluid, speed: number): Fluid {
    const { factor, power } = this, sound = this.#sound(side.density);
    if (middle.density > side.density) {
      const steepness = factor * (middle.density ** power - side.density ** power) / (middle.density - side.density);
      return speed < side.u - Math.sqrt(steepness * middle.density / side.density) ? side : middle;
    }
    if (speed <= side.u - sound) return side;
    if (speed >= middle.u - this.#sound(middle.density)) return middle;
    const here = (2 * sound + (power - 1) * (side.u - speed)) / (power + 1);
    const ratio = power === 1 ? Math.exp((side.u - speed) / sound - 1) : (here / sound) ** (2 / (power - 1));
    return { density: side.density * ratio, u: speed + here, v: side.v };
  }
}
