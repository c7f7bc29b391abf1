/** Back ends write a constant by its bits, which every compiler and assembler reads exactly. */
export function bitsOf(value: number): bigint {
  return new BigUint64Array(new Float64Array([value]).buffer)[0];
}
