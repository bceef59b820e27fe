import type { Job } from '../../protocol/job';
import type { RatingLog } from './ratingLog';
import { inSlices } from '../../core/slices';

/**
 * Brings each user's ratings together, in place and in the order of the file, by counting sort.
 * Returns where each user's ratings start. The log's `users` are used up.
 */
export async function groupByUser(
  log: RatingLog,
  userCount: number,
  job: Job,
): Promise<Uint32Array> {
  const { users, length } = log;
  const offsets = new Uint32Array(userCount + 1);
  let isGrouped = true;
  await inSlices(length, job, (start, end) => {
    for (let at = start; at < end; at++) {
      offsets[users[at] + 1]++;
      if (at > 0 && users[at] < users[at - 1]) isGrouped = false;
    }
  });
  for (let user = 0; user < userCount; user++) offsets[user + 1] += offsets[user];
  if (isGrouped) return offsets;

  const targets = users;
  const next = offsets.slice();
  await inSlices(length, job, (start, end) => {
    for (let at = start; at < end; at++) targets[at] = next[users[at]]++;
  });
  // Moving 32 bits of every rating at a time needs 4 spare bytes a rating, where a copy needs 16.
  const spare = new Uint32Array(length);
  for (const column of [log.items, log.values, log.times]) {
    if (column === null) continue;
    const words = new Uint32Array(column.buffer);
    const stride = column.BYTES_PER_ELEMENT / 4;
    for (let word = 0; word < stride; word++) {
      await inSlices(length, job, (start, end) => {
        for (let at = start; at < end; at++) spare[targets[at]] = words[at * stride + word];
      });
      await inSlices(length, job, (start, end) => {
        for (let at = start; at < end; at++) words[at * stride + word] = spare[at];
      });
    }
  }
  const { traits } = log;
  if (traits !== null) {
    await inSlices(length, job, (start, end) => {
      for (let at = start; at < end; at++) spare[targets[at]] = traits[at];
    });
    traits.set(spare);
  }
  return offsets;
}
