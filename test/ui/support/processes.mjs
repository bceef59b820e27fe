import { execFileSync } from 'node:child_process';

/** The engines of this VS Code alone: each has the history folder in the profile as its argument. */
export function enginePids({ profile }) {
  return execFileSync('ps', ['-A', '-ww', '-o', 'pid=,args='], { encoding: 'utf8' })
    .split('\n')
    .filter((line) => line.includes('engine.js ') && line.includes(profile))
    .map((line) => Number.parseInt(line));
}
