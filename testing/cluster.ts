/** A real Slurm cluster of one node, on loopback. It needs root, and a network namespace of its own. */
import assert from "node:assert/strict";
import { hostname } from "node:os";
import { Folder, waitFor } from "./cli.ts";

export const MAX_ARRAY_SIZE = 6;

export async function startCluster() {
  const folder = new Folder();
  const links = JSON.parse(await folder.exec("ip", "-json", "link"));
  assert.ok(
    links.every(({ flags }) => !flags.includes("UP")),
    "run this through `deno task test:slurm`, which makes a private network",
  );
  await folder.exec("ip", "link", "set", "lo", "up");
  // Slurm's resolver ignores IPv4 unless some address other than 127.0.0.1 exists.
  await folder.exec("ip", "address", "add", "127.0.0.2/8", "dev", "lo");

  const [host] = hostname().split(".");
  folder.write("munge.key", crypto.getRandomValues(new Uint8Array(128)));
  Deno.chmodSync(folder.at("munge.key"), 0o600);
  Deno.chmodSync(folder.path, 0o755);
  folder.write(
    "slurm.conf",
    `ClusterName=test
SlurmctldHost=${host}(127.0.0.1)
SlurmUser=root
AuthInfo=socket=${folder.at("munge.socket")}
StateSaveLocation=${folder.at("state")}
SlurmdSpoolDir=${folder.at("spool")}
SlurmctldPidFile=${folder.at("slurmctld.pid")}
SlurmdPidFile=${folder.at("slurmd.pid")}
ProctrackType=proctrack/linuxproc
TaskPlugin=task/none
MpiDefault=none
MailProg=/bin/true
SelectType=select/cons_tres
SelectTypeParameters=CR_CPU
SlurmdParameters=config_overrides
SchedulerParameters=sched_interval=1,batch_sched_delay=0
MaxArraySize=${MAX_ARRAY_SIZE}
NodeName=${host} NodeAddr=127.0.0.1 CPUs=2
PartitionName=near Nodes=${host} Default=YES State=UP
PartitionName=far Nodes=${host} State=UP
`,
  );
  folder.env = { SLURM_CONF: folder.at("slurm.conf") };
  const files = Object.entries({ "socket": "socket", "key-file": "key", "pid-file": "pid", "seed-file": "seed" });
  const daemons = [
    folder.spawn([
      "/usr/sbin/munged",
      "--foreground",
      "--force",
      ...files.map(([option, name]) => `--${option}=${folder.at(`munge.${name}`)}`),
    ]),
  ];
  await waitFor("munge", () => folder.list(".").includes("munge.socket"));
  daemons.push(folder.spawn(["/usr/sbin/slurmctld", "-D"]), folder.spawn(["/usr/sbin/slurmd", "-D", "-N", host]));
  const cluster = {
    env: folder.env,
    exec: (...command) => folder.exec(...command),
    async stop() {
      await folder.spawn(["scancel", "--user=root"]).done;
      for (const daemon of daemons.reverse()) {
        await Promise.resolve().then(() => daemon.kill("SIGTERM")).catch(() => {}).then(() => daemon.done);
      }
      folder[Symbol.dispose]();
    },
  };
  await waitFor(
    "an idle node",
    async () => (await folder.spawn(["sinfo", "--noheader", "--format=%T"]).done).output.trim() === "idle",
    40,
  )
    .catch(async () => {
      await cluster.stop();
      assert.fail(`Slurm did not start:\n${daemons.map(({ output }) => output).join("\n")}`);
    });
  return cluster;
}
