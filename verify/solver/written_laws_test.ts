/** What a solver is told of a law that is stated as text, and what it is held to. */
import assert from "node:assert/strict";
import { initialState } from "../../core/stepping/initial_state.ts";
import { DEFAULT_SCHEME } from "../../dsl/keys.ts";
import { assertClose, problemOf } from "../../testing/problems.ts";
import { imbalanceOf } from "./balance.ts";
import { statementOf, statementText } from "./protocol.ts";
import { besideFirstOrder } from "./yardstick.ts";

const problemWith = (text) => problemOf(`domain = [0, 1], cells = 10, end = 0.5\n${text}`, [], "again");
const configOf = (text) => problemWith(text).config(DEFAULT_SCHEME, [10]);

Deno.test("a statement has the law's variables and constants, apart from its own keys", () => {
  const textOf = (text) => statementText(statementOf("a", configOf(`${text}\nboundary { all: free }`), false));
  const text = textOf("equations wind { let end = 3; variables = a; flux = end*a }, initial { a = x }");
  const { equations, features, variables, constants, gamma } = JSON.parse(text);
  assert.deepEqual([equations, features, variables, constants, gamma], [
    "wind",
    ["equations"],
    ["a"],
    { end: 3 },
    undefined,
  ]);
  assert.equal(/"end": ?([\d.]+)/.exec(text)[1], "0.5");
  const gas = JSON.parse(textOf("equations = euler, gamma = 2, initial { rho = 1, p = 1 }"));
  assert.deepEqual([gas.features, gas.gamma, gas.constants.gamma], [["equations"], 2, 2]);
});

Deno.test("a total is balanced unless a source feeds it, or a wall passes an unknown amount", () => {
  function afterDoubling(text, name, cell) {
    const config = configOf(text), [initial, final] = [0, 1].map(() => initialState(config, false));
    final.values[name][cell] *= 2;
    return imbalanceOf(config, statementOf("a", config, false), initial, final);
  }
  const walls = "boundary { all: wall }";
  assert.deepEqual(afterDoubling(`equations = burgers, initial { u = 1 }, ${walls}`, "u", 0), {});
  // Of 1.5 at the start, the fluxes 2 and 1/2 add 0.75, and the doubled cell adds 0.1.
  const stream = afterDoubling(`equations = burgers, initial { u = x < 0.5 ? 2 : 1 }, ${walls}`, "u", 6);
  assertClose(stream.u, 0.65 / 1.5, 1e-14);
  const drag = afterDoubling(`equations { like = water; source = [0, -u, 0] }, initial { h = 1 }, ${walls}`, "h", 0);
  assert.deepEqual(Object.keys(drag), ["mass"]);
  assertClose(drag.mass, 0.1, 1e-14);
  const decay = "equations { variables = u; flux = u; source = [-u] }, initial { u = 1 }, boundary { all: periodic }";
  assert.deepEqual(afterDoubling(decay, "u", 0), {});
});

Deno.test("the yardstick counts an error in a variable that is 0 everywhere", async () => {
  const problem = problemWith(`equations { variables = a, b; flux = [a, b]; speeds = [1] }
    initial { a = 2 }, exact { a = 2 }, boundary { all: periodic }`);
  const [initial, field] = [0, 1].map(() => initialState(problem.config(DEFAULT_SCHEME, [10]), false));
  field.values.b.fill(0.5);
  const truths = { truth: problem.exact(field.grid) };
  const { error, firstOrder } = await besideFirstOrder(problem, initial, field, truths, {
    threads: 1,
    backend: "wasm",
  });
  assert.ok(error > 0.05 && error <= 0.25, `${error}`);
  assertClose(firstOrder, 0, 1e-14);
});
