// Someone to look at before anyone is picked: not the very busiest, who has seen all the best.
import type { User } from './inspection';

/** What to ask of `searchUsers`. */
export const ACTIVE_USERS = { query: '', count: 200 };

export function exampleUser(active: User[]): string {
  return active[Math.floor(active.length / 2)].user;
}
