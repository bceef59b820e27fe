import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { createServer } from 'node:net';
import { join } from 'node:path';
import { onTestFinished } from 'vitest';
import { temporaryFolder } from '../unit/support/shared';
import { sparkHome } from './support';

const LOOPBACK = ['--host', '127.0.0.1', '--webui-port', '0'];

async function freePort() {
  const server = createServer().listen(0, '127.0.0.1');
  await once(server, 'listening');
  const { port } = server.address();
  await once(server.close(), 'close');
  return port;
}

/** Starts a daemon, which ends with its executors when the test does. */
function daemon(mainClass, args, readySign) {
  const env = {
    ...process.env,
    SPARK_HOME: sparkHome,
    SPARK_MASTER_OPTS: '-Dspark.master.rest.enabled=false',
  };
  const program = join(sparkHome, 'bin', 'spark-class');
  const all = [`org.apache.spark.deploy.${mainClass}`, ...LOOPBACK, ...args];
  const child = spawn(program, all, { env, detached: true, stdio: ['ignore', 'ignore', 'pipe'] });
  const closed = once(child, 'close');
  onTestFinished(async () => {
    if (child.exitCode === null) process.kill(-child.pid, 'SIGKILL');
    await closed;
  });
  return new Promise((resolve, reject) => {
    let log = '';
    child.stderr.on('data', (text) => (log += text).includes(readySign) && resolve(undefined));
    closed.then(() => reject(new Error(`${mainClass} ended:\n${log}`)), reject);
  });
}

/** A standalone master and two workers of one core each, on loopback. */
export async function startCluster() {
  const port = await freePort();
  const master = `spark://127.0.0.1:${port}`;
  const workFolders = [temporaryFolder(), temporaryFolder()];
  await daemon('master.Master', ['--port', String(port)], 'ALIVE');
  const worker = (folder) =>
    daemon(
      'worker.Worker',
      ['-c', '1', '-m', '1g', '-d', folder, master],
      'Successfully registered',
    );
  await Promise.all(workFolders.map(worker));
  return { master, workFolders };
}
