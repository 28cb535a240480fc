/** A client for Deno's own Jupyter kernel: the wire protocol over ZeroMQ, on loopback only. */
import { spawn } from "node:child_process";
import { createHmac, randomUUID } from "node:crypto";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { type AddressInfo, createServer } from "node:net";
import { tmpdir } from "node:os";
import { join } from "node:path";
import process from "node:process";
import { setTimeout as sleep } from "node:timers/promises";
import { kernelEnv } from "./kernel_spec.ts";

const HOST = "127.0.0.1";
const DELIMITER = "<IDS|MSG>";
/** The longer a kernel has been quiet, the less often we look. */
const POLL_MS = { least: 4, most: 60 };
const START_SECONDS = 120;

/** The fields that we read, from all kinds of message. */
export interface Content {
  status?: string;
  execution_state?: string;
  name?: string;
  text?: string;
  data?: Record<string, unknown>;
  transient?: { display_id?: string };
  ename?: string;
  evalue?: string;
  traceback?: string[];
}

export interface Message {
  type: string;
  content: Content;
}

export interface Kernel {
  /**
   * Runs code, and resolves to the kernel's reply. Its outputs go to `onOutput`, even those that
   * come after the reply. Rejects if the kernel dies.
   */
  execute(code: string, onOutput: (message: Message) => void): Promise<Content>;
  /** Ends the kernel's process, and waits until it has gone. */
  stop(): Promise<void>;
}

/** All are held at once, so that no two are the same. */
async function freePorts(count: number): Promise<number[]> {
  const servers = Array.from({ length: count }, () => createServer());
  await Promise.all(servers.map((each) => new Promise<void>((ok) => each.listen(0, HOST, ok))));
  const ports = servers.map((each) => (each.address() as AddressInfo).port);
  await Promise.all(servers.map((each) => new Promise((closed) => each.close(closed))));
  return ports;
}

/** Starts a kernel in `folder`, with `env` added to its environment. */
export async function startKernel(
  folder: string,
  env: Record<string, string> = {},
  signal?: AbortSignal,
): Promise<Kernel> {
  const { Dealer, Subscriber } = await import("zeromq");
  const [shell_port, iopub_port, stdin_port, control_port, hb_port] = await freePorts(5);
  const key = randomUUID();
  const scratch = mkdtempSync(join(tmpdir(), "medwaste-kernel-"));
  const connection = join(scratch, "connection.json");
  const ports = { shell_port, iopub_port, stdin_port, control_port, hb_port };
  const settings = { ip: HOST, transport: "tcp", signature_scheme: "hmac-sha256", key, ...ports };
  writeFileSync(connection, JSON.stringify(settings));

  const child = spawn(Deno.execPath(), ["jupyter", "--kernel", "--conn", connection], {
    cwd: folder,
    env: { ...process.env, NO_COLOR: "1", ...kernelEnv(), ...env },
    stdio: ["pipe", "ignore", "pipe"],
  });
  const kill = () => void child.kill("SIGKILL");
  let lastWords = "";
  child.stderr.on("data", (chunk) => lastWords = (lastWords + chunk).slice(-2000));
  const ended = new Promise<string>((resolve) => {
    child.on("exit", (status, signal) => resolve(signal ?? `status ${status}`));
    child.on("error", (error) => resolve(error.message));
  });
  const died = ended.then((how): never => {
    const said = lastWords.replace(/^Warning "deno jupyter" is unstable.*/, "").trim();
    throw new Error(`The kernel died (${how}). ${said}`.trim());
  });
  died.catch(() => {}); // It is no fault once `stop` has been called.
  signal?.addEventListener("abort", kill);
  if (signal?.aborted) kill();

  const options = { linger: 0, reconnectInterval: 10, receiveTimeout: 0, receiveHighWaterMark: 0 };
  const shell = new Dealer({ ...options, sendTimeout: 0 });
  const iopub = new Subscriber(options);
  shell.connect(`tcp://${HOST}:${shell_port}`);
  iopub.connect(`tcp://${HOST}:${iopub_port}`);
  iopub.subscribe();

  const listeners = new Map<string, (message: Message) => void>();
  let lastTraffic = Date.now();
  const listening = (async () => {
    while (!shell.closed) {
      // Never wait inside zeromq: under Deno its wake-up call can come after the socket has been
      // closed and freed, which crashes the process.
      const socket = [shell, iopub].find(({ readable }) => readable);
      if (!socket) {
        const quietMs = Date.now() - lastTraffic;
        await sleep(Math.min(POLL_MS.most, Math.max(POLL_MS.least, quietMs / 8)));
        continue;
      }
      const parts = (await socket.receive()).map(String);
      lastTraffic = Date.now();
      const start = parts.indexOf(DELIMITER) + 2;
      const [header, parent, , content] = parts.slice(start, start + 4).map((p) => JSON.parse(p));
      listeners.get(parent?.msg_id)?.({ type: header.msg_type, content });
    }
  })().catch(() => {});

  const session = randomUUID();
  /** Resolves once both the reply and the notice that the kernel is idle have come. */
  async function request(
    msg_type: string,
    content: object,
    onOutput?: (message: Message) => void,
  ): Promise<Content> {
    const msg_id = randomUUID();
    const reply = Promise.withResolvers<Content>();
    const idle = Promise.withResolvers<void>();
    listeners.set(msg_id, (message) => {
      if (message.type.endsWith("_reply")) reply.resolve(message.content);
      else if (message.content.execution_state === "idle") idle.resolve();
      else onOutput?.(message);
    });
    const date = new Date().toISOString();
    const header = { msg_id, msg_type, session, username: "medwaste", date, version: "5.3" };
    const parts = [header, {}, {}, content].map((part) => JSON.stringify(part));
    const signature = createHmac("sha256", key).update(parts.join("")).digest("hex");
    await shell.send([DELIMITER, signature, ...parts]);
    lastTraffic = Date.now();
    return await Promise.race([idle.promise.then(() => reply.promise), died]);
  }

  const kernel: Kernel = {
    execute(code, onOutput) {
      const options = { silent: false, store_history: true, user_expressions: {} };
      return request("execute_request", { code, allow_stdin: false, ...options }, onOutput);
    },
    async stop() {
      signal?.removeEventListener("abort", kill);
      kill();
      await ended;
      shell.close();
      iopub.close();
      await listening;
      rmSync(scratch, { recursive: true, force: true });
    },
  };

  try {
    // Whatever is published before our subscription lands is lost, so ask until we hear it all.
    const deadline = Date.now() + 1000 * START_SECONDS;
    const asked: Promise<Content>[] = [];
    do {
      if (Date.now() > deadline) throw new Error(`The kernel did not start in ${START_SECONDS} s.`);
      asked.push(request("kernel_info_request", {}));
    } while (!await Promise.race([...asked, sleep(20 * asked.length)]));
    // Even if this process is killed outright, its end of the pipe closes and the kernel follows.
    await kernel.execute(
      "void Deno.stdin.read(new Uint8Array(1)).then(() => Deno.exit(1))",
      () => {},
    );
    return kernel;
  } catch (error) {
    await kernel.stop();
    throw error;
  }
}
