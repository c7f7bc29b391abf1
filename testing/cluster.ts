/** A real Slurm cluster of one node, on loopback. It needs root, and a network namespace of its own. */
import assert from "node:assert/strict";
import { hostname } from "node:os";
import { setTimeout as sleep } from "node:timers/promises";
import { Folder, waitFor } from "./cli.ts";

export const MAX_ARRAY_SIZE = 6;

/**
 * Slurm runs these around each task, and the submitter's environment steers them. A task waits, at no cost, until the
 * file `GATE.INDEX` exists. Results that are `LATE` are put aside, as a slow file system would hide them.
 */
const HOOKS = {
  prolog: `[ -n "$GATE" ] || exit 0
echo "$SLURM_ARRAY_JOB_ID $LD_LIBRARY_PATH" >>"$GATE.$SLURM_ARRAY_TASK_ID.arrivals"
until [ -e "$GATE.$SLURM_ARRAY_TASK_ID" ] || [ ! -d "\${GATE%/*}" ]; do sleep 1; done`,
  epilog: `[ -z "$LATE" ] || mv "$LATE"/slurm/*/task-1/results.json "$LATE.json"`,
};

let network;
let nextPort = 6817;

async function bringUpLoopback(folder) {
  const links = JSON.parse(await folder.exec("ip", "-json", "link"));
  assert.ok(
    links.every(({ flags }) => !flags.includes("UP")),
    "run this through `deno task test:slurm`, which makes a private network",
  );
  await folder.exec("ip", "link", "set", "lo", "up");
  // Slurm's resolver ignores IPv4 unless some address other than 127.0.0.1 exists.
  await folder.exec("ip", "address", "add", "127.0.0.2/8", "dev", "lo");
}

/** Several can run at once. `settings` are further lines of slurm.conf, and `scheduler` further SchedulerParameters. */
export async function startCluster({ cpus = 2, settings = [], scheduler = [] } = {}) {
  const folder = new Folder();
  await (network ??= bringUpLoopback(folder));
  for (const [name, script] of Object.entries(HOOKS)) {
    folder.write(name, `#!/bin/sh\n${script}\n`);
    Deno.chmodSync(folder.at(name), 0o755);
  }

  const [host] = hostname().split(".");
  folder.write("munge.key", crypto.getRandomValues(new Uint8Array(128)));
  Deno.chmodSync(folder.at("munge.key"), 0o600);
  Deno.chmodSync(folder.path, 0o755);
  folder.write(
    "slurm.conf",
    `ClusterName=test
SlurmctldHost=${host}(127.0.0.1)
SlurmctldPort=${nextPort++}
SlurmdPort=${nextPort++}
SlurmUser=root
AuthInfo=socket=${folder.at("munge.socket")}
StateSaveLocation=${folder.at("state")}
SlurmdSpoolDir=${folder.at("spool")}
SlurmctldPidFile=${folder.at("slurmctld.pid")}
SlurmdPidFile=${folder.at("slurmd.pid")}
ProctrackType=proctrack/linuxproc
TaskPlugin=task/none
TaskProlog=${folder.at("prolog")}
TaskEpilog=${folder.at("epilog")}
MpiDefault=none
MailProg=/bin/true
SelectType=select/cons_tres
SelectTypeParameters=CR_CPU
SlurmdParameters=config_overrides
SchedulerParameters=${["sched_interval=1", "batch_sched_delay=0", ...scheduler].join()}
MaxArraySize=${MAX_ARRAY_SIZE}
NodeName=${host} NodeAddr=127.0.0.1 CPUs=${cpus}
PartitionName=near Nodes=${host} Default=YES State=UP
PartitionName=far Nodes=${host} State=UP
${settings.join("\n")}
`,
  );
  folder.env = { SLURM_CONF: folder.at("slurm.conf") };
  const files = Object.entries({ "socket": "socket", "key-file": "key", "pid-file": "pid", "seed-file": "seed" });
  const munge = folder.spawn([
    "/usr/sbin/munged",
    "--foreground",
    "--force",
    ...files.map(([option, name]) => `--${option}=${folder.at(`munge.${name}`)}`),
  ]);
  await waitFor("munge", () => folder.list(".").includes("munge.socket"));
  let controller = folder.spawn(["/usr/sbin/slurmctld", "-D"]);
  const node = folder.spawn(["/usr/sbin/slurmd", "-D", "-N", host]);
  const end = (daemon) => Promise.resolve().then(() => daemon.kill("SIGTERM")).catch(() => {}).then(() => daemon.done);
  const cluster = {
    env: folder.env,
    controllerPidFile: folder.at("slurmctld.pid"),
    exec: (...command) => folder.exec(...command),
    /** Repeats a command until it prints what is expected, and returns the match. */
    waitToSee: (expected, ...command) =>
      waitFor(`${expected} from ${command.join(" ")}`, async () => {
        const match = expected.exec((await folder.spawn(command).done).output);
        return match ?? await sleep(1000);
      }, 180),
    stopController: () => end(controller),
    loseState: () => Deno.removeSync(folder.at("state"), { recursive: true }),
    async startController() {
      controller = folder.spawn(["/usr/sbin/slurmctld", "-D"]);
      await nodeIsUp();
    },
    async [Symbol.asyncDispose]() {
      await folder.spawn(["scancel", "--user=root"]).done;
      for (const daemon of [node, controller, munge]) await end(daemon);
      folder[Symbol.dispose]();
    },
  };
  const nodeIsUp = () => cluster.waitToSee(/^(idle|mixed|allocated)$/m, "sinfo", "--noheader", "--format=%T");
  await nodeIsUp().catch(async () => {
    await cluster[Symbol.asyncDispose]();
    assert.fail(`Slurm did not start:\n${[munge, controller, node].map(({ output }) => output).join("\n")}`);
  });
  return cluster;
}
