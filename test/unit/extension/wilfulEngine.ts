// A peer that misbehaves on request, in ways that the real engine should not.
import { connect } from '../../../src/protocol/rpc';

connect(
  { post: (message) => process.send(message), listen: (receive) => process.on('message', receive) },
  {
    identify: async () => ({ pid: process.pid, historyFolder: process.argv[2] }),
    waitForCancel: (_request, { signal, report }) =>
      new Promise((resolve) => {
        signal.addEventListener('abort', () => resolve('what was finished'));
        report({ stage: 'Waiting' });
      }),
    auto: (_request, { signal, report }) =>
      new Promise((resolve) => {
        signal.addEventListener('abort', () => setTimeout(resolve, 600, 'the best so far'));
        report({ stage: 'Searching' });
      }),
    spin(_request, { report }) {
      report({ stage: 'Spinning' });
      return new Promise(() =>
        setTimeout(() => Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0)),
      );
    },
    async crash() {
      process.stderr.write('out of memory\n', () => process.exit(3));
      await new Promise(() => {});
    },
  },
);
