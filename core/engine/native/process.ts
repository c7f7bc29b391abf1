/** Runs a program so that neither it nor what it starts outlives the wish for its answer. */
import { attempt, isGranted } from "./host.ts";

const NOT_FOUND = 127;

/**
 * Leads a process group, runs its arguments, and ends the whole group once its own input closes, as it does even when
 * Shockbench is killed. SIGTERM comes first, on which a compiler removes its temporary files.
 */
const SUPERVISOR = `command -v "$1" >/dev/null || exit ${NOT_FOUND}
exec 3<&0 </dev/null
trap 'kill -s KILL -- -$$' TERM
(trap '' TERM; read -r line <&3; kill -s TERM -- -$$; sleep 1; kill -s KILL -- -$$) >/dev/null 2>&1 &
"$@" 3<&-
code=$?
kill -s KILL $!
wait $! 2>/dev/null
exit $code`;

export interface Outcome {
  status: Deno.CommandStatus;
  output: string;
  errors: string;
}

interface Running {
  child: Deno.ChildProcess;
  /** Does no harm to one that has ended. */
  stop(): Promise<unknown>;
}

const PIPES = { stdout: "piped", stderr: "piped" } as const;

export function startSupervised(command: string[]): Running {
  const args = ["-c", SUPERVISOR, "sh", ...command];
  const child = new Deno.Command("/bin/sh", { args, stdin: "piped", ...PIPES, detached: true }).spawn();
  return { child, stop: () => Promise.allSettled([child.stdin.close(), child.status]) };
}

/** Under a scoped --allow-run there is no shell, and Deno starts nothing that would inherit a variable of the dynamic loader. */
function startAlone([program, ...args]: string[]): Running {
  const variables = isGranted({ name: "env" }) ? Object.entries(Deno.env.toObject()) : undefined;
  const env = variables && Object.fromEntries(variables.filter(([name]) => !/^(LD|DYLD)_/i.test(name)));
  const child = new Deno.Command(program, { args, stdin: "null", ...PIPES, env, clearEnv: env !== undefined }).spawn();
  return {
    child,
    stop() {
      attempt(() => child.kill("SIGKILL"));
      return child.status;
    },
  };
}

/** Resolves to nothing if `signal` stopped it. Throws if it cannot be started. */
export async function runProgram(command: string[], signal: AbortSignal): Promise<Outcome | undefined> {
  if (signal.aborted) return undefined;
  const { child, stop } = isGranted({ name: "run" }) ? startSupervised(command) : startAlone(command);
  const stopped = Promise.withResolvers<never>(), abort = () => stopped.reject(signal.reason);
  signal.addEventListener("abort", abort);
  // The pipes are let go too, since the program's own children may hold them open.
  const read = (stream: ReadableStream<Uint8Array>) =>
    new Response(stream.pipeThrough(new TransformStream(), { signal })).text();
  try {
    const ended = Promise.all([child.status, read(child.stdout), read(child.stderr)]);
    const [status, output, errors] = await Promise.race([ended, stopped.promise]);
    if (status.code === NOT_FOUND && !errors) throw new Deno.errors.NotFound(command[0]);
    return { status, output, errors };
  } catch (error) {
    if (!signal.aborted) throw error;
  } finally {
    signal.removeEventListener("abort", abort);
    await stop();
  }
}
