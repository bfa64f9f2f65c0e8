import type { Verdict } from '#engine';
import { EmbeddedLog, LogDamaged, type EventLog } from '#event-log';
import { chooseSites, counted, OperationRefused, upkeepOf, type Output, type Workplace } from './operation.js';

function describe(site: string, { position, viewsAt, logFault, faults }: Verdict): string {
  if (logFault) return logFault;
  if (viewsAt > position) {
    const ending = `The log ends at position ${position}, but the views reach position ${viewsAt}.`;
    return `${ending} Unless the log was restored from a backup on purpose, it has lost events: keep the views.`;
  }
  if (faults.length > 0) return `The views are wrong: ${faults.join('; ')}. Mend them with: galley rebuild ${site}`;
  if (viewsAt === 0) return 'There are no views to compare. The server builds them when it starts.';
  if (viewsAt < position)
    return `The views agree up to position ${viewsAt}, which they had reached when the check began.`;
  return 'The views agree.';
}

async function noteOnChecksums(log: EventLog, site: string, { logFault, faults }: Verdict): Promise<string> {
  const unchecked = log instanceof EmbeddedLog && !logFault ? await log.uncheckedCommits(site) : 0;
  if (unchecked === 0) return '';
  const meaning = faults.length > 0 ? 'it may be the log that was changed' : 'a changed value in them may go unnoticed';
  return ` Written without a checksum by an earlier Galley: ${counted(unchecked, 'commit')}, so ${meaning}.`;
}

/** Gives what a read of the log gives, or reports the damage that it ran into. */
const orReport = (reading: Promise<string[]>, faults: string[]) =>
  reading.catch((error: unknown) => {
    if (!(error instanceof LogDamaged)) throw error;
    faults.push(error.message);
    return [];
  });

/** Gives false if it found a fault. */
export async function verify(workplace: Workplace, named: string[], output: Output): Promise<boolean> {
  const { log, server } = workplace;
  const upkeep = upkeepOf(workplace);
  const fileFaults: string[] = [];
  // A site that the log has lost is known only by its views.
  const known = new Set([...(await orReport(log.sites(), fileFaults)), ...upkeep.folder.sitesWithViews()]);
  let [sound, events] = [true, 0];
  for (const site of chooseSites([...known].sort(), named)) {
    const onProgress = (position: number) => output.progress(`Verifying ${site}`, position);
    const verdict = await upkeep.verify(site, { onProgress, live: server?.live });
    const isFaulty = verdict.logFault !== undefined || verdict.faults.length > 0;
    // A refused CreateSite leaves empty views, and no site.
    if (verdict.position === 0 && !isFaulty) continue;
    const note = await noteOnChecksums(log, site, verdict);
    output.say(`${site}: ${counted(verdict.position)}. ${describe(site, verdict)}${note}`);
    sound &&= !isFaulty;
    events += verdict.position;
  }
  // SQLite checks a file in one go, which would hold up a running server.
  if (log instanceof EmbeddedLog && !server) fileFaults.push(...(await orReport(log.structuralFaults(), fileFaults)));
  const [fault] = fileFaults;
  if (fault) output.say(`The log's file is damaged: ${fault.replaceAll('\n', ' ').slice(0, 200)}`);
  if (sound && !fault && events === 0) throw new OperationRefused('The log is empty: it has no sites to verify.');
  return sound && !fault;
}
