import { EventEmitter, once } from 'node:events';
import { expect, it } from 'vitest';
import { UserError } from '../../../src/protocol/errors';
import { connect } from '../../../src/protocol/rpc';

function link(methods) {
  const wire = new EventEmitter();
  const end = (from, to) => ({
    post: (message) => setImmediate(() => wire.emit(to, JSON.parse(JSON.stringify(message)))),
    listen: (receive) => wire.on(from, receive),
  });
  connect(end('server', 'client'), methods);
  return connect(end('client', 'server'), {});
}

it('carries progress and cancellation', async () => {
  const { remote } = link({
    async work({ name }, job) {
      job.report({ stage: name });
      await once(job.signal, 'abort');
      return 'stopped';
    },
  });
  const controller = new AbortController();
  const stages = [];
  const report = ({ stage }) => controller.abort(stages.push(stage));
  expect(await remote.work({ name: 'Fitting' }, { signal: controller.signal, report })).toBe(
    'stopped',
  );
  expect(stages).toEqual(['Fitting']);
});

it("carries an error's code and details, and serves only its own methods", async () => {
  const { remote } = link({
    fail: () => Promise.reject(new UserError('Which?', 'ambiguous-columns', { columns: ['a'] })),
  });
  await expect(remote.fail()).rejects.toMatchObject({
    name: 'UserError',
    code: 'ambiguous-columns',
    details: { columns: ['a'] },
  });
  await expect(remote.constructor()).rejects.toThrow(/no method/);
});

it('rejects pending and later calls when the peer dies', async () => {
  const { remote, close } = link({ wait: () => new Promise(() => {}) });
  const pending = remote.wait();
  close(new UserError('The engine stopped.', 'disconnected'));
  await expect(pending).rejects.toMatchObject({ code: 'disconnected' });
  await expect(remote.wait()).rejects.toMatchObject({ code: 'disconnected' });
});
