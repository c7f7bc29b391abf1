#!/usr/bin/env node
// The npm package's command. It starts the Deno that npm installed beside it, with the flags of the `shockbench` task.
import { spawn } from "node:child_process";
import { readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { constants } from "node:os";
import process from "node:process";
import { fileURLToPath } from "node:url";

const [config, main] = ["../deno.json", "../cli/main.ts"].map((path) => fileURLToPath(new URL(path, import.meta.url)));
const flags = JSON.parse(readFileSync(config, "utf8")).tasks.shockbench.split(" ").filter((word) =>
  word.startsWith("--")
);
// The package's own launcher would not pass signals on, so this asks it for the binary.
const deno = createRequire(import.meta.url)("deno/install_api.cjs").runInstall();

const child = spawn(deno, ["run", "--config", config, ...flags, main, ...process.argv.slice(2)], { stdio: "inherit" });
for (const signal of ["SIGHUP", "SIGINT", "SIGTERM"]) process.on(signal, () => child.kill(signal));
child.on("exit", (code, signal) => process.exit(code ?? 128 + constants.signals[signal]));
