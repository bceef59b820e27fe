import { setFlagsFromString } from 'node:v8';
import { runInNewContext } from 'node:vm';

/** An idle process allocates nothing, so V8 would keep large dead arrays for a long time. */
export function collectGarbage(): void {
  setFlagsFromString('--expose-gc');
  (runInNewContext('gc') as () => void)();
}
