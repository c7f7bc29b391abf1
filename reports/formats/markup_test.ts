import assert from "node:assert/strict";
import { isEmpty, markup, unbroken } from "./markup.ts";

Deno.test("a number with a negative exponent stays on one line, and the text around it stays text", () => {
  assert.equal(unbroken("<b> 4.6e-3, x-axis").text, `&lt;b&gt; <span style="white-space:nowrap">4.6e-3</span>, x-axis`);
});

Deno.test("content is empty if it renders as nothing", () => {
  assert.deepEqual([[false, [undefined, []]], [false, markup`<p></p>`], 0].map(isEmpty), [true, false, false]);
});
