import assert from "node:assert/strict";
import { Buffer } from "node:buffer";
import { decode } from "fast-png";
import { Folder } from "../../testing/cli.ts";
import { colourAt, paletteFor, PALETTES } from "./colours.ts";
import { typeset } from "./svg.ts";

Deno.test("white is zero in any range of a signed quantity, and in none that lacks zero", () => {
  const white = colourAt(PALETTES.signed, 0.5);
  for (const [low, high] of [[-2, 2], [0, 3], [-1, 3], [-5, 0]]) {
    const found = colourAt(paletteFor("signed", [low, high]), low / (low - high));
    assert.ok(found.every((channel, k) => Math.abs(channel - white[k]) <= 1), `${low}, ${high}: ${found}`);
  }
  assert.equal(paletteFor("signed", [1, 2]), PALETTES.rising);
});

Deno.test("numbers are set with a minus sign and a power of ten", () => {
  assert.deepEqual(["-0.5", "1e-12", "-1e+6", "2.1e-5", "t = 1e-9 and 11e3"].map(typeset), [
    ...["−0.5", "10⁻¹²", "−10⁶", "2.1×10⁻⁵", "t = 10⁻⁹ and 11×10³"],
  ]);
});

Deno.test("a saved field fits the text's width, has cells of many pixels, and dashes negative contours", async () => {
  using folder = new Folder({
    "a.ivp": `domain = [0, 4], [0, 1], cells = 8, 4, end = 0, boundary { all: free }
      initial { rho = 1, p = 1, u = x - 2 }, show = u, range = [-0.3, 0.6], contours = 4`,
  });
  await folder.run("solve a.ivp --figures svg --out .");
  const svg = folder.text("figures/u.svg"), [, shown, base64] = /<image .*? width="(.*?)".*?base64,(.*?)"/.exec(svg);
  assert.ok(Number(/width="(\d+)"/.exec(svg)[1]) <= 6.5 * 96);
  const { width, height, data } = decode(Buffer.from(base64, "base64")), pixels = new Uint32Array(data.buffer);
  assert.ok(width >= 2 * shown && width % 8 === 0);
  const edges = [...pixels.subarray(0, width).keys()].filter((i) => i > 0 && pixels[i] !== pixels[i - 1]);
  assert.deepEqual(edges, [3, 4, 5].map((cell) => cell * width / 8));
  assert.deepEqual(pixels.subarray(0, width), pixels.subarray((height - 1) * width));

  const contours = folder.text("figures/u-contours.svg");
  assert.match(contours, /4 contours of velocity u from −0\.3 to 0\.6, dashed below 0/);
  const lines = [...contours.matchAll(/<path d="(.*?)" fill="none" stroke="#000".*/g)];
  assert.deepEqual(lines.map(([all, d]) => [d.match(/M/g).length, all.includes("dasharray")]), [[1, true], [3, false]]);
});

Deno.test("contours that are too many for lines are drawn as cells, and the figure says so", async () => {
  using folder = new Folder({
    "a.ivp": `domain = [0, 1], [0, 1], cells = 160, 160, end = 0, boundary { all: free }
      initial { rho = y > 0.5 ? 1 + random(1) : 1.5, p = 1 }, contours = 60`,
  });
  await folder.run("solve a.ivp --figures svg --out .");
  const svg = folder.text("figures/density-contours.svg");
  assert.ok(svg.length < 100_000, `${svg.length} bytes`);
  assert.match(
    svg.replace(/<[^>]*>/g, "").replace(/\s+/g, " "),
    /60 contours of density .* as the cells that they pass/,
  );
  const { width, height, data } = decode(Buffer.from(/base64,(.*?)"/.exec(svg)[1], "base64"));
  const whiteness = (share) =>
    data.subarray(4 * width * Math.floor(share * height)).subarray(0, 4 * width).filter((_, k) => k % 4 === 0).reduce(
      (a, b) => a + b,
      0,
    ) / 255 / width;
  assert.deepEqual([whiteness(0.25) < 0.05, whiteness(0.75)], [true, 1]);
});
