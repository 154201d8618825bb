import { closeSync } from 'node:fs';
import { allEnded } from '../../base/all-ended.js';
import { inGroups } from '../../base/group-by.js';
import { pacer } from '../../base/pacer.js';
import { flush } from '../../files/atomic-write.js';
import type { Disk } from './actions.js';
import { attempt } from './attempt.js';
import { prepareWrite, type Write } from './writes.js';

/** This many files are open at once. */
const FILES_PER_GROUP = 32;

export interface PreparedWrite {
  doing: string;
  writeCopy: ReturnType<typeof prepareWrite>;
}

/** The part of staging that need not wait for the journal. */
export async function prepareWrites(disk: Disk, writes: Write[]): Promise<PreparedWrite[]> {
  const pause = pacer();
  const prepared: PreparedWrite[] = [];
  for (const write of writes) {
    const doing = `write ${write.from ?? write.path}`;
    prepared.push({ doing, writeCopy: await attempt(doing, () => prepareWrite(disk, write)) });
    await pause();
  }
  return prepared;
}

/** Writes all before it flushes any: making files in a folder that is being flushed takes up to three times as long. */
async function stageGroup(group: PreparedWrite[], pause: () => Promise<void>): Promise<void> {
  const open: { doing: string; descriptor: number }[] = [];
  try {
    for (const { doing, writeCopy } of group) {
      const descriptor = await attempt(doing, writeCopy);
      if (descriptor !== undefined) open.push({ doing, descriptor });
      await pause();
    }
    await allEnded(open.map(({ doing, descriptor }) => attempt(doing, () => flush(descriptor))));
  } finally {
    for (const { descriptor } of open) closeSync(descriptor);
  }
}

/** Puts a copy of each new version in the staging folder, through to the disk. After a failure no more are begun. */
export async function stageWrites(prepared: PreparedWrite[]): Promise<void> {
  const pause = pacer();
  for (const group of inGroups(prepared, FILES_PER_GROUP)) await stageGroup(group, pause);
}
