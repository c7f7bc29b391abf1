import { declareTests } from "./parts.ts";

await declareTests(4);
