import { join } from 'node:path';
import { describe, expect, it, onTestFinished } from 'vitest';
import { bundleForNode } from '../../../scripts/build/node.mjs';
import { EngineProcess } from '../../../src/extension/engineProcess';
import { temporaryFolder } from '../support/shared';

async function startEngine({ built = true } = {}) {
  const script = join(temporaryFolder(), 'engine.js');
  if (built) await bundleForNode(join(import.meta.dirname, 'wilfulEngine.ts'), script);
  const log = [];
  const crashes = [];
  const engine = new EngineProcess({
    script,
    historyFolder: 'my runs',
    log: (line) => log.push(line),
    onCrash: (error) => crashes.push(error),
  });
  onTestFinished(() => engine.stop());
  return { engine, api: engine.api, log, crashes };
}

/** A job that cancels itself as soon as the engine is at work on it. */
function cancelledOnceStarted() {
  const controller = new AbortController();
  return { signal: controller.signal, report: () => controller.abort() };
}

function isRunning(pid) {
  try {
    return process.kill(pid, 0);
  } catch {
    return false;
  }
}

const endOf = (pid) => expect.poll(() => isRunning(pid), { timeout: 30_000 }).toBe(false);

describe('the engine process', () => {
  it('starts on first use, once, and is told where the history is', async () => {
    const { api, log } = await startEngine();
    expect(log).toEqual([]);
    const [first, second] = await Promise.all([api.identify(), api.identify()]);
    expect(first).toEqual({ pid: second.pid, historyFolder: 'my runs' });
  });

  it('reports a death once, fails every waiting call, and starts again', async () => {
    const { api, log, crashes } = await startEngine();
    const { pid } = await api.identify();
    const outcomes = await Promise.allSettled([api.waitForCancel(), api.crash()]);
    expect(outcomes.map(({ reason }) => reason.code)).toEqual(['disconnected', 'disconnected']);
    expect(crashes.map(({ message }) => message)).toEqual([expect.stringContaining('exit code 3')]);
    await expect.poll(() => log).toContain('out of memory');
    expect((await api.identify()).pid).not.toBe(pid);
  });

  it('only logs a death that interrupts nothing', async () => {
    const { api, log, crashes } = await startEngine();
    process.kill((await api.identify()).pid, 'SIGKILL');
    await expect.poll(() => log.join(), { timeout: 30_000 }).toContain('The engine ended');
    expect(crashes).toEqual([]);
  });

  it('fails the call when the engine cannot start', async () => {
    const { api, crashes } = await startEngine({ built: false });
    await expect(api.identify()).rejects.toMatchObject({ code: 'disconnected' });
    expect(crashes).toHaveLength(1);
  });

  it('passes on what a cancelled job hands back', async () => {
    const { api } = await startEngine();
    expect(await api.waitForCancel({}, cancelledOnceStarted())).toBe('what was finished');
  });

  it('waits while a stopped search fits its best model', async () => {
    const { api } = await startEngine();
    expect(await api.auto({}, cancelledOnceStarted())).toBe('the best so far');
  });

  it('frees the caller of a job that ignores cancellation, then replaces the engine', async () => {
    const { api, crashes } = await startEngine();
    const { pid } = await api.identify();
    await expect(api.spin({}, cancelledOnceStarted())).rejects.toMatchObject({ code: 'cancelled' });
    expect(isRunning(pid)).toBe(true);
    await endOf(pid);
    expect((await api.identify()).pid).not.toBe(pid);
    expect(crashes).toEqual([]);
  });

  it('leaves no process when stopped, even a busy one', async () => {
    const { engine, api, crashes } = await startEngine();
    const { pid } = await api.identify();
    const { promise, report } = started();
    const spinning = api.spin({}, { report }).catch(({ code }) => code);
    await promise;
    await engine.stop();
    expect([isRunning(pid), await spinning, crashes]).toEqual([false, 'cancelled', []]);
  });
});

function started() {
  let report;
  const promise = new Promise((resolve) => (report = resolve));
  return { promise, report };
}
