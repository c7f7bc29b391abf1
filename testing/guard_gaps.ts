/** Preloaded into tests that run under AddressSanitizer. It makes the room between a run's arrays unaddressable. */
import { GAP, MAX_LANES } from "../core/engine/layout.ts";
import { Team } from "../core/engine/threads/team.ts";

const REGION = { parameters: ["pointer", "usize"], result: "void" };
const { symbols } = Deno.dlopen(Deno.env.get("LD_PRELOAD"), {
  __asan_poison_memory_region: REGION,
  __asan_unpoison_memory_region: REGION,
});

/** The last vector's room before each field, and before the margin of each scratch array. */
function innerGaps(layout) {
  const { states, variables, fieldSize, scratch, scratchPitch, threads } = layout;
  const range = (count) => [...Array(count).keys()];
  const fields = states.flatMap((state) => range(variables).map((k) => state + 8 * ((k + 1) * fieldSize - MAX_LANES)));
  const rings = [
    [scratch.survey, layout.surveyRing],
    [scratch.pointFluxes, layout.pointFluxRing],
    [scratch.xFaces, { ...layout.faceRing, depth: 1 }],
    [scratch.yFaces, layout.faceRing],
  ];
  const arrays = rings.flatMap(([start, { depth, rowSize }]) =>
    range(depth).flatMap((row) =>
      range(Math.floor(rowSize / scratchPitch)).map((k) =>
        start + 8 * (row * rowSize + (k + 1) * scratchPitch - 2 * MAX_LANES)
      )
    )
  );
  return [...fields, ...range(threads).flatMap((thread) => arrays.map((gap) => layout.scratchOf(thread) + gap))];
}

function pointerInto({ bytes }, offset) {
  return Deno.UnsafePointer.offset(Deno.UnsafePointer.of(bytes), offset);
}

const { start, prototype: { close } } = Team;

Team.start = (space, ...rest) => {
  const poison = (bytes) => (gap) => symbols.__asan_poison_memory_region(pointerInto(space, gap), BigInt(bytes));
  space.layout.gaps.forEach(poison(GAP));
  innerGaps(space.layout).forEach(poison(8 * MAX_LANES));
  return start.call(Team, space, ...rest);
};

// Deno will use these addresses for something else.
Team.prototype.close = function () {
  close.call(this);
  symbols.__asan_unpoison_memory_region(pointerInto(this.space, 0), BigInt(this.space.bytes.length));
};
