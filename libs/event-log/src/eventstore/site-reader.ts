import { EMPTY, LogUnavailable, type LoggedCommit, type Revision } from '../event-log.js';
import { CommitAssembler, frameOf, type Frame, type WriteMark } from './framing.js';
import { SITE_PREFIX, type Streams } from './streams.js';

/** How a site's stream ends. */
export interface Head {
  /** The revision of the stream's last event, whatever that is. */
  last: Revision;
  /** Where the last complete commit ends. */
  complete: Revision;
  /** The id of the write that the stream ends in the middle of, if it does. */
  unfinished?: string;
}

/** Reads a site's complete commits. It passes over void writes, and over events that Galley did not write. */
export class SiteReader {
  constructor(private readonly streams: Streams) {}

  async *read(site: string, after: Revision): AsyncIterable<LoggedCommit> {
    const assembler = new CommitAssembler();
    let current: { id: string; whole: boolean } | undefined;
    let next = after + 1;
    for await (const event of this.streams.from(SITE_PREFIX + site, next)) {
      const revision = Number(event.revision);
      if (revision !== next++) {
        throw new LogUnavailable(
          `The stream of ${site} lacks the events before revision ${revision}: it was truncated or deleted.`,
        );
      }
      const frame = frameOf(event);
      if (!frame) continue;
      // The end of a long write is looked up first, so that its commits need not wait in memory.
      if (frame.write && frame.write.id !== current?.id) {
        if ((await this.head(site)).complete < revision) return;
        current = { id: frame.write.id, whole: await this.isWhole(site, revision, frame.write) };
      }
      if (frame.write && !current?.whole) continue;
      const commit = assembler.add(event, frame);
      if (commit) yield { commit, revision };
    }
  }

  async commitAt(site: string, revision: Revision): Promise<string | undefined> {
    const frame = revision === EMPTY ? undefined : await this.frameAt(site, revision);
    if (!frame?.end) return undefined;
    return !frame.write || (await this.isWhole(site, revision, frame.write)) ? frame.commit : undefined;
  }

  async head(site: string): Promise<Head> {
    let event = await this.streams.last(SITE_PREFIX + site);
    const last = event ? Number(event.revision) : EMPTY;
    while (event) {
      const revision = Number(event.revision);
      const frame = frameOf(event);
      if (frame?.write?.left) {
        return { last, complete: frame.write.after, unfinished: revision === last ? frame.write.id : undefined };
      }
      if (frame?.end) return { last, complete: revision };
      event = revision > 0 ? await this.streams.last(SITE_PREFIX + site, revision - 1) : undefined;
    }
    return { last, complete: EMPTY };
  }

  /** Each part of a write expects the revision of the part before, so its last record is in place or nowhere. */
  private async isWhole(site: string, revision: Revision, { id, left }: WriteMark): Promise<boolean> {
    return (await this.frameAt(site, revision + left))?.write?.id === id;
  }

  private async frameAt(site: string, revision: Revision): Promise<Frame | undefined> {
    const event = await this.streams.last(SITE_PREFIX + site, revision);
    return event && Number(event.revision) === revision ? frameOf(event) : undefined;
  }
}
