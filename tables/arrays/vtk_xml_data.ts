/** The bytes of an array in VTK's XML formats: raw or in base64, whole or in compressed blocks, after their sizes. */
import { refuse } from "../table.ts";
import { checkInflatedSize, inflated } from "./inflate.ts";
import { checkLength, componentOf, type NumberType } from "./numbers.ts";

export interface Encoding {
  /** The type of the sizes. */
  header: NumberType;
  isLittle: boolean;
  isCompressed: boolean;
}

/** Gives the next so many bytes. */
export type Take = (count: number) => Uint8Array;

const ALPHABET = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/";
const SIXES = new Int8Array(256).map((_, byte) => ALPHABET.indexOf(String.fromCharCode(byte)));
const [SPACE, PADDING] = [0x20, 0x3d];

export function takeRaw(what: string, bytes: Uint8Array): Take {
  let at = 0;
  return (count) => {
    checkLength(what, count, bytes.length - at);
    return bytes.subarray(at, at += count);
  };
}

/** Some writers pad the sizes apart from the data and some do not, so padding may come anywhere. */
export function takeBase64(what: string, text: Uint8Array): Take {
  let at = 0, held = 0, bits = 0;
  return (count) => {
    checkLength(what, count, Math.ceil((text.length - at) * 3 / 4));
    const bytes = new Uint8Array(count);
    for (let filled = 0; filled < count;) {
      const character = text[at++], six = SIXES[character];
      if (character === PADDING) bits = 0;
      if (character === PADDING || character <= SPACE) continue;
      if (!(six >= 0)) refuse(`it is cut short or damaged: the base64 of ${what} breaks off`);
      held = held << 6 | six;
      if ((bits += 6) >= 8) bytes[filled++] = held >> (bits -= 8);
    }
    return bytes;
  };
}

/** `size` is what the mesh and the array's type call for. */
export function unpacked(
  what: string,
  take: Take,
  size: number,
  { header, isLittle, isCompressed }: Encoding,
): Uint8Array {
  const sizes = (count: number) =>
    componentOf(take(count * header.bytes), { type: header, isLittle, count, components: 1 }, 0);
  const expect = (declared: number) => {
    if (declared !== size) refuse(`it is damaged: ${what} declares ${declared} bytes, where its mesh needs ${size}`);
  };
  if (!isCompressed) {
    expect(sizes(1)[0]);
    return take(size);
  }
  const [blocks, blockSize, partial] = sizes(3), lastSize = partial || blockSize;
  expect(blocks && (blocks - 1) * blockSize + lastSize);
  const packedSizes = sizes(blocks), total = packedSizes.reduce((sum, each) => sum + each, 0);
  const packed = takeRaw(what, take(total));
  checkInflatedSize(what, size, total);
  const bytes = new Uint8Array(size);
  packedSizes.forEach((each, k) =>
    bytes.set(inflated(what, packed(each), k < blocks - 1 ? blockSize : lastSize, "zlib"), k * blockSize)
  );
  return bytes;
}
