// @ts-check
// Drives headless Chromium through the DevTools protocol on a pipe, so that the tests need no package and no port.

import { spawn } from "node:child_process";
import { once } from "node:events";
import { existsSync, mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { delimiter, join } from "node:path";
import { setTimeout } from "node:timers/promises";
import { pathToFileURL } from "node:url";

/** @returns {string | undefined} The program that `CHROMIUM` names, or the first on the PATH. */
export function findChromium() {
  const folders = (process.env.PATH ?? "").split(delimiter);
  const names = ["chromium", "chromium-browser", "google-chrome"];
  return process.env.CHROMIUM ?? names.flatMap((name) => folders.map((folder) => join(folder, name))).find(existsSync);
}

const flags = [
  "--headless",
  "--remote-debugging-pipe",
  "--disable-gpu",
  "--disable-quic",
  "--no-first-run",
  "--disable-background-networking",
  "--disable-component-update",
  "--disable-sync",
  "--host-resolver-rules=MAP * ~NOTFOUND",
  // It does not start as root otherwise.
  ...(process.getuid?.() === 0 ? ["--no-sandbox"] : []),
];

/** A browser with one tab. */
export class Chromium {
  /** What the open page has written to the console or thrown. @type {string[]} */
  complaints = [];
  /** What it has asked for. @type {string[]} */
  requests = [];
  /** @type {Map<number, {resolve: (result: any) => void, reject: (error: Error) => void}>} */
  #pending = new Map();
  /** @type {string | undefined} */
  #session;
  #lastId = 0;
  #loaded = () => {};
  #profile = mkdtempSync(join(tmpdir(), "dpmn-chromium-"));
  #child;

  /** @param {string} program */
  constructor(program) {
    this.#child = spawn(program, [...flags, `--user-data-dir=${this.#profile}`], {
      stdio: ["ignore", "ignore", "ignore", "pipe", "pipe"],
    });
    let rest = "";
    const replies = /** @type {import("node:stream").Readable} */ (this.#child.stdio[4]);
    replies.setEncoding("utf8").on("data", (text) => {
      const messages = (rest + text).split("\0");
      rest = messages.pop() ?? "";
      for (const message of messages) this.#receive(JSON.parse(message));
    });
  }

  /** @param {{id?: number, result?: any, error?: {message: string}, method?: string, params?: any}} message */
  #receive({ id, result, error, method, params }) {
    if (id && error) this.#pending.get(id)?.reject(new Error(error.message));
    else if (id) this.#pending.get(id)?.resolve(result);
    else if (method === "Page.loadEventFired") this.#loaded();
    else if (method === "Network.requestWillBeSent") this.requests.push(params.request.url);
    else if (["Log.entryAdded", "Runtime.exceptionThrown", "Runtime.consoleAPICalled"].includes(method ?? "")) {
      this.complaints.push(JSON.stringify(params));
    }
  }

  /**
   * @param {string} method
   * @param {object} params
   * @returns {Promise<any>}
   */
  send(method, params = {}) {
    const id = ++this.#lastId;
    const commands = /** @type {import("node:stream").Writable} */ (this.#child.stdio[3]);
    commands.write(JSON.stringify({ id, method, params, sessionId: this.#session }) + "\0");
    return new Promise((resolve, reject) => this.#pending.set(id, { resolve, reject }));
  }

  /** @param {string} path */
  async open(path, width = 1280, height = 900) {
    if (!this.#session) {
      const { targetId } = await this.send("Target.createTarget", { url: "about:blank" });
      this.#session = (await this.send("Target.attachToTarget", { targetId, flatten: true })).sessionId;
      for (const domain of ["Page", "Runtime", "Log", "Network"]) await this.send(`${domain}.enable`);
    }
    this.complaints = [];
    this.requests = [];
    await this.send("Emulation.setDeviceMetricsOverride", { width, height, deviceScaleFactor: 1, mobile: false });
    const loaded = new Promise((resolve) => (this.#loaded = () => resolve(undefined)));
    await this.send("Page.navigate", { url: pathToFileURL(path).href });
    await loaded;
  }

  /**
   * Runs a function in the page.
   * @template T
   * @param {() => T} work
   * @returns {Promise<Awaited<T>>}
   */
  async evaluate(work) {
    const reply = await this.send("Runtime.evaluate", { expression: `(${work})()`, returnByValue: true, awaitPromise: true });
    if (reply.exceptionDetails) throw new Error(reply.exceptionDetails.exception.description);
    return reply.result.value;
  }

  async close() {
    this.#child.kill();
    await once(this.#child, "exit");
    // Its other processes may write a little longer. rmSync's own retries would not look for new files.
    for (let triesLeft = 50; ; --triesLeft) {
      try {
        return rmSync(this.#profile, { recursive: true, force: true });
      } catch (error) {
        if (triesLeft === 0) throw error;
        await setTimeout(100);
      }
    }
  }
}
